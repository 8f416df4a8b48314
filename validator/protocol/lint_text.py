"""Text that loads, but hardly as its author meant. These are warnings, so that a comparison under way still opens."""

import re
from collections.abc import Iterator
from itertools import pairwise

from validator.messages.wording import quote
from validator.protocol.document import Document
from validator.protocol.language import ProtocolFile
from validator.protocol.model_keys import keys_at
from validator.protocol.slips import items_of
from validator.protocol.typography import plain, typeset, unquoted
from validator.protocol.yaml_text import flow, write_as
from validator.protocol.yaml_tree import Node
from validator.units import parse_unit

# Prose may be typeset, and headings are matched whatever their punctuation.
_FREE_TEXT = {"title", "description", "remark", "name", "source", "linked_to", "aliases", "uncertainty_aliases"}
_LISTS = {"labels", "participants", "aliases", "uncertainty_aliases"}


def lint_text(document: Document, protocol: ProtocolFile) -> None:
    if document.root is None:
        return
    nominals = [quantity.nominal for quantity in protocol.quantities.values()]
    for name, axis in protocol.axes.items():
        steps = document.root.walk(("axes", name, "values"))
        if axis.values and not axis.unit and len(steps) == 3 and name not in nominals:
            _lint_serial_numbers(document, steps[-1].node, is_artefact=axis.role == "artefact")
    for name, entry in {**protocol.details, **protocol.axes, **protocol.quantities}.items():
        if entry.unit in ("C", "F") and "temp" in f"{name} {entry.title}".casefold():
            section = next(own for own in ("quantities", "axes", "details") if name in getattr(protocol, own))
            message = f"{entry.unit} is the {'coulomb' if entry.unit == 'C' else 'farad'}, and no temperature."
            document.warn(document.root.walk((section, name, "unit"))[-1].node, message, write_as(f"°{entry.unit}"))
    for section in ("quantities", "participants"):
        _lint_empty_entries(document, section, document.root.child(section))
    for key, node in _entries(document.root, ""):
        if key in _LISTS:
            _lint_list(document, key, node)
        if isinstance(node.value, str):
            _lint_typeset(document, key, node, node.value)


def _entries(node: Node, key: str) -> Iterator[tuple[str, Node]]:
    """Every value with the key that it stands under, and every key."""
    yield key, node
    if isinstance(node.value, list):
        for item in node.value:
            yield from _entries(item, key) if item.keys else [(f"{key}/", item)]
    for name, child in node.value.items() if isinstance(node.value, dict) else ():
        yield "", node.keys[name]
        yield from _entries(child, name)


def _lint_serial_numbers(document: Document, values: Node, *, is_artefact: bool) -> None:
    items = values.value if isinstance(values.value, list) else []
    texts = [str(item.value) for item in items]
    padded = next((item for item in items if re.fullmatch(r"0\d+", str(item.value))), None)
    if padded or is_artefact or all(re.fullmatch(r"\d{4,}[1-9]", text) for text in texts):
        message = 'Under "values" these are read as numbers'
        message += (
            f", so {padded.value} becomes {str(padded.value).lstrip('0') or 0}."
            if padded
            else ", so a file's rounding of one would pass for it."
        )
        lead = 'If they are measured, give the axis a unit. Serial numbers go under "labels".'
        document.warn(padded or items[0], message, write_as(f"labels: {flow(texts)}", lead))


def _lint_empty_entries(document: Document, section: str, entries: Node | None) -> None:
    """With no value, a key that is indented too little makes an entry of its own."""
    for above, name in pairwise(entries.keys) if entries else ():
        entry = entries and entries.child(name)
        if entries and entry and entry.value is None and name in keys_at(ProtocolFile, (section, name)):
            hint = f"If it belongs under {quote(above)}, indent it further and give it a value."
            document.warn(entries.keys[name], f"{quote(name)} is read as one of the {section}.", hint)


def _lint_list(document: Document, key: str, node: Node) -> None:
    only = node.value[0] if isinstance(node.value, list) and len(node.value) == 1 else node
    if isinstance(only.value, str) and not only.is_flow and re.search(r"; |, |^- .* - ", plain(only.value)):
        hint = write_as(
            f"{key}: {flow(items_of(only.value))}", "If it is one, put it in quotes. Several need commas and brackets."
        )
        document.warn(only, f"{quote(only.value)} is one entry to YAML.", hint)


def _lint_typeset(document: Document, key: str, node: Node, text: str) -> None:
    if key.removesuffix("/") in _FREE_TEXT:
        if not node.is_flow and unquoted(text) != text and not re.search("[“”«»]", unquoted(text)):
            message = (
                f"The curly quotes around {quote(unquoted(text))} are no quotes to YAML, and become part of the text."
            )
            document.warn(node, message, write_as(flow(unquoted(text))))
    elif odd := typeset(text):
        # A unit's exponent is understood with any minus sign.
        if not (key == "unit" and parse_unit(text).known and not typeset(re.sub("[−–]", "", text))):
            message = f"{quote(text)} has {odd}, which becomes part of it. What others type will differ."
            document.warn(node, message, write_as(flow(plain(text))))
    elif " " in text and _had_no_break_space(document, node, text):
        message = f"{quote(text)} has {typeset(chr(0xA0))}. It is read as a plain one here, but not by other programs."
        document.warn(node, message, write_as(flow(text)))


def _had_no_break_space(document: Document, node: Node, text: str) -> bool:
    line = "".join(document.lines[node.line - 1 : node.line])
    return "\xa0" in line[node.column - 1 : node.column - 1 + len(text)]
