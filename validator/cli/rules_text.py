"""The rule catalogue in a terminal."""

from typing import TYPE_CHECKING

from validator import RuleCatalogue
from validator.messages.wording import figure

if TYPE_CHECKING:
    from validator.protocol.catalogue_report import RuleText


def severity_of(rule: "RuleText") -> str:
    return "always an error" if rule.fixed else rule.severity


def rules_lines(rules: RuleCatalogue) -> list[str]:
    if len(rules.rules) == 1:
        [rule] = rules.rules
        lines = [
            f"{rule.name} ({severity_of(rule)})",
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
