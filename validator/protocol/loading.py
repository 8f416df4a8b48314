"""Loads a protocol: validates it, lints it, and fetches the limit tables and rule set that it names."""

from validator.files.folders import Folder
from validator.protocol.document import Document
from validator.protocol.language import ProtocolFile
from validator.protocol.limits import LimitTable, lint_table
from validator.protocol.lint import MAX_POINTS, count_points, lint_protocol
from validator.protocol.lint_limits import lint_fit
from validator.protocol.lint_text import lint_text
from validator.protocol.model import Protocol
from validator.protocol.references import References
from validator.protocol.rule_sets import over_defaults
from validator.protocol.slips import protocol_slip


def open_document(folder: Folder, name: str) -> Document:
    return Document(folder.read(name) or b"", folder.label(name))


def load(folder: Folder, name: str) -> Protocol:
    document = open_document(folder, name)
    return document.require(read_protocol(document, folder), "The protocol")


def read_protocol(document: Document, folder: Folder) -> Protocol | None:
    """As much of the protocol as is well formed. Its problems are left in `document`."""
    written = document.validate(ProtocolFile, {"format": "1", "id": "?"}, protocol_slip)
    if written is None:
        return None
    lint_protocol(document, written)
    if count_points(written) > MAX_POINTS:
        return None
    references = References(document, folder)
    tables = {}
    for name, quantity in written.quantities.items():
        path = ("quantities", name, "limits")
        if isinstance(quantity.limits, LimitTable):
            lint_table(document, path, quantity.limits)
            tables[name] = quantity.limits
        elif quantity.limits and (table := references.limit_table(path, quantity.limits, quantity.unit or "")):
            tables[name] = table
    settings = over_defaults(references.settings(written.rules))
    protocol = Protocol.model_construct(
        **dict(written), limit_tables=tables, settings=settings, references=references.files
    )
    for name, table in tables.items():
        lint_fit(document, protocol, name, table)
    lint_text(document, protocol)
    return protocol
