"""The rule catalogue, for the terminal, as JSON and as the rule reference."""

from validator.messages.wording import figure
from validator.protocol.catalogue_report import RuleCatalogue, RuleText, describe_rules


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
        "<!-- Made by `make generated` from each rule's file, validator/*/rules/*.py. -->",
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
