"""A receipt, the status or a rereading in a terminal."""

from collections.abc import Callable

from validator.findings import Point
from validator.findings_text import finding_block
from validator.protocol.model import Protocol
from validator.record.changes import Change, DetailChange
from validator.record.receiving import Receipt
from validator.record.rereading import Rereading
from validator.record.status import Status
from validator.reporting.check_text import submission_text
from validator.reporting.read_back import remark_lines
from validator.reporting.tables import Block, Entry, Figure, Table
from validator.wording import capital, count, listing

_MOST_ALIKE = 10


def receipt_text(protocol: Protocol, receipt: Receipt) -> list[Block]:
    name = f"{receipt.participant}, version {receipt.version}"
    lines: list[Block] = [
        f"{name}: {receipt.outcome}" + (" (this file was already received)" if receipt.already_received else "")
    ]
    lines += [
        f"  {receipt.ground}" + ("" if receipt.ground.startswith("The pilot") else f" (line: {receipt.line})"),
        f"  Original: {receipt.stored}",
    ]
    lines += [f"  Reply to send: {receipt.reply}"] if receipt.reply else []
    lines += (
        [f"  The very same file is on record from {listing(receipt.same_as)}. Check whose it is."]
        if receipt.same_as
        else []
    )
    if receipt.same_numbers_as:
        lines.append(f"  The same values are on record from {listing(receipt.same_numbers_as)}. Check whose they are.")
    if receipt.points_to:
        lines.append(
            f"  The file points to {listing(receipt.points_to)}, so the reply quotes nothing of it. "
            + (
                f"If it is {receipt.participant}'s after all, receive it with --overrule accept and a --reason."
                if receipt.line == "other-participant" and receipt.outcome == "refused"
                else "Check whose it is."
            )
        )
    lines += _change_tables(receipt.changes, receipt.changed_details, protocol.describe, "changed")
    return [*lines, "", *submission_text(receipt.submission), *remark_lines(receipt.submission)]


def _change_tables(
    changes: list[Change], details: list[DetailChange], describe: Callable[[Point], str], verb: str
) -> list[Block]:
    def entry(value: float | str | None) -> Entry:
        return value if value is None or isinstance(value, str) else Figure(value)

    # Another coverage factor bears on every result alike, and a table of figures that stay would hide the rest.
    alike = [
        c
        for c in changes
        if c.also and c.also.startswith("k from") and (c.old_value, c.old_U) == (c.new_value, c.new_U)
    ]
    summary: list[Block] = []
    if len(alike) > _MOST_ALIKE:
        first, changes = alike[0], [change for change in changes if change not in alike]
        summary.append(
            f"  {len(alike)} results keep their value and U, with another coverage factor. "
            f"The first is {first.quantity} at {describe(first.point)}: {first.also}. --format json lists them all."
        )
    has_more = any(change.also for change in changes)
    results = [
        [c.quantity, describe(c.point), *map(entry, (c.old_value, c.new_value, c.old_U, c.new_U)), *[c.also] * has_more]
        for c in changes
    ]
    others = [[d.name, describe(d.point), entry(d.old_value), entry(d.new_value)] for d in details]
    headers = ["Quantity", "Point", "Was", "Now", "U was", "U now", *["Also"] * has_more]
    tables = [
        Table(f"{count(len(results), 'result')} {verb}", headers, results, 2),
        Table(f"{count(len(others), 'detail')} {verb}", ["Detail", "Point", "Was", "Now"], others, 2),
    ]
    return [*summary, *(table for table in tables if table.rows)]


def rereading_text(outcome: Rereading) -> list[Block]:
    def describe(point: Point) -> str:
        # Not in the protocol's words: it may no longer have the axis.
        return ", ".join(f"{axis} {value}" for axis, value in point.items())

    read = f"{outcome.protocol}: {count(len(outcome.participants), 'stored file')} read again"
    differing = listing((difference.participant for difference in outcome.differences), most=100)
    if not differing:
        lines: list[Block] = [f"{read}; no difference from the frozen numbers."]
    elif outcome.adopted:
        lines = [f"{read}; adopted for {differing}. The reason is on record, and goes into the report."]
    else:
        advice = '  The frozen numbers stand. To take these instead, run "validator adopt" with a --reason.'
        lines = [f"{read}; differences for {differing}.", advice]
    for difference in outcome.differences:
        lines += ["", f"{difference.participant}, version {difference.version}"]
        lines += [f"  In the protocol, {edit}." for edit in difference.edits]
        lines += [f"  {capital(listing(difference.effects))}."] if difference.effects and not outcome.adopted else []
        verb = "changed" if outcome.adopted else "to change"
        lines += _change_tables(difference.changes, difference.changed_details, describe, verb)
    return [*lines, *finding_block(outcome.findings, every=True)]


def status_text(status: Status) -> list[Block]:
    lines: list[Block] = [f"{status.protocol}: stage {status.stage}", f"  Next: {status.next}", ""]
    for standing in status.participants:
        lines.append(
            f"{standing.participant}: {standing.state}"
            + ("" if standing.owed == "nothing" else f"; owes {standing.owed}")
        )
        lines += [
            f"  {v.version}. {v.time:%Y-%m-%d} {v.file}: {v.outcome}{', and counts' if v.counts else ''}. {v.ground}"
            for v in standing.versions
        ]
    return [*lines, *finding_block(status.findings)]
