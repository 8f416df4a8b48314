"""What the report says, section by section, for both its formats."""

import hashlib
from dataclasses import dataclass

from validator.checks.outcome import Conformance
from validator.comparison.folder import Comparison
from validator.comparison.link_table import link_file
from validator.comparison.outcome import EvaluationReport, ScreenReport
from validator.findings import Finding
from validator.findings_text import grouped
from validator.protocol.decisions import Decision, decisions_file
from validator.protocol.model import Protocol
from validator.protocol.selection import Interval, Selection
from validator.record.journal import JOURNAL, Notified, Staged
from validator.record.status import history
from validator.reporting import figures, tables
from validator.reporting.comparison_text import stability_tables
from validator.reporting.plots import Plot
from validator.reporting.tables import Entry, Figure, Table, by_quantity, crosstab
from validator.wording import capital, count, figure, listing

Content = str | Table | Plot

_METHODS = {
    "weighted-mean": "The reference value at each point is the mean of the "
    "results weighted by 1/u² (Cox 2002, procedure A). "
    "For a result that contributes to it u²(d) = u² − u²(ref), and for any other u²(d) = u² + u²(ref).",
    "mean": "The reference value at each point is the unweighted mean of the results.",
    "median": (
        "The reference value at each point is the median of the results, "
        "evaluated by Monte Carlo draws (Cox 2002, procedure B)."
    ),
    "dersimonian-laird": (
        "The reference value at each point is the mean weighted by 1/(u² + τ²), with τ by DerSimonian and Laird (1986)."
    ),
    "mandel-paule": (
        "The reference value at each point is the mean weighted by 1/(u² + τ²), with τ by Paule and Mandel (1982)."
    ),
    "linked-gls": "The results are linked to the earlier comparison by "
    "generalized least squares (Sutton 2004). Each laboratory has "
    "one degree of equivalence at each point, across the artefacts.",
    "linked-single": "The results are linked to the earlier comparison through one laboratory, "
    "which keeps its earlier degree of "
    "equivalence. The reference value is its result less that degree of equivalence.",
    "precision": "Repeatability and reproducibility follow ISO 5725-2. "
    "Stragglers and outliers by Cochran's and Grubbs's tests are "
    "flagged and left in, unless a decision removes them.",
}
_OUTLIERS = {
    "chi-squared": "While the χ² test fails, the result with the largest |d|/u(d) is left out of the reference value.",
    "largest-consistent-subset": (
        "The reference value is that of the largest subset that passes the χ² test (Cox 2007)."
    ),
}


@dataclass
class Section:
    title: str
    short: str
    """The name of its sheet in the workbook."""
    contents: list[Content]


def sections(comparison: Comparison, evaluation: EvaluationReport, screen: ScreenReport, version: str) -> list[Section]:
    protocol = comparison.protocol
    references = by_quantity(evaluation.reference)
    equivalence: list[Content] = []
    for quantity, rows in by_quantity(evaluation.equivalence).items():
        equivalence += [
            *figures.equivalence_plots(protocol, rows, references[quantity]),
            tables.equivalence_table(protocol, rows),
        ]
    precision: list[Content] = []
    for levels in by_quantity(evaluation.precision).values():
        precision += [*tables.precision_tables(protocol, levels), *figures.mandel_plots(protocol, levels)]
    pairwise = [
        table for rows in by_quantity(evaluation.pairwise).values() for table in tables.pairwise_tables(protocol, rows)
    ]
    every = [
        Section("Participants and scope", "Participants", [_participants(comparison)]),
        Section("Results as received", "Results", _results(comparison)),
        Section("Stability of the artefact", "Stability", _stability(protocol, screen)),
        Section("Method", "Method", _method(protocol, evaluation)),
        Section(
            "Reference values",
            "Reference values",
            [tables.reference_table(protocol, rows) for rows in references.values()],
        ),
        Section("Degrees of equivalence", "Equivalence", equivalence),
        Section("Precision", "Precision", precision),
        Section("Pairwise degrees of equivalence", "Pairwise", list(pairwise)),
        Section("Conformance", "Conformance", _conformance(comparison)),
        Section("Exclusions and revisions", "Exclusions", _exclusions(comparison, evaluation)),
        Section("Observations", "Observations", _observations(protocol, comparison, evaluation)),
        Section(
            "Inputs",
            "Inputs",
            [f"Made by comparison-validator {version} from these files.", _inputs(comparison, evaluation)],
        ),
    ]
    return [section for section in every if section.contents]


def describe_selection(protocol: Protocol, quantities: list[str] | None, selection: Selection) -> str:
    parts = [listing(map(protocol.title_of, quantities))] if quantities else []
    for name, choice in selection.where.items():
        axis = protocol.axes[name]
        if isinstance(choice, Interval):
            ends = (("from", choice.start), ("above", choice.above), ("up to", choice.to), ("below", choice.below))
            words = " ".join(f"{word} {axis.with_unit(end)}" for word, end in ends if end is not None)
        else:
            words = listing(map(axis.with_unit, [choice] if isinstance(choice, str) else choice), most=1000)
        parts.append(f"{protocol.title_of(name)} {words}")
    return "; ".join(parts) or "everything"


