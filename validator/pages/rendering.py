"""HTML from templates. Everything is escaped, apart from the product's own plots and style sheet."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from validator.exhibits.plots import Plot
from validator.exhibits.tables import Figure, Table
from validator.messages.findings_text import grouped, place, repeats, tally
from validator.messages.wording import capital, count, printable

TEMPLATES = Path(__file__).with_name("templates")
_MOST_COLUMNS = 12
_LONG = 40
_PAGE_CHARACTERS = 108


def split(table: Table) -> list[Table]:
    """A wide table as several that fit a page."""
    parts = math.ceil(len(table.groups) / max(_MOST_COLUMNS // table.span, 1)) or 1
    step = math.ceil(len(table.groups) / parts)
    return [table.part(first, first + step) for first in range(0, len(table.groups), step)] if parts > 1 else [table]


def fold(table: Table) -> list[Table]:
    """A long, narrow table as two or three side by side."""
    words = [max(map(len, header.split() or [""])) for header in table.headers]
    width = sum(max([word, *(len(str(row[n] or "")) for row in table.rows)]) + 2 for n, word in enumerate(words))
    parts = min(_PAGE_CHARACTERS // (width + 3), 3) if len(table.rows) > _LONG else 1
    step = math.ceil(len(table.rows) / max(parts, 1)) or 1
    return [replace(table, rows=table.rows[first : first + step]) for first in range(0, len(table.rows), step)]


def _text_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[n], str) for row in table.rows) for n in range(len(table.headers))]


def _shown(value: Any) -> Any:
    """Control characters are spelt out, as in the terminal."""
    return "\n".join(map(printable, value.split("\n"))) if type(value) is str else value


@cache
def environment(*folders: Path) -> Environment:
    pages = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    pages.globals.update(
        split=split,
        fold=fold,
        text_columns=_text_columns,
        grouped=grouped,
        place=place,
        repeats=repeats,
        tally=tally,
        count=count,
    )
    pages.filters.update(capital=capital, minus=lambda number: str(number).replace("-", "−"))
    pages.tests.update(
        figure=lambda entry: isinstance(entry, Figure),
        table=lambda c: isinstance(c, Table),
        plot=lambda c: isinstance(c, Plot),
    )
    return pages


def render(template: str, **context: Any) -> str:
    return environment().get_template(template).render(context)
