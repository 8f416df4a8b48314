"""Commands that keep the pilot's record."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from validator.cli import questions
from validator.cli.console import (
    ComparisonArgument,
    Format,
    FormatOption,
    finish,
    show,
    show_json,
)
from validator.cli.participant import BudgetOption
from validator.cli.questions import AnswerOption, MapOption, SaveMapOption
from validator.errors import ValidatorError
from validator.folders import locate
from validator.wording import quote, squash, suggest

if TYPE_CHECKING:
    from validator.checks.outcome import Submission


class Overrule(StrEnum):
    accept = "accept"
    refuse = "refuse"


ParticipantOption = Annotated[str, typer.Option("--participant", metavar="ID", help="The participant.")]


def receive(
    comparison: ComparisonArgument,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The submission, as it came.")],
    participant: ParticipantOption,
    budget: BudgetOption = None,
    answer: AnswerOption = None,
    map: MapOption = None,
    save_map: SaveMapOption = None,
    overrule: Annotated[
        Overrule | None, typer.Option(help="Set the outcome yourself, also for a file already received.")
    ] = None,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why you overrule. It goes on record and in the report.")
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Check a submission, put it on record, and write a reply."""
    from validator import api
    from validator.record import actions
    from validator.reporting.read_back import remark_lines
    from validator.reporting.record_text import receipt_text

    protocol = api.load_protocol(comparison)
    participant, answers = actions.participant_in(protocol, participant), questions.parse_answers(answer)

    def check(answers: dict[str, str]) -> "Submission":
        return next(api.each_checked(protocol, [file], participant, budget or [], answers, map))

    if format == Format.text and questions.is_at_terminal():
        answers = questions.ask(check(answers), answers, check)
    if save_map:
        questions.save_map(check(answers), save_map)
    [source] = api.sources_of(protocol, [file], participant, budget or [], answers, map)
    receipt = actions.receive(
        protocol,
        locate(comparison)[0],
        source,
        None if overrule is None else "accepted" if overrule == Overrule.accept else "refused",
        reason,
    )
    if format == Format.json:
        show_json(receipt)
    else:
        show([*receipt_text(protocol, receipt), *remark_lines(receipt.submission)])
    finish(has_errors=receipt.outcome != "accepted")


def notify(
    comparison: ComparisonArgument,
    participant: ParticipantOption,
    points: Annotated[bool, typer.Option("--points", help="Name the points that screen finds discrepant.")] = False,
) -> None:
    """Invite a participant to check for numerical errors."""
    from validator import api
    from validator.comparison.screen import discrepant_subjects
    from validator.record import actions

    opened = api.open_comparison(comparison)
    name = actions.participant_in(opened.protocol, participant)
    letter = actions.notify(
        opened.protocol, locate(comparison)[0], name, discrepant_subjects(opened, name) if points else []
    )
    show([f"{name} is on record as notified, and may revise once before Draft A.", f"  Invitation to send: {letter}"])


def stage(
    comparison: ComparisonArgument,
    to: Annotated[
        str | None, typer.Argument(metavar="[STAGE]", help="measuring, results-in, draft-a, draft-b or final.")
    ] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why, if you move back.")] = None,
) -> None:
    """Move the comparison to a stage, or show its stage."""
    from validator import api
    from validator.record import actions
    from validator.record.journal import STAGES, read_journal

    protocol, folder = api.load_protocol(comparison), locate(comparison)[0]
    if to is not None:
        target = next((name for name in STAGES if squash(name) == squash(to)), None)
        if target is None:
            raise ValidatorError(f"{quote(to)} is not a stage. {suggest(to, STAGES)}")
        actions.move_to(folder, target, reason)
    show([f"{protocol.id}: stage {read_journal(folder).stage}"])


def status(comparison: ComparisonArgument, format: FormatOption = Format.text) -> None:
    """Show who has sent what, and what is owed next."""
    from validator import api
    from validator.findings import has_errors
    from validator.reporting.record_text import status_text

    standing = api.open_comparison(comparison).status()
    if format == Format.json:
        show_json(standing)
    else:
        show(status_text(standing))
    finish(has_errors=has_errors(standing.findings))