def _participants(comparison: Comparison) -> Table:
    protocol, rows = comparison.protocol, []
    for name in protocol.participants or comparison.submissions:
        listed, submission = protocol.participants.get(name), comparison.submissions.get(name)
        scope = ", and ".join(describe_selection(protocol, s.quantities, s) for s in listed.scope) if listed else ""
        role = (
            "withdrawn"
            if name in comparison.withdrawn
            else "no accepted submission"
            if not submission
            else "pilot"
            if name == protocol.pilot
            else "participant"
        )
        row: list[Entry] = [
            f"{name} ({listed.name})" if listed and listed.name else name,
            role,
            scope or "the whole protocol",
        ]
        rows.append([*row, Figure(len(submission.results)) if submission else None])
    return Table("Participants", ["Laboratory", "Role", "Declared scope", "Results"], rows, 1)


def _as_printed(number: float | None, decimals: int | None, digits: int) -> Entry:
    """With the decimals that were reported. A converted number has none of its own, and gets so many digits."""
    if number is None:
        return None
    own = len(figure(number, digits).partition(".")[2]) if decimals is None else decimals
    return Figure(number, min(max(own, 0), 15))


def _results(comparison: Comparison) -> list[Content]:
    protocol = comparison.protocol
    contents: list[Content] = [
        f"In the protocol's units, with U for k = {figure(protocol.coverage_factor)}. Withdrawn results are included."
    ]
    for quantity, entry in protocol.quantities.items():
        cells = []
        for name, submission in comparison.submissions.items():
            for r in submission.results:
                if r.quantity == quantity:
                    pair = [_as_printed(r.value, r.printed[0], 10), _as_printed(r.U, r.printed[1], 3)]
                    cells.append((r.point, name, pair[:1] if entry.uncertainty == "none" else pair))
        cells.sort(key=lambda cell: protocol.positions[protocol.key_of(cell[0])])
        if cells:
            headers = ["Value"] if entry.uncertainty == "none" else ["Value", "U"]
            contents.append(
                crosstab(protocol, capital(tables.about(protocol, quantity)), headers, cells, protocol.participants)
            )
    details: list[list[Entry]] = [
        [name, capital(protocol.subject(d.name, d.point)), protocol.details[d.name].with_unit(d.value)]
        for name, submission in comparison.submissions.items()
        for d in submission.details
    ]
    return contents + ([Table("Details", ["Laboratory", "Detail", "Value"], details, 1)] if details else [])


def _stability(protocol: Protocol, screen: ScreenReport) -> list[Content]:
    if not screen.stability:
        return ["The comparison's files hold no repeat measurements by the pilot, so stability is not assessed here."]
    unstable = sum(not row.stable for row in screen.stability)
    verdict = f"The artefact changed significantly at {unstable} of {count(len(screen.stability), 'point')}."
    plots = [
        plot for rows in by_quantity(screen.stability).values() for plot in figures.stability_plots(protocol, rows)
    ]
    return [
        verdict if unstable else "No deviation, slope or step is significant.",
        *stability_tables(protocol, screen),
        *plots,
    ]


def _method(protocol: Protocol, evaluation: EvaluationReport) -> list[Content]:
    settings, method = protocol.evaluation, evaluation.method
    sentences = [_METHODS[method], _OUTLIERS.get(evaluation.outliers, "")]
    if method == "median":
        sentences.append(f"There were {settings.draws} draws, from the seed {settings.seed}.")
    if method == "mean":
        sentences.append(
            "Its uncertainty comes from the "
            f"{'spread of the results' if settings.mean_uncertainty == 'spread' else 'stated uncertainties'}."
        )
    if method == "linked-gls":
        sentences.append(
            f"The correlation between any two observations of one laboratory is {figure(settings.correlation or 0)}."
        )
    if method not in ("linked-single", "precision"):
        sentences.append(f"The results count as consistent when the χ² test gives p ≥ {figure(settings.alpha)}.")
    closing = (
        "A degree of equivalence d is a result's deviation from the reference value. "
        f"Every U is expanded with k = {figure(protocol.coverage_factor)} "
        "and shown to two significant digits, with its value rounded to match. "
        "Verdicts come from the unrounded numbers."
    )
    return [
        " ".join(filter(None, sentences)),
        *([] if method == "precision" else [closing]),
        *filter(None, [settings.remark]),
    ]


