"""A receipt or the status in a terminal."""

from validator.findings_text import finding_block
from validator.protocol.model import Protocol
from validator.record.actions import Receipt
from validator.record.status import Status
from validator.reporting.check_text import submission_text
from validator.reporting.tables import Block, Entry, Figure, Table
from validator.wording import count, listing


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
    if receipt.changes:
        numbers = (
            (c, [None if v is None else Figure(v) for v in (c.old_value, c.new_value, c.old_U, c.new_U)])
            for c in receipt.changes
        )
        rows: list[list[Entry]] = [[c.quantity, protocol.describe(c.point), *entries] for c, entries in numbers]
        lines.append(
            Table(
                f"{count(len(rows), 'result')} changed", ["Quantity", "Point", "Was", "Now", "U was", "U now"], rows, 2
            )
        )
    return [*lines, "", *submission_text(receipt.submission)]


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
    return [*lines, *finding_block(status.findings, every=True)]
