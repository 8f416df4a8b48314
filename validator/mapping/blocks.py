"""Finds the runs of figures on a sheet, with the header above each: down the rows, or across the columns."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, pairwise

from validator.documents.grid import Cell, Line, Sheet, transposed
from validator.documents.numbers import is_bare, is_blank, is_number, parse_number, patterns_of, split_mark
from validator.mapping.headings import Heading, Headings
from validator.mapping.vocabulary import kind
from validator.units import parse_unit

_MAX_HEADER_ROWS = 5
_RAW_ROWS = 500
"""After so many rows of numbers under no header, the rest of them are taken for raw readings unseen."""
_LONG = 50
"""After so many rows, one with the same cells filled is taken to belong if it ends in a digit."""
_TRIES = (3, _LONG + 1)
"""The lengths at which a block is offered all its further rows at once."""
_WIDEST_LOOK = 60
"""Cells of a row that are looked at to tell what kind of row it is."""
_COLUMN_WORDS = frozenset(["value", "uncertainty", "mean", "measured", "deviation", "indication", "nominal", "run"])
_SUMMARY_WORDS = frozenset(["mean", "total", "extreme", "scatter", "uncertainty", "coverage"])


@dataclass(eq=False)
class Block:
    """Lines of figures with nothing between them. Blocks under one header share that list."""

    sheet: Sheet
    header: list[Line]
    lines: list[Line]
    keys: dict[int, str] = field(default_factory=dict)
    """The places at which its first lines hold points, each with its axis."""
    across: dict[int, str] = field(default_factory=dict)
    """Of a turned block: the rows that hold points."""


@lru_cache(maxsize=8192)
def _is_figure(text: str) -> bool:
    if is_number(split_mark(text.lstrip("±<>≤≥ "))[0]):
        return True
    # A compound unit is one even where it is not known.
    return bool((written := parse_number(text)) and "/" in written.unit and written.unit[-1].isalpha())


def is_figure(cell: Cell) -> bool:
    return cell.kind != "text" or is_bare(cell.text) or _is_figure(cell.text)


def _is_meant_as_figure(cell: Cell) -> bool:
    return len(cell.text) < 20 and (is_blank(cell.text) or cell.text[0].isdigit() or cell.text[0] in "<>")


def _lengthen(block: Block, lines: list[Line], start: int) -> int:
    """Gives a long block all the rows that go on like its last, and says how many they are."""
    number, places, end = block.lines[-1].number, list(block.lines[-1].cells), start
    while end < len(lines):
        own, cells, _, _ = lines[end]
        if own != (number := number + 1) or list(cells) != places or not cells[places[-1]].text[-1:].isdigit():
            break
        end += 1
    # Until it is long, each column must keep its text or hold bare numbers.
    young = [block.lines[-1], *lines[start : min(end, start + _LONG + 1 - len(block.lines))]]
    for cells_down in zip(*(line.cells.values() for line in young), strict=True):
        texts = list({cell.text for cell in cells_down})
        if len(texts) > 1 and not all(map(is_bare, set(patterns_of(texts)))):
            return 0
    block.lines += lines[start:end]
    return end - start


def find_blocks(sheet: Sheet, headings: Headings, details: Headings) -> list[Block | Line]:
    """The sheet's blocks, and its other lines, in order."""
    return list(sheet.lines) if sheet.origin.is_prose else _Finder(sheet, headings, details).flow()


