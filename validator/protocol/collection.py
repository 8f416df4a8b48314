"""Finds the protocols in a folder."""

from pathlib import Path

from validator.files.folders import BUNDLED, DiskFolder, PathLike
from validator.messages.errors import ValidatorError
from validator.protocol.lint_file import kind_of
from validator.protocol.loading import open_document


def protocols_in(source: PathLike | None) -> dict[str, Path]:
    """A folder of comparisons, a folder of protocol files, or one comparison's own folder."""
    folder = Path(source or BUNDLED / "comparisons").resolve()
    if not folder.is_dir():
        raise ValidatorError(f"There is no folder {folder}.")
    for name in (name for name in ("protocol.yaml", "protocol.yml") if (folder / name).is_file()):
        return {folder.name: folder / name}
    paths = {path.parent.name: path for path in folder.glob("*/protocol.y*ml")}
    for path in folder.glob("*.y*ml"):
        if path.is_file() and kind_of(open_document(DiskFolder(folder), path.name)) == "protocol":
            paths[path.stem] = path
    if not paths:
        raise ValidatorError(f"{folder} holds no protocol, and no folder with a protocol.yaml.")
    return dict(sorted(paths.items()))
