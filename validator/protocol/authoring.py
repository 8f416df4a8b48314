"""For a protocol's author: starts a folder, and lints any of its files."""

import json
import re
from pathlib import Path, PurePosixPath

from validator.files.folders import BUNDLED, Folder, locate, write_atomically
from validator.messages.errors import ValidatorError
from validator.messages.findings import Finding
from validator.protocol.decisions import decisions_file, read_decisions
from validator.protocol.document import Document
from validator.protocol.limits import read_standard
from validator.protocol.loading import open_document, read_protocol
from validator.protocol.model import Protocol
from validator.protocol.rule_sets import read_rule_set
from validator.protocol.vocabulary_file import VocabularyFile

STARTER = Path(__file__).with_name("starter.yaml")
_DECISIONS = """\
# What the pilot decides after the results come in, each with its reason. Confidential.
format: 1
decisions:
#  - action: withdraw    # or exclude, keep, waive
{scope}#    reason: "Withdrawn at the laboratory's request, before Draft A."
"""


def _first_decisions(like: str | None) -> str:
    """The example names what the new protocol has, so that it holds as soon as it is uncommented."""
    folder, file = locate(like or STARTER)
    protocol = read_protocol(open_document(folder, file), folder)
    if protocol is None:
        return _DECISIONS.format(scope="")
    axes = [(name, axis.points[0]) for name, axis in protocol.grid_axes.items() if axis.points]
    scope = {
        "participants": list(protocol.participants)[-1:],
        "quantity": protocol.evaluated_quantities[0],
        "where": dict(axes[:1]),
    }
    lines = [
        f"#    {key}: {json.dumps(own, ensure_ascii=False)}    # default: all\n" for key, own in scope.items() if own
    ]
    return _DECISIONS.format(scope="".join(lines))


def start(folder: Path, like: str | None = None) -> list[Path]:
    """Writes a new comparison's files, and returns them. Only a protocol is copied from `like`, never results."""
    if (folder / "protocol.yaml").exists():
        raise ValidatorError(
            f"{folder / 'protocol.yaml'} exists already, and was left as it is. Choose another folder."
        )
    text = STARTER.read_bytes()
    if like:
        source, name = locate(like)
        text = re.sub(rb"# yaml-language-server:.*\n", b"", source.read(name) or b"")
    files = {
        "protocol.yaml": b"# yaml-language-server: $schema=.schemas/protocol.json\n"
        + text.removeprefix(b"\xef\xbb\xbf"),
        "decisions.yaml": b"# yaml-language-server: $schema=.schemas/decisions.json\n"
        + _first_decisions(like).encode(),
        "submissions/.gitkeep": b"",
        **{
            f".schemas/{name}": (BUNDLED / "schemas" / name).read_bytes()
            for name in ("protocol.json", "decisions.json")
        },
    }
    for name, content in files.items():
        if not (folder / name).exists():
            write_atomically(folder / name, content)
    return [folder / "protocol.yaml", folder / "decisions.yaml"]


def kind_of(document: Document) -> str:
    """Which format a file is in, by its keys, or else by its name."""
    keys = set(document.root.value) if document.root and isinstance(document.root.value, dict) else set()
    if keys & {"quantities", "axes", "id"}:
        return "protocol"
    tables = document.root.value.get("tables") if document.root and isinstance(document.root.value, dict) else None
    if keys & {"answers", "statements", "budgets"} or (
        tables and isinstance(tables.value, list) and "standard" not in keys
    ):
        return "map"
    marks = {
        "decisions": {"decisions"},
        "vocabulary": {"words"},
        "limits": {"tables", "standard"},
        "budget": {"components", "template", "sound_power"},
        "rule-set": {"rules"},
    }
    by_name = "decisions" if PurePosixPath(document.file.replace("\\", "/")).stem == "decisions" else "protocol"
    return next((kind for kind, own in marks.items() if keys & own), by_name)


def lint_document(document: Document, folder: Folder) -> list[Finding]:
    """A protocol is linted with the files that it names, and with the decisions beside it."""
    match kind_of(document):
        case "limits":
            read_standard(document)
        case "vocabulary":
            document.validate(VocabularyFile)
        case "rule-set":
            read_rule_set(document)
        case "decisions":
            beside = open_document(folder, "protocol.yaml")
            _lint_decisions(document, beside, read_protocol(beside, folder))
        case _:
            protocol = read_protocol(document, folder)
            if name := decisions_file(folder):
                decisions = open_document(folder, name)
                _lint_decisions(decisions, document, protocol)
                document.findings += decisions.findings
    return document.sorted_findings()


def _lint_decisions(document: Document, beside: Document, protocol: Protocol | None) -> None:
    # Names cannot be looked up in a protocol that has lost a part to its own errors.
    is_whole = not beside.lost("axes") and not beside.lost("participants")
    read_decisions(document, protocol if is_whole else None)
