"""What a revision changed, as tables."""

from collections.abc import Callable

from validator.exhibits.tables import Block, Entry, Figure, Table
from validator.messages.findings import Point
from validator.messages.wording import count
from validator.record.changes import Change, DetailChange

_MOST_ALIKE = 10


def change_tables(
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
