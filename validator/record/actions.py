"""What the pilot does to the record: receives a file, invites a check, moves to a stage."""

from dataclasses import replace
from pathlib import PurePosixPath
from typing import Literal

from validator.checks.outcome import Submission
from validator.checks.run import Source, check_sources
from validator.errors import ValidatorError
from validator.findings import Output, Point
from validator.folders import DiskFolder, is_file_name
from validator.protocol.model import Protocol
from validator.reading.map_file import map_text
from validator.record import letters
from validator.record.journal import STAGES, Journal, Line, Notified, Outcome, Overruled, Received, Stage, Staged
from validator.record.rulings import LINES, deciding_line, ground_of
from validator.record.sources import loose_submissions, stored_source
from validator.record.store import Store, locked, now, sha256
from validator.wording import quote, suggest


class Change(Output):
    """One result that a revision changes, adds or removes."""

    quantity: str
    """The quantity's name in the protocol."""
    point: Point
    """Each axis with the protocol's value or label."""
    old_value: float | None
    """Null for a result that is added."""
    new_value: float | None
    """Null for a result that is removed."""
    old_U: float | None
    """The expanded uncertainty before."""
    new_U: float | None
    """The expanded uncertainty after."""


class Receipt(Output):
    """What came of receiving a file. For the pilot; the participant gets the reply."""

    format: Literal[1] = 1
    """The version of this format."""
    participant: str
    """Who sent it."""
    version: int
    """Its number among that participant's submissions."""
    outcome: Outcome
    """accepted: it now counts. returned: it has a form error. refused: it may not replace the results."""
    line: Line
    """Which rule on revisions decided, before any overruling."""
    ground: str
    """That rule in words, or the pilot's reason for overruling it."""
    already_received: bool
    """It is the same file as that version, and nothing new was stored."""
    same_as: list[str]
    """Other participants from whom the very same file is on record."""
    stored: str
    """Where the original is kept."""
    reply: str | None
    """Where the reply is."""
    changes: list[Change]
    """How its results differ from those that counted before."""
    submission: Submission
    """Its check."""


def participant_in(protocol: Protocol, name: str) -> str:
    if listed := protocol.identify(name):
        return listed
    if protocol.participants or not is_file_name(name):
        raise ValidatorError(
            f"{quote(name)} is not a participant of {protocol.id}. {suggest(name, protocol.participants)}"
        )
    return name


def receive(
    protocol: Protocol, folder: DiskFolder, source: Source, overrule: Outcome | None = None, reason: str | None = None
) -> Receipt:
    if bool(overrule) != bool(reason and reason.strip()):
        raise ValidatorError("Overruling needs both an outcome and a reason: give --overrule and --reason together.")
    participant = participant_in(protocol, source.participant or "")
    source = replace(source, participant=participant)
    submission = _check(protocol, source)
    with locked(folder) as store:
        journal = _adopt_loose_file(store, protocol, participant, unless=source.content)
        before = journal.accepted(participant) or next(reversed(journal.versions(participant)), None)
        earlier = stored_source(folder, before) if before else None
        changes = _changes(_check(protocol, earlier), submission) if earlier else []
        line = deciding_line(
            journal, participant, is_valid=submission.accepted, changes_results=bool(changes) or not earlier
        )
        version = _already_received(journal, source, _map_file(submission), line, is_overruled=bool(overrule))
        is_new = version is None
        if version is None:
            version = _keep(store, journal, source, submission, line)
            journal = journal.plus(version)
        elif stored_source(folder, version) is None:
            # The stored copy was lost or altered, and here is the original.
            for name, content in [(version.file.name, source.content), *source.budgets]:
                store.keep(participant, version.version, name, content)
            if version.map and (map := _map_file(submission)):
                store.keep(participant, version.version, version.map.name, map)
        if overrule and reason:
            entry = Overruled(
                time=now(), participant=participant, version=version.version, outcome=overrule, reason=reason
            )
            journal = journal.plus(entry)
        ruling = journal.ruling(version)
        ground = None if isinstance(ruling, Overruled) else LINES[version.line][1]
        reply = None
        if is_new or overrule:
            reply = store.letter(participant, "reply", letters.reply(protocol, submission, ruling.outcome, ground))
        store.commit(journal)
    twins = [p for p in journal.senders if any(v.file.sha256 == version.file.sha256 for v in journal.versions(p))]
    return Receipt(
        participant=participant,
        version=version.version,
        outcome=ruling.outcome,
        line=version.line,
        ground=ground_of(ruling),
        already_received=not is_new,
        same_as=[name for name in twins if name != participant],
        stored=str(folder.path / version.file.path),
        reply=str(reply) if reply else None,
        changes=changes,
        submission=submission,
    )


