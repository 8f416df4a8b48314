"""Writes the files that are made from the code: `make generated`. A test keeps them current."""

from pathlib import Path

from validator.reporting.rules_text import rules_markdown
from validator.reporting.schemas import SCHEMA_NAMES, json_schema

ROOT = Path(__file__).parent.parent


def generated():
    return {f"schemas/{name}.json": json_schema(name) for name in SCHEMA_NAMES} | {"docs/rules.md": rules_markdown()}


if __name__ == "__main__":
    for name, text in generated().items():
        (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
