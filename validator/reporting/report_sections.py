"""What the report says, section by section, for both its formats."""

import hashlib
from dataclasses import dataclass
from decimal import Decimal

from validator.checks.outcome import Conformance, Result
from validator.comparison.folder import Comparison
from validator.comparison.link_table import link_file
from validator.comparison.outcome import EvaluationReport, ScreenReport
from validator.comparison.pilot_tables import table_file
from validator.exhibits import evaluation as tables
from validator.exhibits.evaluation import by_quantity, crosstab
from validator.exhibits.plots import Plot
from validator.exhibits.requests import describe_selection
from validator.exhibits.screen import stability_tables
from validator.exhibits.tables import Entry, Figure, Table, about
from validator.messages.findings import Finding, Point
from validator.messages.findings_text import grouped
from validator.messages.wording import capital, count, figure, listing
from validator.protocol.decisions import Decision, decisions_file
from validator.protocol.methods import METHODS
from validator.protocol.model import Protocol
from validator.record.companions import map_name
from validator.record.journal import JOURNAL, Adopted, Notified, Staged
from validator.record.status import history
from validator.reporting import figures
from validator.reporting.method_text import method_paragraphs

Content = str | Table | Plot

_IN_THE_TABLES = ("not-equivalent", "warning-signal", "action-signal")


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
    scores: list[Content] = []
    for own in tables.shown_scores(evaluation).values():
        scores += [*figures.score_plots(protocol, own), tables.scores_table(protocol, own)]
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
        Section(
            "Homogeneity of the items", "Homogeneity", [*tables.homogeneity_tables(protocol, evaluation.homogeneity)]
        ),
        Section("Method", "Method", [*method_paragraphs(comparison, evaluation)]),
        Section(
            "Reference values",
            "Reference values",
            [tables.reference_table(protocol, rows) for rows in references.values()],
        ),
        Section("Degrees of equivalence", "Equivalence", equivalence),
        Section("Scores", "Scores", scores),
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
    own = -int(Decimal(figure(number, digits)).as_tuple().exponent) if decimals is None else decimals
    return Figure(number, max(own, 0))


def _as_received(protocol: Protocol, result: Result, has_dof: bool) -> list[Entry]:
    quantity, value = protocol.quantities[result.quantity], _as_printed(result.value, result.printed[0], 12)
    entries = [f"<{value}" if result.less_than else value]
    if quantity.uncertainty_unit == "%":
        entries.append(_as_printed(result.U and 100 * result.U / abs(result.value) if result.value else None, None, 3))
    elif quantity.uncertainty != "none":
        entries.append(_as_printed(result.U, result.printed[1], 3))
    return entries + [_as_printed(result.dof, None, 4)] * has_dof


def _is_published(comparison: Comparison, participant: str, quantity: str | None, point: Point | None) -> bool:
    return all(
        decision.publish or not decision.covers(comparison.protocol, participant, quantity, point)
        for decision in comparison.decisions
    )


def _results(comparison: Comparison) -> list[Content]:
    protocol = comparison.protocol
    but = "" if all(d.publish for d in comparison.decisions) else ", but for those that are not to be published"
    contents: list[Content] = [
        f"In the protocol's units, with U for k = {figure(protocol.coverage_factor)}. "
        f"Withdrawn results are included{but}."
    ]
    for quantity, entry in protocol.quantities.items():
        results = [
            (name, r)
            for name, submission in comparison.submissions.items()
            for r in submission.results
            if r.quantity == quantity and _is_published(comparison, name, quantity, r.point)
        ]
        has_dof = any(r.dof for _, r in results)
        cells = [(r.point, name, _as_received(protocol, r, has_dof)) for name, r in results]
        cells.sort(key=lambda cell: protocol.positions[protocol.key_of(cell[0])])
        if cells:
            of_u = ["U / %"] if entry.uncertainty_unit else [] if entry.uncertainty == "none" else ["U"]
            headers = ["Value", *of_u, *["dof"] * has_dof]
            contents.append(
                crosstab(protocol, capital(about(protocol, quantity)), headers, cells, protocol.participants)
            )
    details: list[list[Entry]] = [
        [name, capital(protocol.subject(d.name, d.point)), protocol.details[d.name].with_unit(d.value)]
        for name, submission in comparison.submissions.items()
        for d in submission.details
        if _is_published(comparison, name, None, d.point)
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


def _conformance(comparison: Comparison) -> list[Content]:
    protocol = comparison.protocol
    words: dict[str, Entry] = {"pass": "pass", "fail": "FAIL", "not-evaluated": "–"}
    contents: list[Content] = []
    for quantity, table in protocol.limit_tables.items():
        verdicts: list[tuple[str, Conformance]] = [
            (name, c)
            for name, s in comparison.submissions.items()
            for c in s.conformance
            if c.quantity == quantity and _is_published(comparison, name, quantity, c.point)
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
    action = f"{decision.action} {decision.rule or decision.u or ''}".strip() + ", not published" * (
        not decision.publish
    )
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
        for v in history(journal, name, name in comparison.withdrawn)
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
    adopted: list[list[Entry]] = [
        [
            f"{e.time:%Y-%m-%d}",
            "; ".join(e.changes),
            listing((reading.participant for reading in e.readings), most=1000),
            " ".join(e.reason.split()),
        ]
        for e in journal.events
        if isinstance(e, Adopted)
    ]
    every = [
        Table("The pilot's decisions", ["Action", "Laboratories", "Results", "Reason"], decisions),
        Table("Results left out of the reference value by rule", ["Laboratory", "Result", "Reason"], outliers),
        Table("Submissions and revisions", ["Laboratory", "Version", "Recorded", "Outcome", "Reason"], versions),
        Table("Changes adopted after acceptance", ["Date", "Change", "Laboratories", "Reason"], adopted),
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
        and _is_published(comparison, name, protocol.budget.quantity if protocol.budget else f.quantity, f.point)
    ]
    findings: list[Finding] = [f for f in evaluation.findings if f.rule not in _IN_THE_TABLES] + on_budgets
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
    folder, protocol, journal = comparison.folder, comparison.protocol, comparison.journal
    source = METHODS[evaluation.method].source
    names = [
        comparison.file,
        *protocol.references,
        decisions_file(folder),
        link_file(comparison) if source == "link" else None,
        table_file(comparison, "assigned") if source == "assigned" else None,
        table_file(comparison, "correlations"),
        table_file(comparison, "homogeneity"),
        comparison.side_file("stability"),
        JOURNAL,
    ]
    names += [file.path for version in journal.counting if (file := journal.frozen_file(version))]
    # A map decides which numbers are read, so it is an input too.
    names += [map_name(name) for name in (*names, *(source.name for source in comparison.files[0])) if name]
    files = [(name, content) for name in names if name and (content := folder.read(name, whole=True)) is not None]
    files += [entry for source in comparison.files[0] for entry in ((source.name, source.content), *source.budgets)]
    return Table(
        "SHA-256 of each input",
        ["File", "SHA-256"],
        [[name, hashlib.sha256(content).hexdigest()] for name, content in files],
    )