class _Finder:
    def __init__(self, sheet: Sheet, headings: Headings, details: Headings) -> None:
        self.sheet, self.headings, self.details, self.protocol = sheet, headings, details, headings.protocol
        self.items: list[Block | Line] = []
        self.block: Block | None = None
        self.key_rows: list[Line] = []

    def flow(self) -> list[Block | Line]:
        lines, index, unexplained = self.sheet.lines, 0, 0
        while index < len(lines):
            line = lines[index]
            is_next = bool(self.items) and self.items[-1] is self.block
            is_headed = is_next and self.block and self.block.header
            is_raw = not is_headed and all(c.text[-1].isdigit() for c in islice(line.cells.values(), _WIDEST_LOOK))
            unexplained = unexplained + 1 if is_raw else 0
            if unexplained > _RAW_ROWS:
                if unexplained == _RAW_ROWS + 1:
                    self.open(Block(self.sheet, [], []))
                assert self.block
                self.block.lines.append(line)
            elif self.block and is_next and self.is_like_last(line, self.block):
                self.block.lines.append(line)
                index += _lengthen(self.block, lines, index + 1) if is_headed and len(self.block.lines) in _TRIES else 0
            elif end := self.turn(index):
                index = end - 1
            else:
                self.take(line, is_next, lines[index + 1] if index + 1 < len(lines) else None)
            index += 1
        last = lines[-1].distinct()[:_WIDEST_LOOK] if lines and self.block is None else []
        if sum(bool(self.parse(cell).names) for cell in last) > 1:
            # A header with nothing under it is a table that lacks its results.
            place, cell = next(iter(lines[-1].cells.items()))
            self.items[-1] = Block(
                self.sheet,
                lines[-1:],
                [Line(cell.row + 1, {place: cell._replace(text="-", row=cell.row + 1)}, cell.origin)],
            )
        return self.items

    def is_like_last(self, line: Line, block: Block) -> bool:
        """The quick test, which all but the first rows of a long table pass."""
        (number, cells, _, _), (before, last, _, _) = line, block.lines[-1]
        if number != before + 1 or cells.keys() != last.keys() or block.across or len(last) < 2:
            return False
        if len(block.lines) > _LONG and next(reversed(cells.values())).text[-1:].isdigit():
            return True
        for cell, above in zip(cells.values(), last.values(), strict=True):
            if cell.text != above.text and not (is_figure(cell) and is_figure(above)):
                return False
        return True

    def take(self, line: Line, is_next: bool, below: Line | None) -> None:
        cells = line.distinct()[:_WIDEST_LOOK]
        figures = [cell for cell in cells if is_figure(cell)]
        header = [] if is_next else self.header_above()
        if self.block and not header and self.continues(line, cells, figures, is_next):
            if not is_next:
                self.open(Block(self.sheet, self.block.header, [], self.block.keys))
            self.block.lines.append(line)
        elif figures and self.starts(line, cells, figures, header, below):
            del self.items[len(self.items) - len(header) :]
            self.open(Block(self.sheet, header, [line], self.keys_of(line, header)))
        else:
            self.items.append(line)

    def open(self, block: Block) -> None:
        self.block, self.key_rows = block, []
        self.items.append(block)

    def parse(self, cell: Cell) -> Heading:
        return self.headings.parse(cell.text)

    def axis_of(self, cell: Cell, unit: str | None = None) -> list[str]:
        return [name for name in self.protocol.grid_axes if self.headings.points_of(name, cell, unit)[0]]

    def keys_of(self, line: Line, header: list[Line]) -> dict[int, str]:
        keys: dict[int, str] = {}
        for place, cell in list(line.cells.items())[:_WIDEST_LOOK]:
            above = [row.cells[place].text for row in header if place in row.cells]
            heading = self.headings.parse(*above) if above else Heading()
            named = [
                name
                for name in heading.names
                if name in self.protocol.grid_axes and not heading.words - {"nominal", "value"}
            ]
            is_result = not named and (heading.is_uncertainty or set(heading.names) & set(self.protocol.quantities))
            for axis in named or self.axis_of(cell, heading.unit):
                if axis not in keys.values() and not (is_result and keys):
                    keys.setdefault(place, axis)
        return keys

    def is_detail(self, cells: list[Cell]) -> bool:
        first = cells[0]
        if is_figure(first):
            return False
        is_named = bool(self.protocol.details) and self.details.detail_label(first.text.partition(":")[0]) is not None
        return (
            is_named
            or first.text.startswith("#")
            or (first.text.endswith(":") and not self.parse(first).points and len(cells) < 5)
        )

    def starts(
        self, line: Line, cells: list[Cell], figures: list[Cell], header: list[Line], below: Line | None
    ) -> bool:
        # "1, 2" numbers the columns only if something stands in them.
        is_last = bool(header) and not (below and len(below.cells) > 1) and [c.text for c in cells[:2]] == ["1", "2"]
        if self.is_detail(cells) or (not is_last and self.is_numbered_header(line, cells, figures, header, below)):
            return False
        others = (cell for cell in cells if cell is not figures[0] and len(cell.text) < 40)
        if len(figures) > 1 or any(map(self.axis_of, others)):
            return True
        is_alone_under_header = len(cells) == 1 and header and len(header[-1].distinct()) > 1
        if is_alone_under_header and self.protocol.sweep_axis in self.axis_of(cells[0]):
            # The first row of a template that was not filled in.
            return min(line.cells) == min(header[-1].cells) and not cells[0].text[-1].isalpha()
        # One figure makes a table only straight under a heading that names it.
        place = next(place for place, cell in line.cells.items() if cell is figures[0])
        above = [self.parse(row.cells[place]) for row in header if place in row.cells]
        return any(h.names or h.words & _COLUMN_WORDS for h in above) and (
            len(cells) > 1 or not self.protocol.grid_axes
        )

    def is_numbered_header(
        self, line: Line, cells: list[Cell], figures: list[Cell], header: list[Line], below: Line | None
    ) -> bool:
        """Its figures number the columns or the runs, or are all points of one axis."""
        texts = [cell.text.strip("()") for cell in figures]
        is_numbering = len(texts) > 1 and all(text.isdecimal() and len(text) < 3 for text in texts) and texts[0] == "1"
        if is_numbering and all(int(b) in (int(a) + 1, 1) for a, b in pairwise(texts)) and len(set(texts)) > 1:
            return True
        words = [cell for cell in cells if not is_figure(cell)]
        if any(self.axis_of(cell) and not self.parse(cell).names for cell in words if not self.parse(cell).is_range):
            is_all_points = len(cells) > 2 and bool(set.intersection(*(set(self.axis_of(c)) for c in cells[1:])))
            return is_all_points and not is_figure(cells[0]) and not self.axis_of(cells[0])
        if self.has_figures_as_headings(cells, figures):
            return True
        labels = [cell for row in (line, *header[-1:]) for cell in row.distinct()[:4] if not is_figure(cell)]
        unit = next(
            (unit for cell in labels if (unit := self.parse(cell).unit) and self.axis_of(figures[0], unit)), None
        )
        shared = set.intersection(*(set(self.axis_of(cell, unit)) for cell in figures))
        if not shared:
            return False
        has_units = all(
            self.protocol.axes[next(iter(shared))].labels or (self.parse(cell).points and not cell.text[-1].isdigit())
            for cell in figures
        )
        named = sum(bool(h.names or h.words & _COLUMN_WORDS) for h in map(self.parse, words))
        if len({cell.text for cell in figures}) == 1:
            return has_units and named > 1 and cells[0] is not figures[0]
        is_indented = below is not None and min(line.cells) > min(below.cells)
        return (
            is_indented
            or (has_units and len(cells) == len(figures))
            or (bool(words) and cells[0] is not figures[0] and (has_units or bool(named) or not header))
        )

    def has_figures_as_headings(self, cells: list[Cell], figures: list[Cell]) -> bool:
        """As in "Force | 0° | 120° | Mean": an axis and a result are named, and runs by their position."""
        words = [self.parse(cell) for cell in cells if not is_figure(cell)]
        if len(words) < 2 or is_figure(cells[0]) or any(cell.text[-1].isdigit() for cell in figures):
            return False
        names_result = any(set(h.names) & set(self.protocol.quantities) or "mean" in h.words for h in words[1:])
        return names_result and not words[0].points and bool(set(words[0].names) & set(self.protocol.grid_axes))

    def continues(self, line: Line, cells: list[Cell], figures: list[Cell], is_next: bool) -> bool:
        block = self.block
        assert block
        if block.across or self.is_detail(cells):
            return False
        model = max(block.lines[:3] + block.lines[-1:], key=lambda own: len(own.cells), default=line).cells
        is_adjacent = is_next and line.number == block.lines[-1].number + 1
        places = [place for place, cell in model.items() if place not in block.keys and is_figure(cell)]
        filled = [place for place in places if place in line.cells and is_figure(line.cells[place])]
        keys = [(line.cells[place], axis) for place, axis in block.keys.items() if place in line.cells]
        if len(cells) == 1 and len(model) == 1 and not block.keys:
            return is_adjacent and (bool(filled) or len(cells[0].text) < 12)
        if len(cells) == 1:
            # A point with no result is still a point, and "114 dB" under the frequencies is a title.
            own = self.axis_of(cells[0])
            return len(line.cells) == 1 and any(
                is_figure(c)
                and (axis in own or (not own and is_adjacent and not self.parse(c).strays))
                and not c.text[-1].isalpha()
                for c, axis in keys
            )
        is_at_point = bool(keys) and all(is_figure(cell) or axis in self.axis_of(cell) for cell, axis in keys)
        if is_at_point and any(axis in self.axis_of(cell) or is_figure(cell) for cell, axis in keys):
            if len(figures) == len(cells) and not filled and self.is_numbered_header(line, cells, figures, [], None):
                return False
            if not is_adjacent and not any(axis in self.axis_of(cell) for cell, axis in keys):
                # After a gap, a row at no point is a mistyped one only if it is like the others.
                return line.cells.keys() == model.keys() and len(filled) == len(places)
            # "1 | Measured in a coupler" is a numbered note.
            return bool(filled) or is_adjacent or all(is_figure(cell) or is_blank(cell.text) for cell in cells[1:])
        if not figures:
            return is_adjacent and not keys and len(cells) >= len(places) and all(map(_is_meant_as_figure, cells))
        if self.is_numbered_header(line, cells, figures, [], None):
            return False
        if not keys:
            label = self.parse(cells[0]) if not is_figure(cells[0]) else Heading()
            names_point = label.points or set(label.names) & set(self.protocol.axes)
            is_title = names_point and len(figures) < 2 and block.keys
            is_filled = bool(filled) and (2 * len(filled) >= min(len(places), 4) or bool(label.words & _SUMMARY_WORDS))
            return not is_title and is_filled and (is_adjacent or (bool(block.header) and len(filled) == len(places)))
        label = self.parse(keys[0][0])
        is_summary = any(self.parse(cell).words & _SUMMARY_WORDS for cell, _ in keys if not is_figure(cell))
        if is_summary or (label.is_understood and (label.names or label.words & (kind("measurand") | kind("working")))):
            return False
        return is_adjacent and len(filled) >= min(len(places), 2) > 0

    def header_above(self, is_under_title: bool = False) -> list[Line]:
        """The loose lines just above that head columns."""
        header: list[Line] = []
        for item in reversed(self.items[-_MAX_HEADER_ROWS:]):
            if not isinstance(item, Line) or (
                header and item.number < header[0].number - 1 and not self.is_units(header[0])
            ):
                break
            if not (self.is_upper(item, header[0]) if header else self.is_header(item)):
                if not header and len(item.distinct()) == 1 and self.is_title(item) and not is_under_title:
                    return self.header_over_title(item)
                break
            header.insert(0, item)
        return header

    def header_over_title(self, title: Line) -> list[Line]:
        """A section's title may stand between the header and the first figures. It is put before the header."""
        self.items.pop()
        header = self.header_above(is_under_title=True)
        header = header if header and header[-1].number == title.number - 1 and len(header[-1].distinct()) > 1 else []
        self.items.insert(len(self.items) - len(header), title)
        return header

    def is_title(self, line: Line) -> bool:
        heading = self.parse(line.distinct()[0])
        return bool(heading.points or heading.names or len(line.cells) > 2)

    def is_units(self, line: Line) -> bool:
        return all(
            ((h.unit or h.k or h.reference) and not (h.names or h.unknown))
            or is_blank(c.text.strip("()[]"))
            or c.text.strip("()").isdecimal()
            for c in line.distinct()
            for h in [self.parse(c)]
        )

    def is_header(self, line: Line) -> bool:
        cells = line.distinct()[:_WIDEST_LOOK]
        if self.is_detail(cells) and not self.protocol.details:
            return False
        if len(cells) == 1:
            heading = self.parse(cells[0])
            is_wrapped = bool(self.sheet.origin.table) and min(line.cells) > 1 and not heading.points
            is_only_column = not self.protocol.grid_axes and len(line.cells) == 1 and bool(heading.names)
            return (
                is_wrapped
                or (self.is_units(line) and min(line.cells) > 1)
                or (is_only_column and heading.is_understood)
            )
        figures = [cell for cell in cells if is_figure(cell)]
        if figures:
            return self.is_numbered_header(line, cells, figures, [], None) or (
                min(line.cells) > 1 and len(figures) > 1 and all(map(self.axis_of, figures))
            )
        headings = [self.parse(cell) for cell in cells]
        if len(cells) == 2 and any(name in headings[1].points for name in headings[0].names):
            # "Material | steel" is a title.
            return False
        return not self.block or len(cells) > 2 or any(h.names or h.words & _COLUMN_WORDS for h in headings)

    def is_upper(self, line: Line, lower: Line) -> bool:
        cells = line.distinct()[:_WIDEST_LOOK]
        headings = [self.parse(cell) for cell in cells]
        if self.is_detail(cells) and not self.is_units(lower):
            return False
        if any(
            is_figure(cell) and not h.points and not cell.text.isdecimal()
            for cell, h in zip(cells, headings, strict=True)
        ):
            return False
        if any(cell is lower.cells.get(place) for place, cell in line.cells.items()) or (
            self.is_units(lower) and (len(cells) > 1 or len(lower.cells) == 1)
        ):
            return True
        if len(cells) == 1:
            is_indented = min(line.cells) > min(lower.cells)
            return is_indented and (
                bool(self.sheet.origin.table)
                or (headings[0].is_understood and (not headings[0].points or len(line.cells) > 1))
                or all(c.text.isdecimal() for c in lower.distinct())
            )
        if sum(bool(heading.points) for heading in headings) > 1:
            return True
        if any(is_figure(cell) for cell in cells):
            return False
        is_column_words = sum(bool(h.names or h.words & _COLUMN_WORDS) and not h.points for h in headings) > (
            min(line.cells) == min(lower.cells)
        )
        return is_column_words or (bool(self.sheet.origin.table) and len(cells) > 2)

    def turn(self, start: int) -> int:
        """Takes the band of rows under a row of points as a block of columns. Gives the index after it, or 0."""
        lines = self.sheet.lines
        keys, index = list[tuple[Line, str, int]](), start
        while (
            index < len(lines)
            and len(keys) < 4
            and (found := self.key_row(lines[index]))
            and found[0] not in (axis for _, axis, _ in keys)
        ):
            if keys and set(self.parse(lines[index].distinct()[0]).names) & set(self.protocol.quantities):
                break
            keys.append((lines[index], *found))
            index += 1
        if not keys and self.block and self.block.across and self.key_rows:
            keys = [
                (row, self.block.across[row.number], min(line.number for line in self.block.lines))
                for row in self.key_rows
            ]
        if not keys:
            return 0
        first = min(place for _, _, place in keys)
        places = [
            place for place in max((row for row, _, _ in keys), key=lambda row: len(row.cells)).cells if place >= first
        ]
        band = []
        for line in lines[index : index + 2000]:
            filled = sum(
                place in line.cells and (is_figure(line.cells[place]) or is_blank(line.cells[place].text))
                for place in places
            )
            label = next(iter(line.cells.values()))
            is_new_key = (
                label.text in (next(iter(row.cells.values())).text for row, _, _ in keys)
                and bool(self.key_row(line))
                and not set(self.parse(label).names) & set(self.protocol.quantities)
            )
            is_sparse = 2 * filled < len(places) and not self.parse(label).words & _COLUMN_WORDS
            if not filled or is_sparse or is_new_key or len(line.distinct()) < 2:
                break
            band.append(line)
        is_only_keys = not band and index > start and index + 1 < len(lines) and len(lines[index].distinct()) == 1
        if is_only_keys and self.parse(lines[index].distinct()[0]).points and self.is_band([lines[index + 1]], first):
            self.open(Block(self.sheet, [], [Line(first, {})], across={row.number: axis for row, axis, _ in keys}))
            self.items.pop()
            self.key_rows = [row for row, _, _ in keys]
            return index
        if not self.is_band(band, first) or (index > start and self.is_under_header(places)):
            return 0
        columns = transposed([row for row, _, _ in keys] + band)
        last = max(places)
        header = [
            column
            for column in columns
            if column.number < first or (column.number == last + 1 and self.is_units(column))
        ]
        self.open(
            Block(
                self.sheet,
                header,
                [c for c in columns if first <= c.number <= last],
                across={row.number: axis for row, axis, _ in keys},
            )
        )
        self.key_rows = [row for row, _, _ in keys]
        return index + len(band)

    def key_row(self, line: Line) -> tuple[str, int] | None:
        """The axis whose points run along a row, and the place of the first."""
        cells = line.distinct() if len(line.cells) < 20_000 else []
        if len(cells) < 2 or not self.protocol.grid_axes:
            return None
        units = [unit for cell in cells[:3] if not is_figure(cell) and (unit := self.parse(cell).unit)]
        for name, axis in self.protocol.grid_axes.items():
            unit = next((u for u in units if parse_unit(u).kind == axis.parsed_unit.kind), None)
            points = [self.headings.points_of(name, cell, unit)[0] for cell in cells[-8:]]
            if sum(map(bool, points)) < 2:
                continue
            hits = [(cell, own) for cell in cells if (own := self.headings.points_of(name, cell, unit)[0])]
            after = cells[cells.index(hits[0][0]) :]
            is_range = any(len(own) > 1 for _, own in hits)
            has_enough = len({tuple(own) for _, own in hits}) >= (2 if is_range else min(3, len(axis.points)))
            is_header = any(self.parse(cell).words & _COLUMN_WORDS for cell in after if not is_figure(cell))
            if has_enough and len(hits) > 0.7 * len(after) and not is_header:
                before = [cell for cell in cells[: cells.index(hits[0][0])] if is_figure(cell) and cell is not cells[0]]
                return name, (before or [hits[0][0]])[0].column
        return None

    def is_band(self, band: list[Line], first: int) -> bool:
        """Its rows are labelled with what they hold. Rows that are labelled only with points make a plain table."""
        labels = [cell for line in band for place, cell in line.cells.items() if place < first and not is_figure(cell)]
        return any(not h.points or h.names or h.words & _COLUMN_WORDS for h in map(self.parse, labels))

    def is_under_header(self, places: list[int]) -> bool:
        above = self.items[-1] if self.items else None
        if not isinstance(above, Line):
            return False
        headings = [self.parse(above.cells[place]) for place in places if place in above.cells]
        return len({h.tokens for h in headings if set(h.names) & set(self.protocol.quantities) or h.is_uncertainty}) > 1
