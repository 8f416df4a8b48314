"""Evaluates a comparison: admits the submissions, applies the decisions, and runs the method on each quantity."""

from collections.abc import Iterator
from typing import get_args

from validator.checks.run import in_order
from validator.comparison.advice import advise
from validator.comparison.consensus import evaluate_consensus
from validator.comparison.corrections import CORRECTIONS, ON_DRIFT
from validator.comparison.folder import Comparison
from validator.comparison.given import evaluate_assigned, evaluate_by_laboratory
from validator.comparison.homogeneity import judge_homogeneity, read_items
from validator.comparison.inputs import Inputs
from validator.comparison.link_table import link_file, read_link_table
from validator.comparison.linked import evaluate_gls, evaluate_single
from validator.comparison.loops import evaluate_loops
from validator.comparison.outcome import Advice, Alternative, Equivalence, EvaluationReport
from validator.comparison.pilot_tables import table_file
from validator.comparison.round_robin import evaluate_precision
from validator.comparison.rounding import places_for, relative_unit, rounded
from validator.comparison.rows import Rows
from validator.comparison.stability import Repeats, read_repeats
from validator.messages.errors import ValidatorError
from validator.messages.findings import Finding, Location, has_errors
from validator.messages.wording import quote, suggest
from validator.protocol.language import Method, Outliers
from validator.protocol.lint_evaluation import (
    count_artefacts,
    methods_without_uncertainty,
    relative_problem,
    unused_keys,
)
from validator.protocol.methods import METHODS
from validator.protocol.model import Protocol

_SUBSET: Outliers = "largest-consistent-subset"
_Run = tuple[Method, Outliers]


def evaluate(
    comparison: Comparison,
    method: str | None = None,
    outliers: str | None = None,
    *,
    pairwise: bool = False,
    compare_methods: bool = False,
) -> EvaluationReport:
    protocol = comparison.protocol
    own = chosen, rule = _choose(protocol, method, outliers)
    entry = METHODS[chosen]
    if compare_methods and entry.source == "replicates":
        raise ValidatorError("A round robin has the one method, precision, so there is nothing to compare it with.")
    findings = comparison.admission()
    if not comparison.submissions and not has_errors(findings):
        raise ValidatorError(
            f"{protocol.id} has no submissions. Put them in {comparison.folder.label('submissions')}, "
            "each named after its participant."
        )
    runs = _alternatives(comparison, own) if compare_methods else [own]
    needs_repeats = any(decision.action in ON_DRIFT for decision in comparison.decisions)
    inputs, items = Inputs(comparison, read_repeats(comparison) if needs_repeats else Repeats()), read_items(comparison)
    findings += inputs.repeats.findings + items.findings + protocol.graded(_without_effect(comparison, chosen))
    if comparison.submissions and entry.source != "replicates":
        findings += inputs.correlations.findings
        findings += inputs.assigned.findings if any(METHODS[m].source == "assigned" for m, _ in runs) else []
    report = EvaluationReport(
        protocol=protocol.id,
        method=chosen,
        outliers=rule,
        coverage_factor=protocol.coverage_factor,
        seed=protocol.evaluation.seed if any("seed" in METHODS[m].keys for m, _ in runs) else None,
        evaluated=False,
        relative=protocol.evaluation.relative and entry.source != "replicates",
        linked_to=protocol.evaluation.linked_to if entry.source == "link" else None,
        findings=in_order(findings, most=None),
    )
    if has_errors(findings):
        return report
    rows = _run(inputs, own, pairwise)
    homogeneity, of_items = judge_homogeneity(protocol, items, rows.reference)
    advice, suggestions = _advice(inputs) if compare_methods else ([], [])
    failing = [_not_equivalent(protocol, e, chosen) for e in rows.equivalence if not e.is_equivalent]
    is_evaluated = bool(rows.reference or rows.precision)
    findings += rows.findings + protocol.graded(failing + of_items + suggestions)
    findings += [] if is_evaluated else [_nothing_evaluated(comparison, chosen)]
    others = {run: rows if run == own else _run(inputs, run, False) for run in runs} if compare_methods else {}
    return report.model_copy(
        update={
            "evaluated": is_evaluated,
            "reference": rows.reference,
            "equivalence": rows.equivalence,
            "pairwise": rows.pairwise,
            "precision": rows.precision,
            "scores": rows.scores,
            "homogeneity": homogeneity,
            "alternatives": [
                Alternative(method=m, outliers=o, reference=r.reference, equivalence=r.equivalence, scores=r.scores)
                for (m, o), r in others.items()
            ],
            "advice": advice,
            "findings": in_order(findings, most=None),
        }
    )


def _choose(protocol: Protocol, method: str | None, outliers: str | None) -> _Run:
    if method == _SUBSET:
        method, outliers = "weighted-mean", _SUBSET
    rules: dict[str, Outliers] = {name: name for name in get_args(Outliers)}
    if method and method not in METHODS:
        raise ValidatorError(f"{quote(method)} is not a method. {suggest(method, [*METHODS, _SUBSET])}")
    if outliers and outliers not in rules:
        raise ValidatorError(f"{quote(outliers)} is not an outlier rule. {suggest(outliers, rules)}")
    chosen = method or protocol.method
    if (METHODS[chosen].source == "replicates") != bool(protocol.replicate_axis):
        has = "has replicates, which only precision takes" if protocol.replicate_axis else "has no replicate axis"
        raise ValidatorError(f"{protocol.id} cannot be evaluated by {chosen}: it {has}.")
    if protocol.evaluation.relative and (problem := relative_problem(protocol, chosen)):
        raise ValidatorError(f'{problem} Remove "relative" from the protocol, or choose another method.')
    takes_rule = "outliers" in METHODS[chosen].keys
    if not takes_rule and outliers not in (None, "none"):
        raise ValidatorError(f"The method {chosen} removes no outliers by rule. Exclude results by a decision instead.")
    return chosen, rules[outliers or protocol.evaluation.outliers] if takes_rule else "none"


