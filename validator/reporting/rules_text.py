"""The rule catalogue, for the terminal, as JSON and as the rule reference."""

from typing import Literal

from validator.errors import ValidatorError
from validator.findings import Output
from validator.protocol.catalogue import catalogue
from validator.protocol.rule_sets import default_settings
from validator.wording import figure, quote, suggest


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


def _severity(rule: RuleText) -> str:
    return "always an error" if rule.fixed else rule.severity


def rules_lines(rules: RuleCatalogue) -> list[str]:
    if len(rules.rules) == 1:
        [rule] = rules.rules
        lines = [
            f"{rule.name} ({_severity(rule)})",
            f"  Finds: {rule.finds}",
            f"  Why: {rule.why}",
            f"  Example: {rule.example}",
        ]
        return lines + [f"  {t.name} = {figure(t.default)}: {t.text}" for t in rule.thresholds]
    lines = []
    for kind, group in rules.by_kind().items():
        lines += [
            kind,
            *(line for rule in group for line in (f"  {rule.name} ({rule.severity})", f"    {rule.finds}")),
            "",
        ]
    return [*lines, 'For more on one: "validator rules RULE".']


def rules_markdown() -> str:
    lines = [
        "# Rules",
        "",
        "<!-- Made by `make generated` from validator/protocol/catalogue.yaml. -->",
        "",
        (
            "An error sends a file back; a warning or a note does not. "
            "The severities and thresholds below are the defaults,"
        ),
        "which a protocol can [change](protocol.md#rules). `validator rules RULE` prints the same text.",
    ]
    for kind, group in describe_rules().by_kind().items():
        lines += ["", f"## {kind}"]
        for rule in group:
            lines += [
                "",
                f"### {rule.name}",
                "",
                f"*{_severity(rule).capitalize()}.* {rule.finds} {rule.why}",
                "",
                f"Example: {rule.example}",
            ]
            lines += (
                ["", *(f"- `{t.name}: {figure(t.default)}`. {t.text}" for t in rule.thresholds)]
                if rule.thresholds
                else []
            )
    return "\n".join(lines) + "\n"
