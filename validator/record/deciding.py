"""Adds a decision to decisions.yaml, and leaves the pilot's own text and comments as they are."""

import re
import textwrap
from collections.abc import Mapping
from typing import Any

import yaml

from validator.files.decoding import decode
from validator.files.folders import write_atomically
from validator.messages.errors import ValidatorError
from validator.messages.findings import has_errors
from validator.protocol.decisions import Decision, decisions_file, load_decisions, read_decisions
from validator.protocol.document import Document
from validator.protocol.model import Protocol
from validator.record.store import Store

_EMPTY_LIST = re.compile(r"(?m)^decisions: *\[ *\]")


def add_decision(store: Store, protocol: Protocol, entry: Mapping[str, Any]) -> Decision:
    folder = store.folder
    name, before = decisions_file(folder) or "decisions.yaml", load_decisions(folder, protocol)
    item = yaml.safe_dump([_plain(entry)], allow_unicode=True, sort_keys=False, default_flow_style=False, width=110)
    alone = Document(f"format: 1\ndecisions:\n{item}".encode(), "the decision")
    [decision] = alone.require(read_decisions(alone, protocol), "The decision").decisions
    old = decode(folder.read(name) or b"format: 1\n")
    text = _EMPTY_LIST.sub("decisions:", old.replace("\r\n", "\n")).rstrip("\n") + "\n"
    text += "" if re.search(r"(?m)^decisions:", text) else "decisions:\n"
    first = re.search(r"(?m)^( *)-\s", text)
    text += textwrap.indent(item, first[1] if first else "  ")
    after = read_decisions(whole := Document(text.encode(), name), protocol)
    if after is None or has_errors(whole.findings) or after.decisions != [*before, decision]:
        raise ValidatorError(
            f"{folder.label(name)} is laid out so that a decision cannot be added at its end, and was left as it is. "
            'Make "decisions:" its last key, with each decision under a dash of its own.'
        )
    write_atomically(folder.path / name, text.replace("\n", "\r\n" if "\r\n" in old else "\n").encode())
    return decision


def _plain(value: Any) -> Any:
    """What YAML can write, from whatever sequences and numbers a program holds."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return [_plain(item) for item in value]
    return value if type(value) in (bool, int, float, str) else str(value)
