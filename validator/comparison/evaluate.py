"""Evaluates a comparison: admits the submissions, applies the decisions, and runs the method on each quantity."""

from typing import get_args

from validator.checks.run import in_order
from validator.comparison.consensus import evaluate_consensus
from validator.comparison.folder import Comparison
from validator.comparison.link_table import link_file, read_link_table
from validator.comparison.linked import evaluate_gls, evaluate_single
from validator.comparison.outcome import Alternative, Equivalence, EvaluationReport
from validator.comparison.results_table import results_table
from validator.comparison.round_robin import evaluate_precision
from validator.comparison.rows import Rows
from validator.comparison.stability import Repeats, allow_for_drift, read_repeats
from validator.errors import ValidatorError
from validator.findings import Finding, has_errors
from validator.protocol.language import Method, Outliers
from validator.protocol.model import Protocol
from validator.wording import decimals_for, quote, suggest

_SUBSET: Outliers = "largest-consistent-subset"
_LINKED: tuple[Method, ...] = ("linked-gls", "linked-single")
_CONSENSUS: tuple[Method, ...] = ("weighted-mean", "mean", "median", "dersimonian-laird", "mandel-paule")


def evaluate(
    comparison: Comparison,
    method: str | None = None,
    outliers: str | None = None,
    *,
    pairwise: bool = False,
    compare_methods: bool = False,
) -> EvaluationReport:
    protocol = comparison.protocol
    chosen, rule = _choose(protocol, method, outliers)
    if compare_methods and chosen == "precision":
        raise ValidatorError("A round robin has the one method, precision, so there is nothing to compare it with.")
    findings, rows, alternatives = comparison.admission(), Rows(), []
    if not comparison.submissions and not has_errors(findings):
        raise ValidatorError(
            f"{protocol.id} has no submissions. Put them in {comparison.folder.label('submissions')}, "
            "each named after its participant."
        )
    needs_repeats = any("drift" in decision.action for decision in comparison.decisions)
    repeats = read_repeats(comparison) if needs_repeats else Repeats()
    findings += repeats.findings
    if is_admitted := not has_errors(findings):
        rows = _run(comparison, repeats, chosen, rule, pairwise)
        findings += rows.findings + protocol.graded(
            _not_equivalent(protocol, e, chosen) for e in rows.equivalence if not e.is_equivalent
        )
        for other, its_rule in _alternatives(comparison, chosen, rule) if compare_methods else []:
            result = rows if (other, its_rule) == (chosen, rule) else _run(comparison, repeats, other, its_rule, False)
            alternatives.append(
                Alternative(method=other, outliers=its_rule, reference=result.reference, equivalence=result.equivalence)
            )
    return EvaluationReport(
        protocol=protocol.id,
        method=chosen,
        outliers=rule,
        coverage_factor=protocol.coverage_factor,
        seed=protocol.evaluation.seed if chosen == "median" or compare_methods else None,
        evaluated=is_admitted,
        reference=rows.reference,
        equivalence=rows.equivalence,
        pairwise=rows.pairwise,
        precision=rows.precision,
        alternatives=alternatives,
        findings=in_order(findings, most=None),
    )


def _choose(protocol: Protocol, method: str | None, outliers: str | None) -> tuple[Method, Outliers]:
    if method == _SUBSET:
        method, outliers = "weighted-mean", _SUBSET
    methods: dict[str, Method] = {name: name for name in get_args(Method)}
    rules: dict[str, Outliers] = {name: name for name in get_args(Outliers)}
    if method and method not in methods:
        raise ValidatorError(f"{quote(method)} is not a method. {suggest(method, [*methods, _SUBSET])}")
    if outliers and outliers not in rules:
        raise ValidatorError(f"{quote(outliers)} is not an outlier rule. {suggest(outliers, rules)}")
    chosen = methods[method or protocol.method]
    if (chosen == "precision") != bool(protocol.replicate_axis):
        has = "has replicates, which only precision takes" if protocol.replicate_axis else "has no replicate axis"
        raise ValidatorError(f"{protocol.id} cannot be evaluated by {chosen}: it {has}.")
    if chosen not in _CONSENSUS and outliers not in (None, "none"):
        raise ValidatorError(f"The method {chosen} removes no outliers by rule. Exclude results by a decision instead.")
    return chosen, rules[outliers or protocol.evaluation.outliers] if chosen in _CONSENSUS else "none"


def _alternatives(comparison: Comparison, chosen: Method, rule: Outliers) -> list[tuple[Method, Outliers]]:
    own = comparison.protocol.method
    linked: list[tuple[Method, Outliers]] = [(own, "none")] if own in _LINKED and link_file(comparison) else []
    others: list[tuple[Method, Outliers]] = [(method, rule) for method in _CONSENSUS]
    return list(dict.fromkeys([(chosen, rule), *linked, *others, ("weighted-mean", _SUBSET)]))


def _run(comparison: Comparison, repeats: Repeats, method: Method, outliers: Outliers, pairwise: bool) -> Rows:
    protocol, rows = comparison.protocol, Rows()
    links = read_link_table(comparison) if method in _LINKED else None
    for name in protocol.evaluated_quantities:
        if method == "precision":
            evaluate_precision(comparison, name, rows)
        elif protocol.quantities[name].uncertainty == "none":
            message = f"The protocol asks for no uncertainty of {protocol.title_of(name)}, so it is not evaluated."
            hint = 'Leave it out of "quantities" under "evaluation".'
            rows.findings.append(Finding(rule="no-results", message=message, hint=hint, quantity=name))
        else:
            table = results_table(comparison, name)
            allow_for_drift(comparison, table, repeats)
            rows.findings += table.findings
            if links is None:
                evaluate_consensus(table, method, outliers, pairwise, rows)
            else:
                (evaluate_gls if method == "linked-gls" else evaluate_single)(table, links, pairwise, rows)
    rows.findings = (links.findings if links else []) + protocol.graded(rows.findings)
    return rows


def _not_equivalent(protocol: Protocol, entry: Equivalence, method: Method) -> Finding:
    places, quantity = decimals_for(entry.U), protocol.quantities[entry.quantity]
    d, expanded = (quantity.with_unit(text) for text in (f"{entry.d:+.{places}f}", f"{entry.U:.{places}f}"))
    rule = "not-equivalent"
    hint = (
        "About one result in twenty does this by chance. If it is more, "
        "or large, the laboratory should look for the cause."
    )
    if method == "linked-single" and entry.in_reference:
        rule, hint = (
            "link-not-equivalent",
            "This is its result in the earlier comparison, carried over as the link, and no finding of this one.",
        )
    return Finding(
        rule=rule,
        message=(
            f"For {protocol.subject(entry.quantity, entry.point)}, "
            f"{entry.participant} has d = {d}, beyond U(d) = {expanded}."
        ),
        hint=hint,
        quantity=entry.quantity,
        point=entry.point,
        participant=entry.participant,
    )
