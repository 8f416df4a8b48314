"""Validates a YAML file against a model, and says in the author's words what is wrong and on which line."""

import re
import typing
from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from validator.messages.errors import ValidatorError
from validator.messages.findings import Finding, Location, Severity, has_errors, in_file
from validator.messages.wording import closest, count, quote, suggest
from validator.protocol.yaml_tree import Node, parse

Model = TypeVar("Model", bound=BaseModel)
KeyPath = tuple[str | int, ...]

MAX_PROBLEMS = 300

_SHAPES: dict[type, str] = {dict: "a mapping", list: "a list"}
_EXPECTED = {
    "float": ("a number", "Write it with a decimal point and no unit."),
    "finite": ("a finite number", "Write an ordinary number."),
    "int": ("a whole number", "Write digits alone."),
    "bool": ("true or false", "Write true or false."),
    "string": ("text", "Write one value after the colon; put it in quotes if it holds brackets or a colon."),
    "list": ("a list", "Write it as [first, second]."),
    "dict": ("a mapping", 'Write "key: value" lines, indented under it.'),
    "model": ("a mapping", 'Write "key: value" lines, indented under it.'),
    "date": ("a date", "Write it as 2026-04-03."),
}


class Document:
    """One YAML file being read, and the problems found in it."""

    def __init__(self, content: bytes, file: str) -> None:
        self.file = file
        self.root, findings = parse(content)
        self.findings = [in_file(finding, file) for finding in findings]
        self._removed: list[KeyPath] = []

    def validate(self, model: type[Model], stand_ins: dict[str, str] | None = None) -> Model | None:
        """The model of all that is well formed.

        A faulty part is reported and taken out, and a misspelt key is read as its likely spelling, so that
        the caller can still check the rest in the same pass. `stand_ins` fill required top-level keys.
        """
        while self.root is not None:
            try:
                return model.model_validate(self.root.plain())
            except ValidationError as failure:
                errors = failure.errors(include_url=False)
            if len(errors) + len(self.findings) > MAX_PROBLEMS:
                self._give_up(model, errors)
                return None
            unknown = [error for error in errors if error["type"] == "extra_forbidden"]
            for error in unknown:
                self._unknown_key(model, error)
            if unknown:
                continue
            for error in errors:
                self._explain(error)
            # From the last, so that taking out a list item does not move the others.
            for error in reversed(errors):
                if not self._take_out(error, stand_ins or {}):
                    return None
        return None

    def _give_up(self, model: type[BaseModel], errors: list[ErrorDetails]) -> None:
        """So many problems mean that this is not the file that was meant."""
        for error in errors[:MAX_PROBLEMS]:
            if error["type"] == "extra_forbidden":
                self._unknown_key(model, error)
            else:
                self._explain(error)
        message, hint = (
            f"The file has more than {MAX_PROBLEMS} problems; not all are listed.",
            "Check that it is the right file.",
        )
        self._add("too-large", self._place(()), message, hint)

    def report(
        self, rule: str, path: KeyPath, message: str, hint: str, *, at_key: bool = False, severity: Severity = "error"
    ) -> None:
        """Record a problem, unless it merely follows from a part that was taken out."""
        if any(removed[: len(path)] == path for removed in self._removed):
            return
        self._add(rule, self._place(path, at_key), message, hint, severity)

    def lost(self, *path: str | int) -> bool:
        """Whether this part, or a part of it, was taken out as faulty."""
        return any(removed[: len(path)] == path or path[: len(removed)] == removed for removed in self._removed)

    def refer(self, path: KeyPath, name: str, known: Collection[str], what: str, *, at_key: bool = False) -> bool:
        """Whether a name refers to something; if not, that is reported."""
        if name in known:
            return True
        choices = list(islice(known, 1000))
        if len(self.findings) < MAX_PROBLEMS and not any(removed[-1:] == (name,) for removed in self._removed):
            self._add(
                "unknown-name", self._place(path, at_key), f"{quote(name)} is not {what}.", suggest(name, choices)
            )
        return False

    def sorted_findings(self) -> list[Finding]:
        def order(finding: Finding) -> tuple[bool, str, int, int]:
            place = finding.location
            return place.file != self.file, place.file or "", place.row or 0, place.column or 0

        return sorted({finding.model_dump_json(): finding for finding in self.findings}.values(), key=order)

    def require(self, parsed: Model | None, what: str) -> Model:
        if parsed is None or has_errors(self.findings):
            findings = self.sorted_findings()
            raise ValidatorError(f"{what} cannot be used: {self.file} has {count(len(findings), 'problem')}.", findings)
        return parsed

    def _add(self, rule: str, node: Node, message: str, hint: str, severity: Severity = "error") -> None:
        location = Location(file=self.file, row=node.line, column=node.column)
        self.findings.append(Finding(rule=rule, severity=severity, message=message, hint=hint, location=location))

    def _walk(self, path: KeyPath) -> list[tuple[Node, str | int, Node]]:
        """Each parent, step and child along a path. Steps that only the model has are passed over."""
        steps, node = [], self.root
        for step in path:
            if node is not None and (child := node.child(step)) is not None:
                steps.append((node, step, child))
                node = child
        return steps

    def _place(self, path: KeyPath, at_key: bool = False) -> Node:
        if not (steps := self._walk(path)):
            return self.root or Node(None, 1, 1)
        parent, step, node = steps[-1]
        return parent.keys.get(str(step), node) if at_key or not isinstance(node.value, str) else node

    def _unknown_key(self, model: type[BaseModel], error: ErrorDetails) -> None:
        parent, step, _ = self._walk(error["loc"])[-1]
        key, entries = str(step), typing.cast(dict[str, Node], parent.value)
        known = _keys_at(model, error["loc"][:-1])
        hint = suggest(key, known)
        if entries[key].value is None and key.isdigit():
            hint = "If this is part of a number, write it with a decimal point."
        elif entries[key].value is None and ":" in key:
            hint = "Put a space after the colon."
        self._add("unknown-key", parent.keys[key], f"{quote(key)} is not a key that can stand here.", hint)
        value = entries.pop(key)
        if (meant := closest(key, known)) and meant not in entries:
            entries[meant], parent.keys[meant] = value, parent.keys[key]

    def _explain(self, error: ErrorDetails) -> None:
        path = tuple(step for step in error["loc"] if not str(step).startswith(("<", "[")))
        name = next((f'"{step}"' for step in reversed(path) if isinstance(step, str)), "The file")
        if error["type"] == "missing":
            if not self.lost(*path):
                self._add("missing-key", self._place(path[:-1]), f"The key {name} is missing.", f"Add {name} here.")
            return
        if any(removed[: len(path)] == path for removed in self._removed):
            return
        message, hint = _describe(error, name)
        self._add("invalid-value", self._place(path, at_key=error["loc"][-1:] == ("[key]",)), message, hint)

    def _take_out(self, error: ErrorDetails, stand_ins: dict[str, str]) -> bool:
        path = error["loc"]
        if error["type"] == "missing":
            if len(path) == 1 and path[0] in stand_ins and self.root and isinstance(self.root.value, dict):
                self.root.value[str(path[0])] = Node(stand_ins[str(path[0])], 1, 1)
                return True
            path = path[:-1]
        steps = self._walk(path)
        walked = tuple(step for _, step, _ in steps)
        if not steps:
            return bool(path) and self.lost(path[0])
        if any(removed[: len(walked) + 1] == path[: len(walked) + 1] != walked for removed in self._removed):
            return True
        parent, step, node = steps[-1]
        if isinstance(parent.value, dict):
            del parent.value[str(step)]
        elif isinstance(parent.value, list):
            parent.value[:] = [item for item in parent.value if item is not node]
        self._removed.append(walked)
        return True