def _conformance(comparison: Comparison) -> list[Content]:
    protocol = comparison.protocol
    words: dict[str, Entry] = {"pass": "pass", "fail": "FAIL", "not-evaluated": "–"}
    contents: list[Content] = []
    for quantity, table in protocol.limit_tables.items():
        verdicts: list[tuple[str, Conformance]] = [
            (name, c) for name, s in comparison.submissions.items() for c in s.conformance if c.quantity == quantity
        ]
        verdicts.sort(key=lambda verdict: protocol.positions[protocol.key_of(verdict[1].point)])
        if verdicts:
            title = f"{capital(protocol.title_of(quantity))} against {table.title or 'the limits'}" + (
                f" ({table.source})" if table.source else ""
            )
            cells = ((c.point, name, [words[c.acceptance], words[c.uncertainty]]) for name, c in verdicts)
            contents.append(crosstab(protocol, title, ["Limit", "U"], cells, protocol.participants))
    legend = (
        "Limit: the deviation is within the acceptance limits. U: "
        "the uncertainty is within the maximum permitted. Both bounds are inclusive."
    )
    return [legend, *contents] if contents else []


def _decision(protocol: Protocol, decision: Decision) -> list[Entry]:
    action = f"{decision.action} {decision.rule or ''}".strip()
    scope = describe_selection(protocol, [decision.quantity] if decision.quantity else None, decision.selection)
    return [action, listing(decision.participants or ["all"], most=1000), scope, " ".join(decision.reason.split())]


def _exclusions(comparison: Comparison, evaluation: EvaluationReport) -> list[Content]:
    protocol, journal = comparison.protocol, comparison.journal
    decisions = [_decision(protocol, decision) for decision in comparison.decisions]
    excluding = [decision for decision in comparison.decisions if decision.action == "exclude"]
    outliers: list[list[Entry]] = [
        [name, protocol.subject(r.quantity, r.point), f"an outlier by the {evaluation.outliers} rule"]
        for r in evaluation.reference
        for name in r.excluded
        if not any(decision.covers(protocol, name, r.quantity, r.point) for decision in excluding)
    ]
    versions: list[list[Entry]] = [
        [name, Figure(v.version), f"{v.time:%Y-%m-%d}", v.outcome + (", used" if v.counts else ""), v.ground]
        for name in journal.senders
        for v in history(journal, name)
    ]
    events: list[list[Entry]] = [
        [
            f"{e.time:%Y-%m-%d}",
            f"{e.participant} was invited to check its results."
            if isinstance(e, Notified)
            else f"Stage {e.stage}. {e.reason or ''}",
        ]
        for e in journal.events
        if isinstance(e, Notified | Staged)
    ]
    every = [
        Table("The pilot's decisions", ["Action", "Laboratories", "Results", "Reason"], decisions),
        Table("Results left out of the reference value by rule", ["Laboratory", "Result", "Reason"], outliers),
        Table("Submissions and revisions", ["Laboratory", "Version", "Recorded", "Outcome", "Reason"], versions),
        Table("Invitations and stages", ["Date", "Event"], events),
    ]
    contents: list[Content] = [table for table in every if table.rows]
    return contents or ["No result was excluded, and no revision is on record."]


def _observations(protocol: Protocol, comparison: Comparison, evaluation: EvaluationReport) -> list[Content]:
    """The findings that the tables do not show."""
    on_budgets = [
        f.model_copy(update={"participant": name})
        for name, submission in comparison.submissions.items()
        for f in submission.findings
        if f.rule in ("uncertainty-below-budget", "budget-arithmetic")
    ]
    findings: list[Finding] = [f for f in evaluation.findings if f.rule != "not-equivalent"] + on_budgets
    rows: list[list[Entry]] = []
    for first, *others in grouped(findings):
        more = (
            f" The same at {listing((protocol.describe(f.point or {}) for f in others), most=10)}."
            if 0 < len(others) < 10
            else ""
        )
        more = more or (f" The same at {count(len(others), 'more point')}." if others else "")
        waiver = f" {first.hint}" if first.hint.startswith(("Waived", "By decision")) else ""
        rows.append([first.participant or "", first.message + more + waiver])
    return [Table("Findings of the evaluation", ["Laboratory", "Finding"], rows)] if rows else []


def _inputs(comparison: Comparison, evaluation: EvaluationReport) -> Table:
    folder, protocol = comparison.folder, comparison.protocol
    link = link_file(comparison) if evaluation.method.startswith("linked") else None
    names = [
        comparison.file,
        *protocol.references,
        decisions_file(folder),
        link,
        comparison.side_file("stability"),
        JOURNAL,
    ]
    files = [(name, content) for name in names if name and (content := folder.read(name)) is not None]
    files += [entry for source in comparison.files[0] for entry in ((source.name, source.content), *source.budgets)]
    return Table(
        "SHA-256 of each input",
        ["File", "SHA-256"],
        [[name, hashlib.sha256(content).hexdigest()] for name, content in files],
    )
