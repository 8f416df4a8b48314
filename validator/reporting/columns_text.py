"""A table as aligned lines of text, split where it is wider than the screen."""

from collections.abc import Callable

from validator.reporting.tables import Entry, Figure, Table


def table_lines(table: Table, width: int, spell: Callable[[str], str] = str) -> list[str]:
    """`spell` gives a text as the console will show it, which may change its length."""
    parts, first = [], 0
    while first < len(table.groups):
        last = first + 1
        while last < len(table.groups) and len(_aligned(table.part(first, last + 1), spell)[1]) <= width:
            last += 1
        parts.append(table.part(first, last))
        first = last
    body = [line for part in parts or [table] for line in ("", *_aligned(part, spell))]
    return [table.title, *(line.rstrip() for line in body[1:]), *([table.note] if table.note else [])]


def _text(entry: Entry) -> str:
    return f"{entry}{'*' if entry.is_marked else ' '}" if isinstance(entry, Figure) else entry or ""


def _aligned(table: Table, spell: Callable[[str], str]) -> list[str]:
    is_text = [any(isinstance(row[n], str) for row in table.rows) for n in range(len(table.headers))]
    names, units = [], []
    for header, left in zip(table.headers, is_text, strict=True):
        name, _, unit = header.partition(" / ")
        names.append(name + ("" if left else " "))
        units.append(unit + ("" if left else " "))
    # A name and its unit take two lines, to keep the columns narrow.
    has_units = any(unit.strip() for unit in units)
    lower = [unit if unit.strip() else name for name, unit in zip(names, units, strict=True)]
    upper = [name if unit.strip() else "" for name, unit in zip(names, units, strict=True)]
    rows = [
        [spell(text) for text in row]
        for row in (upper, lower, *([_text(entry) for entry in row] for row in table.rows))
    ]
    widths = [max(len(row[n]) for row in rows) for n in range(len(lower))]
    starts = range(table.keys, len(lower), table.span) if table.groups else range(0)
    for start, group in zip(starts, table.groups, strict=True):
        widths[start] += max(len(spell(group)) + 1 - (sum(widths[start : start + table.span]) + table.span - 1), 0)
    lines = [
        [text.ljust(w) if left else text.rjust(w) for text, w, left in zip(row, widths, is_text, strict=True)]
        for row in rows
    ]
    for start, group in zip(starts, table.groups, strict=True):
        room = sum(widths[start : start + table.span]) + table.span - 1
        lines[0][start : start + table.span] = [
            spell(group).ljust(room) if is_text[start] else f"{spell(group)} ".rjust(room),
            *[""] * (table.span - 1),
        ]
    gaps = ["" if n == 0 else "  " if n in starts or is_text[n] else " " for n in range(len(lower))]
    joined = ["".join(gap + text for gap, text in zip(gaps, line, strict=True) if text) for line in lines]
    return [line for n, line in enumerate(joined) if line.strip() or n > 1] if has_units or table.groups else joined[1:]