def _describe(error: ErrorDetails, name: str) -> tuple[str, str]:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    shown = quote(given) if isinstance(given, str) else _SHAPES.get(type(given), "empty")
    if name == '"format"':
        return f"The format is {shown}; this version reads format 1.", 'Write "format: 1", or upgrade the product.'
    if kind == "literal_error":
        return f"{name} cannot be {shown}.", suggest(str(given), re.findall(r"'([^']*)'", context["expected"]))
    if kind == "value_error":
        return f"{name} {context['error']}.", "Correct the value."
    if kind == "shape":
        return f"{name} is {shown}, but must be {error['msg']}.", "Correct the value."
    if kind == "too_long":
        return f"{name} has {context['actual_length']} entries; the limit is {context['max_length']}.", "Give fewer."
    if kind in ("too_short", "string_too_short"):
        return f"{name} has too few entries." if given else f"{name} is empty.", "Fill it in, or remove the key."
    if kind.split("_")[0] in _EXPECTED:
        expected, hint = _EXPECTED[kind.split("_")[0]]
        return f"{name} is {shown}, but must be {expected}.", hint
    demand = error["msg"].split("should ", 1)[-1]
    return f"{name} is {shown}, but must {demand}.", "Correct the value."


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    models = [model]
    for step in path:
        fields = [field for m in models for name, field in m.model_fields.items() if (field.alias or name) == step]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return [field.alias or name for m in models for name, field in m.model_fields.items()]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)
