"""CSV, TSV and text in columns."""

import csv
import re
from collections.abc import Iterable, Iterator

from validator.decoding import decode
from validator.reading.grid import Cell, Line, Sheet, UnreadableError, limit_cells
from validator.reading.numbers import is_number

_DELIMITERS = "\t;,|"
_SEPARATOR_LINE = re.compile(r'(?i)"?sep=(.)"?[,;\t]*')
_GAP = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+(?: +[(\[][^)\]]*[)\]])?")


def read_text(content: bytes, expected_words: Iterable[str] = ()) -> Sheet:
    try:
        text = decode(content, expected_words)
    except UnicodeDecodeError:
        hint = "Save the results again as .xlsx or .csv, and send that."
        raise UnreadableError("The file is neither a workbook nor text, or it is damaged.", hint) from None
    # A sheet formatted to its last row is saved with a million rows of bare delimiters.
    text = text.rstrip(_DELIMITERS + " \n")
    if not text:
        raise UnreadableError("The file is empty.", "Check that it was saved, and send it again.")
    limit_cells(text.count("\n"))
    lines = text.split("\n")
    if stated := _SEPARATOR_LINE.fullmatch(lines[0].strip(" ")):
        delimiter, lines[0] = stated[1], ""
    else:
        delimiter = _choose_delimiter([line[:2000] for line in lines[:2000] if line][:40])
    if delimiter not in _DELIMITERS:
        limit_cells(len(text.split(None, 2_000_001)))
        return _read_aligned(lines)
    limit_cells(text.count(delimiter) + len(lines) - 1)
    sheet = Sheet(None, [])
    for row, fields in _records(lines, delimiter):
        cells = {column: Cell(text, row, column) for column, field in enumerate(fields, 1) if (text := field.strip())}
        if cells:
            sheet.lines.append(Line(row, cells))
            sheet.widths[row] = len(fields)
    return sheet


def _choose_delimiter(lines: list[str]) -> str:
    """The one under which most of the text is numbers. In "94;31,5" the comma leaves "94;31", which is none."""

    def score(delimiter: str) -> tuple[int, int]:
        rows = [row for line in lines if delimiter in line for row in csv.reader([line], delimiter=delimiter)]
        rows = [row for row in rows if len(row) > 1]
        return sum(len(field.strip()) for row in rows for field in row if is_number(field)), len(rows)

    present = [delimiter for delimiter in _DELIMITERS if any(delimiter in line for line in lines)]
    # Spaces cannot show an empty cell, so they part the columns only where nothing else does.
    spaced = [line for line in lines if " " in line and not re.search(r"[\t;|]|, ", line)]
    is_spaced = sum(sum(map(is_number, line.split())) > 1 for line in spaced) > len(lines) / 2
    best = max(present, key=score) if len(present) > 1 else next(iter(present), ",")
    in_words = sum(len(word) for line in spaced for word in line.split() if is_number(word)) if is_spaced else 0
    return " " if is_spaced and in_words > score(best)[0] else best


def _records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # The added last line is swallowed only by a quote that never closes.
    reader = csv.reader((f"{line}\n" for line in [*lines, ""]), delimiter=delimiter, skipinitialspace=True)
    row = 1
    try:
        for fields in reader:
            if reader.line_num > row and (reader.line_num > len(lines) or _swallows_rows(fields, delimiter)):
                raise _unclosed_quote(row)
            yield row, fields
            row = reader.line_num + 1
    except csv.Error:
        if '"' in lines[row - 1]:
            raise _unclosed_quote(row) from None
        raise UnreadableError(f"Row {row} has a cell too long for a table.", "Check the file.", row) from None


def _swallows_rows(fields: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds results, as opposed to a wrapped heading or a long note."""
    for field in fields:
        first, *rest = (part.split(delimiter) for part in field.strip().split("\n"))
        if rest and (is_number(first[0]) or any(sum(map(is_number, parts)) > 1 for parts in rest)):
            return True
    return False


def _unclosed_quote(row: int) -> UnreadableError:
    message = f'A quote (") opens in row {row} and is not closed there, so the rows after it cannot be read.'
    return UnreadableError(message, "Remove the quote or close it.", row)


def _read_aligned(lines: list[str]) -> Sheet:
    """Columns set apart by spaces. A short row is placed by where its cells stand under the last full one."""
    has_gaps = sum("  " in line.strip() for line in lines) > sum(bool(line.strip()) for line in lines) / 2
    sheet = Sheet(None, [])
    full: list[tuple[int, int]] = []
    for row, line in enumerate(lines, 1):
        fields = list((_GAP if has_gaps else _WORD).finditer(line))
        columns = list(range(1, len(fields) + 1))
        if len(fields) >= len(full):
            full = [field.span() for field in fields]
        elif has_gaps:
            placed = [_column_under(field.span(), full) for field in fields]
            columns = placed if len(set(placed)) == len(placed) else columns
        if fields:
            cells = {column: Cell(field[0], row, column) for column, field in zip(columns, fields, strict=True)}
            sheet.lines.append(Line(row, cells))
            sheet.widths[row] = columns[-1]
    return sheet


def _column_under(span: tuple[int, int], full: list[tuple[int, int]]) -> int:
    distances = [min(abs(span[0] - start), abs(span[1] - end)) for start, end in full]
    return distances.index(min(distances)) + 1
