"""The record on disk. Files are written first and the journal last, so a kill leaves at worst an unlisted file."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path, PurePath

from validator.errors import ValidatorError
from validator.folders import BUNDLED, DiskFolder, Folder, write_atomically
from validator.record.journal import JOURNAL, Journal, StoredFile, read_journal

_LOCK_SECONDS = 60
_GIT_FILES = {
    # git would otherwise change line ends on Windows, and with them the hashes.
    ".gitattributes": b"received/** -text\n",
    ".gitignore": b".lock\n.writing-*\n",
}


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_stored(folder: Folder, stored: StoredFile) -> bytes | None:
    """The file, unless it is gone or its hash has changed."""
    content = folder.read(stored.path)
    return content if content is not None and sha256(content) == stored.sha256 else None


class Store:
    """A record that this process alone may write."""

    def __init__(self, folder: DiskFolder) -> None:
        self.folder = folder
        self.journal = read_journal(folder)

    def keep(self, participant: str, version: int, name: str, content: bytes) -> StoredFile:
        digest = sha256(content)
        safe = re.sub(r"[^\w.+ -]", "_", name)[-80:].strip(". ")
        # The hash in the name means that a different file can never take this one's place.
        path = f"record/received/{participant}/{version}-{digest[:12]}-{safe}"
        write_atomically(self.folder.path / path, content)
        return StoredFile(name=name, path=path, sha256=digest)

    def letter(self, participant: str, kind: str, text: str) -> Path:
        folder = self.folder.path / "record" / "letters"
        path = next(p for n in count(1) if not (p := folder / f"{participant}-{kind}-{n}.txt").exists())
        write_atomically(path, text.encode())
        return path

    def commit(self, journal: Journal) -> None:
        write_atomically(self.folder.path / JOURNAL, (journal.model_dump_json(indent=2) + "\n").encode())
        self.journal = journal


@contextmanager
def locked(folder: DiskFolder) -> Iterator[Store]:
    """The lock is the operating system's, so it ends with its process, however that ends."""
    from filelock import FileLock, Timeout

    if folder.path.resolve().is_relative_to((BUNDLED / "comparisons").resolve()):
        like = PurePath(folder.path.resolve()).name
        raise ValidatorError(
            f'A bundled comparison keeps no record. Start your own with "validator init FOLDER --like {like}".'
        )
    record = folder.path / "record"
    try:
        record.mkdir(exist_ok=True)
        lock = FileLock(record / ".lock").acquire(timeout=_LOCK_SECONDS)
    except Timeout:
        raise ValidatorError(
            f"Another command has been writing {record} for a minute. Try again when it ends."
        ) from None
    except OSError as error:
        raise ValidatorError(f"{record} cannot be written: {error.strerror}.") from None
    with lock:
        for name, content in _GIT_FILES.items():
            if not (record / name).exists():
                write_atomically(record / name, content)
        yield Store(folder)