def _check(protocol: Protocol, source: Source) -> Submission:
    return next(check_sources(protocol, [source]))


def _map_file(submission: Submission) -> bytes | None:
    return map_text(submission.map).encode() if submission.map else None


def _already_received(
    journal: Journal, source: Source, map: bytes | None, line: Line, is_overruled: bool
) -> Received | None:
    """The same bytes are a new version only if they would now take the place of other results."""
    participant, hashes = source.participant or "", [sha256(content) for _, content in source.budgets]
    for version in reversed(journal.versions(participant)):
        if version.map and map and version.map.sha256 != sha256(map):
            continue
        if version.file.sha256 == sha256(source.content) and hashes in ([], [b.sha256 for b in version.budgets]):
            is_settled = is_overruled or (
                isinstance(journal.ruling(version), Overruled) and journal.ruling(version).outcome != "accepted"
            )
            if is_settled or version is journal.accepted(participant) or LINES[line][0] != "accepted":
                return version
    return None


def _keep(store: Store, journal: Journal, source: Source, submission: Submission, line: Line) -> Received:
    participant = source.participant or ""
    number = len(journal.versions(participant)) + 1
    file, *budgets = (
        store.keep(participant, number, *entry) for entry in [(source.name, source.content), *source.budgets]
    )
    map = _map_file(submission)
    return Received(
        time=now(),
        participant=participant,
        version=number,
        file=file,
        budgets=budgets,
        map=store.keep(participant, number, "map.yaml", map) if map else None,
        outcome=LINES[line][0],
        line=line,
    )


def _adopt_loose_file(store: Store, protocol: Protocol, participant: str, unless: bytes | None = None) -> Journal:
    """A file put under submissions/ before there was a record is that participant's first version."""
    journal = store.journal
    loose = [s for s in loose_submissions(protocol, store.folder) if s.participant == participant]
    if journal.versions(participant) or len(loose) != 1 or (loose[0].content == unless and not journal.is_circulated):
        return journal
    source = replace(loose[0], name=PurePosixPath(loose[0].name).name)
    submission = _check(protocol, source)
    return journal.plus(_keep(store, journal, source, submission, "first" if submission.accepted else "form-error"))


def _changes(before: Submission, after: Submission) -> list[Change]:
    old, new = ({(r.quantity, *r.point.values()): r for r in submission.results} for submission in (before, after))
    changes = []
    for key, result in (old | new).items():
        was, now_is = old.get(key), new.get(key)
        if not (was and now_is and (was.value, was.U) == (now_is.value, now_is.U)):
            changes.append(
                Change(
                    quantity=result.quantity,
                    point=result.point,
                    old_value=was.value if was else None,
                    new_value=now_is.value if now_is else None,
                    old_U=was.U if was else None,
                    new_U=now_is.U if now_is else None,
                )
            )
    return changes


def notify(protocol: Protocol, folder: DiskFolder, name: str, points: list[str]) -> str:
    """Records the invitation, and returns where its letter is."""
    participant = participant_in(protocol, name)
    with locked(folder) as store:
        journal = _adopt_loose_file(store, protocol, participant)
        if journal.is_circulated:
            raise ValidatorError(
                "The results have been circulated, so a revision would no longer be blind. No invitation was written."
            )
        if journal.accepted(participant) is None:
            raise ValidatorError(
                f'{participant} has no accepted submission to check. Record one with "validator receive".'
            )
        letter = store.letter(participant, "invitation", letters.invitation(protocol, participant, points))
        store.commit(journal.plus(Notified(time=now(), participant=participant, points=points)))
    return str(letter)


def move_to(folder: DiskFolder, stage: Stage, reason: str | None = None) -> None:
    with locked(folder) as store:
        current = store.journal.stage
        if STAGES.index(stage) < STAGES.index(current) and not (reason and reason.strip()):
            raise ValidatorError(
                f"The comparison is at {current}. Going back reopens revisions, so it needs a --reason."
            )
        if stage != current:
            store.commit(store.journal.plus(Staged(time=now(), stage=stage, reason=reason)))
