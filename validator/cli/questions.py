"""Answers and maps on the command line, and questions at a terminal."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from validator.cli.console import show
from validator.files.folders import write_atomically
from validator.messages.errors import ValidatorError
from validator.messages.wording import quote

if TYPE_CHECKING:
    from validator import Submission

AnswerOption = Annotated[
    list[str] | None, typer.Option("--answer", metavar="ID=OPTION", help="The answer to a question. May be repeated.")
]
MapOption = Annotated[Path | None, typer.Option("--map", metavar="FILE", help="Read the file by this map.")]
SaveMapOption = Annotated[
    Path | None, typer.Option("--save-map", metavar="FILE", help="Write the map that the file was read by.")
]


def parse_answers(texts: list[str] | None) -> dict[str, str]:
    for text in (text for text in texts or [] if "=" not in text):
        raise ValidatorError(f"The answer {quote(text)} does not say which question it is for. Write ID=OPTION.")
    return {id.strip(): option.strip() for id, _, option in (text.partition("=") for text in texts or [])}


def is_at_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()


def choose(text: str, labels: list[str]) -> int | None:
    """The index of the chosen label. An empty line leaves the question open."""
    show(["", text, *(f"  {number}. {label}" for number, label in enumerate(labels, 1))])
    while True:
        try:
            typed = input(f"Type 1 to {len(labels)}, or nothing to leave it open: ").strip()
        except EOFError:
            return None
        if not typed or typed in map(str, range(1, len(labels) + 1)):
            return int(typed) - 1 if typed else None


def ask(
    submission: "Submission", answers: dict[str, str], check: Callable[[dict[str, str]], "Submission"]
) -> dict[str, str]:
    """The answers, with those typed now. One answer can settle the next question, so the file is checked after each."""
    from validator.messages.findings_text import place

    while submission.questions:
        question = submission.questions[0]
        chosen = choose(
            f"{place(question.location, submission.file)}: {question.text}", [o.label for o in question.options]
        )
        if chosen is None:
            break
        answers = answers | {question.id: question.options[chosen].id}
        submission = check(answers)
    return answers


def require_map_name(path: Path) -> None:
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise ValidatorError(
            f"A map is a YAML file, and {path.name} is not named like one. Use a name that ends in .yaml."
        )


def save_map(submission: "Submission", path: Path) -> None:
    require_map_name(path)
    if submission.map is None:
        show([f"{path} was not written: the file could not be opened."], to_error=True)
    else:
        write_atomically(path, submission.map_text.encode())
