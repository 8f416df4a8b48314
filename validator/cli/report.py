"""The command that writes reports."""

import re
from pathlib import Path
from typing import Annotated

import typer

from validator.cli.console import ComparisonArgument, explain, show
from validator.files.folders import write_atomically
from validator.messages.errors import NotEvaluatedError, ValidatorError

_FORMATS = {".docx": "docx", ".html": "html", ".htm": "html", ".xlsx": "xlsx", ".zip": "csv"}


def _own_file(output: Path, participant: str, taken: dict[Path, bytes]) -> Path:
    """Two identifiers may come to the same name, above all where case does not count."""
    stem = f"{output.stem}-" + re.sub(r"[^\w.+-]", "_", participant)
    while any(path.stem.casefold() == stem.casefold() for path in taken):
        stem += "_"
    return output.with_name(stem + output.suffix)


def report(
    comparison: ComparisonArgument,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="The file to write: .docx, .html, .xlsx, or .zip for CSV."),
    ],
    pairwise: Annotated[
        bool | None,
        typer.Option(help="Include the pairwise tables. By default they are left out of a large comparison."),
    ] = None,
    decimal_comma: Annotated[bool, typer.Option("--decimal-comma", help="Write 0,25 for 0.25.")] = False,
    participant: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Write this participant's report of a proficiency test, the others coded."),
    ] = None,
    each_participant: Annotated[
        bool, typer.Option("--each-participant", help="Write that for each, with its identifier in the file's name.")
    ] = False,
) -> None:
    """Write Draft A, or the participants' reports of a proficiency test."""
    from rich.console import Console
    from rich.progress import Progress

    from validator import api
    from validator.reporting.prose import CODES
    from validator.reporting.report import write_coded_reports, write_report

    if (format := _FORMATS.get(output.suffix.lower())) is None:
        raise ValidatorError(
            f"A report is .docx, .html or .xlsx, or a .zip of CSV tables, and {output.name} is none of them. "
            "For a PDF, save it from Word."
        )
    if participant is not None and each_participant:
        raise ValidatorError("Give --participant or --each-participant, and not both.")
    console, files, notes = Console(stderr=True), dict[Path, bytes](), list[str]()
    try:
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("Writing the report", total=None)

            def progress(done: int, total: int) -> None:
                bar.update(task, completed=done, total=total)

            opened = api.open_comparison(comparison)
            if participant is None and not each_participant:
                files[output], notes = write_report(opened, format, pairwise, progress, decimal_comma)
            else:
                for name, content in write_coded_reports(opened, participant, format, progress, decimal_comma):
                    files[_own_file(output, name, files) if each_participant else output] = content
                if opened.folder.read(CODES) is not None:
                    notes = [f"The codes are in {opened.folder.label(CODES)}. Keep that file, and show it to no one."]
    except NotEvaluatedError as error:
        explain(error)
        raise typer.Exit(1) from None
    for path, content in files.items():
        write_atomically(path, content)
    show(f"Wrote {path}." for path in files)
    show(notes, to_error=True)
