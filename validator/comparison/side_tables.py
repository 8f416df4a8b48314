"""The pilot's own tables, read and validated by the same code as submissions."""

from validator.checks.run import read
from validator.checks.validity import table_findings
from validator.findings import Finding, in_file
from validator.protocol.axes import Axis
from validator.protocol.language import Quantity
from validator.protocol.model import Protocol
from validator.protocol.rule_sets import default_settings
from validator.reading.records import Record
from validator.reading.submission import Reader


def read_side_table(
    protocol: Protocol, axes: dict[str, Axis], quantities: dict[str, Quantity], content: bytes, file: str
) -> tuple[list[Record], list[Finding]]:
    """The records that have no fault, and the findings about the rest."""
    layout = protocol.varied(axes=axes, quantities=quantities, details={}, limit_tables={}, settings=default_settings())
    reading = read(Reader(layout), content)
    findings = layout.graded(reading.findings + table_findings(layout, [reading])[0])
    faulty = [finding.point for finding in findings if finding.severity == "error"]
    records = [
        record
        for record in reading.records
        if record.key is not None
        and record.point not in faulty
        and not any(e.is_unreadable for e in record.entries.values())
    ]
    return records, [in_file(finding, file) for finding in findings]
