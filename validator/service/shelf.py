"""The protocols that a server offers. They are read once, at the start, so no request ever names a path."""

from dataclasses import dataclass
from pathlib import Path

from fastapi import HTTPException, Request

from validator import api
from validator.files.folders import BUNDLED, DiskFolder, read_bytes
from validator.messages.errors import ValidatorError
from validator.messages.wording import quote, suggest
from validator.protocol.lint_file import kind_of
from validator.protocol.loading import open_document
from validator.protocol.model import Protocol


@dataclass(frozen=True)
class Offered:
    name: str
    protocol: Protocol
    source: bytes


def load_shelf(folder: Path | None) -> dict[str, Offered]:
    """A folder of comparisons, a folder of protocol files, or one comparison's own folder."""
    folder = (folder or BUNDLED / "comparisons").resolve()
    if not folder.is_dir():
        raise ValidatorError(f"There is no folder {folder}.")
    own = [folder / name for name in ("protocol.yaml", "protocol.yml") if (folder / name).is_file()]
    loose = [
        p
        for p in folder.glob("*.y*ml")
        if p.is_file() and kind_of(open_document(DiskFolder(folder), p.name)) == "protocol"
    ]
    paths = {path.parent.name: path for path in own[:1] or folder.glob("*/protocol.y*ml")}
    paths |= {} if own else {path.stem: path for path in loose}
    if not paths:
        raise ValidatorError(f"{folder} holds no protocol, and no folder with a protocol.yaml.")
    return {name: Offered(name, api.load_protocol(path), read_bytes(path)) for name, path in sorted(paths.items())}


def offered(name: str, request: Request) -> Offered:
    shelf: dict[str, Offered] = request.app.state.shelf
    if name not in shelf:
        raise HTTPException(404, f"There is no protocol {quote(name)} here. {suggest(name, shelf)}")
    return shelf[name]
