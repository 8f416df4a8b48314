"""What every part of the product reports: a finding, and the place it points to."""

from typing import Literal

from pydantic import ConfigDict, Field

from validator.messages.described import Described

Severity = Literal["error", "warning", "note"]
Coordinate = int | float | str
Point = dict[str, Coordinate]


class Output(Described):
    """Base of everything that is written as JSON."""

    model_config = ConfigDict(frozen=True, defer_build=True, json_schema_serialization_defaults_required=True)


class Location(Output):
    """A cell of a table, a paragraph, or a line and column of a YAML or XML file."""

    file: str | None = None
    """The file, where it is not the submission itself."""
    sheet: str | None = None
    """The workbook's sheet."""
    page: int | None = None
    """The page of a PDF, or of a Word document that records its page breaks."""
    table: int | None = None
    """The table of a Word, PDF or HTML document, counted from 1 through the whole document."""
    paragraph: int | None = None
    """The paragraph of such a document, counted likewise. Empty ones do not count."""
    row: int | None = None
    """The row or line, counted from 1."""
    column: int | None = None
    """The column, counted from 1."""


class Finding(Output):
    """One thing that a rule found."""

    rule: str
    """The rule's stable name."""
    severity: Severity = "error"
    """An error sends the file back; a warning or note does not."""
    message: str
    """What was found, and what the protocol wants."""
    hint: str
    """What to do."""
    quantity: str | None = None
    """The quantity concerned."""
    point: Point | None = None
    """The point concerned: each axis with the protocol's value or label."""
    location: Location = Field(default=Location())
    """Where to look."""
    participant: str | None = None
    """Whose result it is, in the pilot's commands."""


class LintReport(Output):
    """The problems of a protocol and the files that go with it."""

    format: Literal[1] = 1
    """The version of this format."""
    findings: list[Finding]
    """Every problem, in the order of the file."""


def has_errors(findings: list[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


def in_file(finding: Finding, file: str) -> Finding:
    """The finding with its file named, unless it names one already."""
    if finding.location.file:
        return finding
    return finding.model_copy(update={"location": finding.location.model_copy(update={"file": file})})
