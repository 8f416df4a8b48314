"""Loads a protocol: validates it, lints it, and fetches the limit tables and rule set that it names."""

import re

from validator.files.folders import BUNDLED, DiskFolder, Folder
from validator.messages.wording import closest, quote, suggest
from validator.protocol.document import Document, KeyPath
from validator.protocol.language import ProtocolFile
from validator.protocol.limits import LimitTable, lint_table, read_standard
from validator.protocol.lint import MAX_POINTS, count_points, lint_protocol
from validator.protocol.model import Protocol
from validator.protocol.rule_sets import RULE_SETS, Setting, lint_settings, over_defaults, read_rule_set
from validator.units import factor, parse_unit

_LIMITS = DiskFolder(BUNDLED / "rules" / "limits")


def open_document(folder: Folder, name: str) -> Document:
    return Document(folder.read(name) or b"", folder.label(name))


def load(folder: Folder, name: str) -> Protocol:
    document = open_document(folder, name)
    return document.require(read_protocol(document, folder), "The protocol")


def read_protocol(document: Document, folder: Folder) -> Protocol | None:
    """As much of the protocol as is well formed. Its problems are left in `document`."""
    written = document.validate(ProtocolFile, {"format": "1", "id": "?"})
    if written is None:
        return None
    lint_protocol(document, written)
    if count_points(written) > MAX_POINTS:
        return None
    references = _References(document, folder)
    tables = {}
    for name, quantity in written.quantities.items():
        path = ("quantities", name, "limits")
        if isinstance(quantity.limits, LimitTable):
            lint_table(document, path, quantity.limits)
            tables[name] = quantity.limits
        elif quantity.limits and (table := references.limit_table(path, quantity.limits)):
            tables[name] = table
    settings = over_defaults(references.settings(written.rules))
    protocol = Protocol.model_construct(
        **dict(written), limit_tables=tables, settings=settings, references=references.files
    )
    for name, table in tables.items():
        _lint_fit(document, protocol, name, table)
    return protocol


class _References:
    """Finds a named file beside the protocol, or else among the bundled ones."""

    def __init__(self, document: Document, folder: Folder) -> None:
        self.document, self.folder = document, folder
        self.files: list[str] = []
        self.standards: dict[str, dict[str, LimitTable] | None] = {}

    def open(self, stem: str, bundled: DiskFolder) -> Document | None:
        names = [stem] if stem.endswith((".yaml", ".yml")) else [f"{stem}.yaml", f"{stem}.yml"]
        for folder in (self.folder, bundled):
            for name in names:
                if folder.read(name) is not None:
                    self.files += [name] if folder is self.folder else []
                    return open_document(folder, name)
        return None

    def tables(self, stem: str) -> dict[str, LimitTable] | None:
        if stem not in self.standards:
            source = self.open(stem, _LIMITS)
            standard = read_standard(source) if source else None
            self.document.findings += source.findings if source else []
            self.standards[stem] = standard.tables if standard else {} if source else None
        return self.standards[stem]

    def limit_table(self, path: KeyPath, reference: str) -> LimitTable | None:
        with_suffix = re.fullmatch(r"(.+?\.ya?ml)(?:/(.*))?", reference)
        stem, name = with_suffix.groups("") if with_suffix else reference.partition("/")[::2]
        tables = self.tables(stem)
        if tables is None:
            stems = [file.removesuffix(".yaml") for file in _LIMITS.names()]
            # The standard first: a near name in another standard would be a bad suggestion.
            stems = [meant] if (meant := closest(stem, stems)) else stems
            known = [f"{stem}/{name}" for stem in stems for name in self.tables(stem) or {}]
            message = f"{quote(reference)} is neither a bundled limit table nor in a file beside the protocol."
            self.document.report("unknown-name", path, message, suggest(reference, known))
        elif name in tables or (not name and len(tables) == 1):
            return tables[name or next(iter(tables))]
        elif tables:
            self.document.refer(path, reference, [f"{stem}/{name}" for name in tables], "a limit table")
        return None

    def settings(self, rules: str | dict[str, Setting]) -> dict[str, Setting]:
        if isinstance(rules, dict):
            lint_settings(self.document, ("rules",), rules)
            return rules
        if rules == "default":
            return {}
        source = self.open(rules, DiskFolder(RULE_SETS))
        if source is None:
            known = [name.removesuffix(".yaml") for name in DiskFolder(RULE_SETS).names()]
            self.document.refer(("rules",), rules, known, "a bundled rule set or a file beside the protocol")
            return {}
        settings = read_rule_set(source)
        self.document.findings += source.findings
        return settings


def _lint_fit(document: Document, protocol: Protocol, name: str, table: LimitTable) -> None:
    """A table that does not fit its quantity would judge nothing, or everything wrongly."""
    quantity, path = protocol.quantities[name], ("quantities", name, "limits")

    def misfit(message: str, hint: str) -> None:
        document.report("limits-do-not-fit", path, message, hint)

    unit = parse_unit(table.unit or quantity.unit or "")
    has_nominal = quantity.nominal or document.lost("quantities", name, "nominal")
    if table.relative and unit.kind != "ratio":
        misfit("The table is relative, but its unit is not a fraction.", 'Give the table unit: "%".')
    elif table.relative and quantity.parsed_unit.kind == "level":
        misfit(f'The table is in {table.unit} of the nominal value, but "{name}" is a level.', "Choose a table in dB.")
    elif table.relative and not has_nominal:
        misfit("The limits are relative to a nominal value, and the quantity has none.", 'Add "nominal".')
    elif not table.relative and factor(unit, quantity.parsed_unit) is None:
        message = f'The limit table is in {table.unit}, but "{name}" is in {quantity.unit or "no unit"}.'
        misfit(message, "Choose the table for this quantity, or correct the unit.")
    elif not has_nominal and quantity.range and unit.scale == quantity.parsed_unit.scale:
        low, high = quantity.range
        bounds = [row.bounds for row in table.rows]
        if all((upper is not None and upper < low) or (lower is not None and lower > high) for lower, upper in bounds):
            message = "No plausible value could meet these limits: they apply to a deviation."
            misfit(message, 'Add "nominal" to say what the deviation is from.')
    numeric = [axis_name for axis_name, axis in protocol.axes.items() if axis.is_numeric]
    if document.lost("axes") or (table.by and not document.refer((*path, "by"), table.by, numeric, "a numeric axis")):
        return
    picker = table.by or protocol.frequency_axis
    if picker is None and not any(row.is_everywhere for row in table.rows):
        message = "The table's rows go by frequency, and the protocol does not have exactly one axis of frequency."
        misfit(
            message, 'Add an axis with "unit: Hz" (it may have a single value), or name one under "by" in the table.'
        )
    elif picker and not any(protocol.limit_row(table, {picker: point}) for point in protocol.axes[picker].points):
        misfit(f'The limit table has no row for any point of "{picker}".', "Check the class, and the axis's unit.")
