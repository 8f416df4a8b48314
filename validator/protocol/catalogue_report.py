"""The rules with their default settings, as `validator rules` gives them."""

from typing import Literal

from validator.messages.errors import ValidatorError
from validator.messages.findings import Output
from validator.messages.wording import quote, suggest
from validator.protocol.catalogue import catalogue
from validator.protocol.rule_sets import default_settings


class ThresholdText(Output):
    """One threshold of a rule."""

    name: str
    """Its key in a rule set."""
    default: float
    """Its value in the default rule set."""
    text: str
    """What it means, and why it has that value."""


class RuleText(Output):
    """One rule."""

    name: str
    """Its stable name."""
    kind: str
    """The group that it belongs to."""
    severity: str
    """In the default rule set."""
    fixed: bool
    """Whether it is an error whatever the protocol says."""
    finds: str
    """What it finds."""
    why: str
    """Why that matters."""
    example: str
    """A case that fires it."""
    thresholds: list[ThresholdText]
    """What a rule set may tune."""


class RuleCatalogue(Output):
    """The rules."""

    format: Literal[1] = 1
    """The version of this format."""
    rules: list[RuleText]
    """In the order of the rule reference."""

    def by_kind(self) -> dict[str, list[RuleText]]:
        return {kind: [r for r in self.rules if r.kind == kind] for kind in dict.fromkeys(r.kind for r in self.rules)}


def describe_rules(name: str | None = None) -> RuleCatalogue:
    if name is not None and name not in catalogue():
        raise ValidatorError(f"{quote(name)} is not a rule. {suggest(name, catalogue())}")
    settings = default_settings()
    return RuleCatalogue(
        rules=[
            RuleText(
                **{key: value for key, value in rule._asdict().items() if key != "thresholds"},
                severity=settings[rule.name].severity or "error",
                thresholds=[
                    ThresholdText(name=key, default=settings[rule.name][key], text=t.text)
                    for key, t in rule.thresholds.items()
                ],
            )
            for rule in catalogue().values()
            if name in (None, rule.name)
        ]
    )
