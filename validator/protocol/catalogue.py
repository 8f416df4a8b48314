"""The rules' own text, from which `validator rules` and the rule reference are made."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from validator.protocol.yaml_tree import parse


class Threshold(NamedTuple):
    text: str
    least: float
    most: float


class Rule(NamedTuple):
    name: str
    kind: str
    finds: str
    why: str
    example: str
    fixed: bool
    """It stays an error whatever the protocol says, because going on would lose or misread a number."""
    thresholds: dict[str, Threshold]


@cache
def catalogue() -> dict[str, Rule]:
    root, _ = parse(Path(__file__).with_name("catalogue.yaml").read_bytes())
    assert root is not None
    return {
        name: Rule(
            name,
            kind,
            entry["finds"],
            entry["why"],
            entry["example"],
            "fixed" in entry,
            {
                key: Threshold(threshold["text"], *map(float, threshold["range"]))
                for key, threshold in entry.get("thresholds", {}).items()
            },
        )
        for kind, rules in root.plain().items()
        for name, entry in rules.items()
    }
