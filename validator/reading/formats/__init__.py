"""Recognises a file's format by its content, and reads it into sheets."""

import io
import re
import zipfile
from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.folders import MAX_FILE_BYTES
from validator.reading.formats.text import read_text
from validator.reading.grid import Sheet, UnreadableError, too_large

if TYPE_CHECKING:
    from validator.protocol.model import Protocol

MAX_UNPACKED_BYTES = 200_000_000

_USE_TEMPLATE = 'Enter the results in the reporting template ("validator template") and send it as .xlsx or .csv.'
_DOCUMENTS = {b"%PDF": "a PDF", b"{\\rtf": "a Word document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}


def read_sheets(content: bytes, protocol: "Protocol | None" = None) -> list[Sheet]:
    """Raises UnreadableError."""
    if len(content) > MAX_FILE_BYTES:
        raise too_large("is larger than 20 MB")
    for signature, what in _DOCUMENTS.items():
        if content[:64].lstrip().startswith(signature):
            raise _not_a_table(what)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(content)
    if re.match(
        rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<(?:\?xml|!|html|table|\S*Certificate)",
        content[:400].replace(b"\0", b""),
    ):
        from validator.reading.formats.dcc import read_certificate

        return read_certificate(content, protocol)
    return [read_text(content, _words(protocol) if protocol else ())]


def _words(protocol: "Protocol") -> Iterable[str]:
    for name, entry in protocol.named.items():
        yield from (*protocol.spellings(name), entry.unit or "")
    for axis in protocol.axes.values():
        yield from axis.labels or []


def _not_a_table(what: str) -> UnreadableError:
    return UnreadableError(f"The file is {what}, from which numbers cannot be read safely.", _USE_TEMPLATE)


def _read_workbook(content: bytes) -> list[Sheet]:
    try:
        return _read_package(content) if content.startswith(b"PK") else _read_compound_file(content)
    except UnreadableError:
        raise
    except Exception as error:
        # zipfile, zlib, expat and xlrd each have their own ways of failing on damaged bytes.
        hint = "Open it in your spreadsheet program, save it again as .xlsx, and send that."
        raise UnreadableError("The workbook is damaged or incomplete.", hint) from error


def _read_package(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large("unpacks to more than 200 MB")
        names = package.namelist()
        if "content.xml" in names and "mimetype" in names:
            from validator.reading.formats.ods import read_ods
            from validator.reading.formats.workbook import read_part

            if b"spreadsheet" not in read_part(package, "mimetype"):
                raise _not_a_table("a text document or presentation")
            return read_ods(package)
        if workbook := next((name for name in names if re.fullmatch(r"xl/workbook\d*\.xml", name)), None):
            from validator.reading.formats.xlsx import read_xlsx

            return read_xlsx(package, workbook)
    if any(name.startswith("word/") for name in names):
        raise _not_a_table("a Word document")
    hint = "Unpack it, or save the workbook as .xlsx, and send the results file itself."
    raise UnreadableError("The file is an archive, or a workbook of another kind than .xlsx, .xls or .ods.", hint)


def _read_compound_file(content: bytes) -> list[Sheet]:
    from validator.reading.formats.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise UnreadableError("The workbook is protected by a password.", "Save it without one, and send it again.")
    if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
        raise _not_a_table("a Word document")
    return read_xls(content)