def _alternatives(comparison: Comparison, chosen: _Run) -> list[_Run]:
    """The chosen method, the protocol's own, and every other that the comparison has the inputs for."""
    protocol, settings = comparison.protocol, comparison.protocol.evaluation
    has_inputs = {
        "results": True,
        "assigned": bool(table_file(comparison, "assigned")),
        "laboratory": settings.reference_laboratory in comparison.submissions,
    }
    methods = [protocol.method] if METHODS[protocol.method].source == "link" and link_file(comparison) else []
    methods += [name for name, entry in METHODS.items() if has_inputs.get(entry.source)]
    runs: list[_Run] = [(name, chosen[1] if "outliers" in METHODS[name].keys else "none") for name in methods]
    # Where a program that counts on their order expects it.
    runs.insert(methods.index("mandel-paule") + 1, ("weighted-mean", _SUBSET))
    has_uncertainty = bool(_with_uncertainty(protocol))
    return list(dict.fromkeys([chosen, *(r for r in runs if has_uncertainty or not settings.needs_uncertainty(r[0]))]))


def _with_uncertainty(protocol: Protocol) -> list[str]:
    return [name for name in protocol.evaluated_quantities if protocol.quantities[name].uncertainty != "none"]


def _run(inputs: Inputs, run: _Run, pairwise: bool) -> Rows:
    (method, outliers), comparison, protocol, rows = run, inputs.comparison, inputs.comparison.protocol, Rows()
    entry, needs_uncertainty = METHODS[method], protocol.evaluation.needs_uncertainty(method)
    links = read_link_table(comparison) if entry.source == "link" else None
    # The mean is scored only where it serves a proficiency test.
    is_scored = "sigma_pt" in entry.keys and (not needs_uncertainty or bool(protocol.evaluation.sigma_pt))
    has_loops = "correlation" in entry.keys and protocol.evaluation.correlation is not None
    for name in protocol.evaluated_quantities:
        if entry.source == "replicates":
            evaluate_precision(comparison, name, rows)
            continue
        if needs_uncertainty and name not in _with_uncertainty(protocol):
            message = f"The protocol asks for no uncertainty of {protocol.title_of(name)}, so it is not evaluated."
            hint = 'Leave it out of "quantities" under "evaluation", or choose a method that needs none.'
            rows.findings.append(Finding(rule="no-results", message=message, hint=hint, quantity=name))
            continue
        table = inputs.table(name, needs_uncertainty)
        rows.findings += table.findings
        if links is not None:
            (evaluate_gls if method == "linked-gls" else evaluate_single)(table, links, pairwise, rows)
        elif entry.source == "assigned":
            evaluate_assigned(table, inputs.assigned, pairwise, rows)
        elif entry.source == "laboratory":
            evaluate_by_laboratory(table, pairwise, rows)
        elif has_loops and count_artefacts(protocol) > 1:
            evaluate_loops(table, outliers, pairwise, rows)
        else:
            evaluate_consensus(table, method, outliers, pairwise, is_scored, rows)
    rows.findings = (links.findings if links else []) + protocol.graded(rows.findings)
    return rows


def _advice(inputs: Inputs) -> tuple[list[Advice], list[Finding]]:
    found = [advise(inputs.table(name)) for name in inputs.comparison.protocol.evaluated_quantities]
    return [row for rows, _ in found for row in rows], [finding for _, finding in found]


def _without_effect(comparison: Comparison, method: Method) -> Iterator[Finding]:
    """What the pilot has stated and the method does not use. With another method than the protocol's, much is not."""
    protocol, source = comparison.protocol, METHODS[method].source
    if method != protocol.method:
        return
    for _, message, hint in unused_keys(protocol, method):
        yield Finding(rule="unused-key", message=message, hint=hint, location=Location(file=comparison.file))
    for stem in ["assigned"] * (source != "assigned") + ["correlations"] * (source == "replicates"):
        if file := table_file(comparison, stem):
            message, hint = f"The method {method} does not use {file}.", "Remove the table, or choose another method."
            yield Finding(rule="not-applied", message=message, hint=hint, location=Location(file=file))
    for decision in comparison.decisions if source == "replicates" else []:
        if decision.action in CORRECTIONS:
            message = f"The decision {decision.action} has no effect on a round robin."
            yield Finding(rule="not-applied", message=message, hint="Remove it.")


def _nothing_evaluated(comparison: Comparison, method: Method) -> Finding:
    has_uncertainty = any(r.U for submission in comparison.submissions.values() for r in submission.results)
    if has_uncertainty or not comparison.protocol.evaluation.needs_uncertainty(method):
        message, hint = f"The method {method} gives no reference value at any point.", "The other findings say why."
    else:
        message = f"No result has an uncertainty, which {method} needs, so there is no reference value."
        hint = f'Under "evaluation", choose as the method {methods_without_uncertainty()}.'
    return Finding(rule="nothing-evaluated", message=message, hint=hint)


def _not_equivalent(protocol: Protocol, entry: Equivalence, method: Method) -> Finding:
    quantity = protocol.quantities[entry.quantity]
    scale, unit = relative_unit(entry.U) if protocol.evaluation.relative else (1, "")
    places = places_for(scale * entry.U)
    d, expanded = (
        f"{text} {unit}" if unit else quantity.with_unit(text)
        for text in (rounded(scale * entry.d, places, "+"), rounded(scale * entry.U, places))
    )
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
