"""Checks and evaluates interlaboratory comparisons against a YAML protocol.

The public API is what this module exports, and `validator.evaluation`. The rest may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from validator.api import (
        adopt,
        check,
        combine_budget,
        decide,
        evaluate,
        lint,
        load_protocol,
        notify,
        receive,
        report,
        reread,
        screen,
        stage,
        status,
        table_schema,
        template,
    )
    from validator.budgets.outcome import BudgetReport
    from validator.checks.outcome import CheckReport
    from validator.comparison.outcome import EvaluationReport, ScreenReport
    from validator.messages.errors import ValidatorError
    from validator.messages.findings import Finding, LintReport
    from validator.protocol.model import Protocol
    from validator.record.receiving import Receipt
    from validator.record.rereading import Rereading
    from validator.record.status import Status

__all__ = [
    "BudgetReport",
    "CheckReport",
    "EvaluationReport",
    "Finding",
    "LintReport",
    "Protocol",
    "Receipt",
    "Rereading",
    "ScreenReport",
    "Status",
    "ValidatorError",
    "adopt",
    "check",
    "combine_budget",
    "decide",
    "evaluate",
    "lint",
    "load_protocol",
    "notify",
    "receive",
    "report",
    "reread",
    "screen",
    "stage",
    "status",
    "table_schema",
    "template",
]

# Imported on first use, so that `validator.evaluation` and `--help` load nothing that they do not need.
_HOMES = {
    "BudgetReport": "budgets.outcome",
    "CheckReport": "checks.outcome",
    "EvaluationReport": "comparison.outcome",
    "Finding": "messages.findings",
    "LintReport": "messages.findings",
    "Protocol": "protocol.model",
    "Receipt": "record.receiving",
    "Rereading": "record.rereading",
    "ScreenReport": "comparison.outcome",
    "Status": "record.status",
    "ValidatorError": "messages.errors",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("comparison-validator")
        if name not in __all__:
            raise AttributeError(f"module 'validator' has no attribute {name!r}")
        return getattr(import_module(f"validator.{_HOMES.get(name, 'api')}"), name)
