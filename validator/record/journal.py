"""record/record.json: everything that happened, in order. Entries are only ever added."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import ConfigDict, Field, ValidationError

from validator.errors import ValidatorError
from validator.findings import Output
from validator.folders import Folder

JOURNAL = "record/record.json"

Stage = Literal["measuring", "results-in", "draft-a", "draft-b", "final"]
Outcome = Literal["accepted", "returned", "refused"]
Line = Literal[
    "first", "form-error", "sent-again", "same-results", "still-measuring", "notified", "not-notified", "circulated"
]
STAGES: tuple[Stage, ...] = ("measuring", "results-in", "draft-a", "draft-b", "final")


class _Entry(Output):
    model_config = ConfigDict(extra="forbid")

    time: datetime
    """When it was recorded, in UTC."""


class StoredFile(Output):
    """A file as it came."""

    name: str
    """The name that it came with."""
    path: str
    """Where it is kept, from the comparison's folder."""
    sha256: str
    """The hash of its bytes."""


class Received(_Entry):
    """A submission came."""

    event: Literal["received"] = "received"
    """The kind of entry."""
    participant: str
    """Who sent it."""
    version: int
    """Its number among that participant's submissions, from 1."""
    file: StoredFile
    """The submission."""
    budgets: list[StoredFile] = []
    """The budget files that came with it."""
    map: StoredFile | None = None
    """The map that it was read by, with the answers given."""
    outcome: Outcome
    """What the rules on revisions made of it."""
    line: Line
    """Which of those rules decided."""


class Overruled(_Entry):
    """The pilot set an outcome aside."""

    event: Literal["overruled"] = "overruled"
    """The kind of entry."""
    participant: str
    """Whose submission."""
    version: int
    """Which one."""
    outcome: Outcome
    """The outcome that now stands."""
    reason: str
    """Why."""


class Notified(_Entry):
    """A participant was invited to check for numerical errors."""

    event: Literal["notified"] = "notified"
    """The kind of entry."""
    participant: str
    """Who."""
    points: list[str] = []
    """The results that the invitation named, if any."""


class Staged(_Entry):
    """The comparison moved to a stage."""

    event: Literal["stage"] = "stage"
    """The kind of entry."""
    stage: Stage
    """The new stage."""
    reason: str | None = None
    """Why, where it moved back."""


Event = Received | Overruled | Notified | Staged


class Journal(Output):
    """The pilot's record of a comparison."""

    model_config = ConfigDict(extra="forbid")

    format: Literal[1] = 1
    """The version of this format."""
    events: list[Annotated[Event, Field(discriminator="event")]] = []
    """What happened, oldest first."""

    def plus(self, event: Event) -> "Journal":
        return Journal(events=[*self.events, event])

    @property
    def stage(self) -> Stage:
        return next((event.stage for event in reversed(self.events) if isinstance(event, Staged)), "measuring")

    @property
    def is_circulated(self) -> bool:
        return STAGES.index(self.stage) >= STAGES.index("draft-a")

    @property
    def senders(self) -> list[str]:
        return list(dict.fromkeys(event.participant for event in self.events if isinstance(event, Received)))

    def versions(self, participant: str) -> list[Received]:
        return [e for e in self.events if isinstance(e, Received) and e.participant == participant]

    def _rulings(self, participant: str) -> list[Received | Overruled]:
        return [e for e in self.events if isinstance(e, Received | Overruled) and e.participant == participant]

    def ruling(self, version: Received) -> Received | Overruled:
        """The last word on a version."""
        return [e for e in self._rulings(version.participant) if e.version == version.version][-1]

    def accepted(self, participant: str) -> Received | None:
        """The version that counts: the one accepted last, unless that was overruled."""
        versions = {version.version: version for version in self.versions(participant)}
        for event in reversed(self._rulings(participant)):
            if (
                event.outcome == "accepted"
                and event.version in versions
                and self.ruling(versions[event.version]) is event
            ):
                return versions[event.version]
        return None

    def open_notice(self, participant: str) -> Notified | None:
        """An invitation allows one revision."""
        notice = None
        for event in self.events:
            if isinstance(event, Notified) and event.participant == participant:
                notice = event
            elif isinstance(event, Received) and event.participant == participant and event.line != "same-results":
                notice = None if self.ruling(event).outcome == "accepted" else notice
        return notice


def read_journal(folder: Folder) -> Journal:
    content = folder.read(JOURNAL)
    try:
        return Journal() if content is None else Journal.model_validate_json(content.removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as failure:
        error = failure.errors()[0]
        if error["loc"] == ("format",):
            raise ValidatorError(
                f"{folder.label(JOURNAL)} was written by a later version. Upgrade to read it."
            ) from None
        where = "/".join(map(str, error["loc"])) or "its text"
        message = f"{folder.label(JOURNAL)} is damaged at {where}: {error['msg']}. Restore it from git or a backup."
        raise ValidatorError(message) from None
