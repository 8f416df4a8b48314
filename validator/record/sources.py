"""Which file counts for each participant: the record's accepted version, or else the one under submissions/."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from validator.checks.run import Source
from validator.findings import Finding, Location
from validator.folders import Folder
from validator.protocol.model import Protocol
from validator.record.journal import Journal, Received
from validator.record.store import read_stored, sha256
from validator.wording import quote, suggest

_NOT_SUBMISSIONS = re.compile(r"(?i)readme(\.\w+)?|.*\.md|.*\.map\.yaml")


def map_name(name: str) -> str:
    """A file's map stands beside it: LAB-A.map.yaml for LAB-A.xlsx."""
    return str(PurePosixPath(name).with_suffix(".map.yaml"))


def is_budget_name(name: str) -> bool:
    return bool(re.search(r"(?i).[-_. ]budget", PurePosixPath(name).stem))


def budget_names(protocol: Protocol, stem: str, beside: list[str], in_budgets: list[str]) -> list[str]:
    """Of the files beside a submission and in a budgets folder, those that are this submission's budgets."""

    def is_owned_by(owner: str, name: str) -> bool:
        return bool(re.match(rf"(?i){re.escape(owner)}(?:[-_. ]|$)", PurePosixPath(name).stem))

    # LAB-B-94dB.csv is no budget of a participant called LAB.
    longer = [name for name in protocol.participants if len(name) > len(stem) and is_owned_by(stem, name + ".")]
    own_beside = [name for name in beside if re.match(rf"(?i){re.escape(stem)}[-_. ]+budget", PurePosixPath(name).name)]
    own = [
        name for name in in_budgets if is_owned_by(stem, name) and not any(is_owned_by(other, name) for other in longer)
    ]
    return own_beside + own if protocol.budget else []


def loose_submissions(protocol: Protocol, folder: Folder) -> list[Source]:
    sources, names = [], folder.names("submissions")
    for name in names:
        path = PurePosixPath(name)
        if not is_budget_name(name) and not _NOT_SUBMISSIONS.fullmatch(path.name):
            budgets = budget_names(protocol, path.stem, names, folder.names("budgets"))
            contents = [(PurePosixPath(budget).name, folder.read(budget) or b"") for budget in budgets]
            participant, map = protocol.identify(path.stem) or path.stem, folder.read(map_name(name))
            sources.append(Source(name, folder.read(name) or b"", participant, contents, map=map))
    return sources


def stored_source(folder: Folder, version: Received) -> Source | None:
    """None if any of its files is gone or changed."""
    content, *budgets = (read_stored(folder, stored) for stored in (version.file, *version.budgets))
    map = read_stored(folder, version.map) if version.map else None
    if content is None or None in budgets or (version.map and map is None):
        return None
    named = [(stored.name, budget or b"") for stored, budget in zip(version.budgets, budgets, strict=True)]
    return Source(version.file.name, content, version.participant, named, map=map)


def current_sources(protocol: Protocol, folder: Folder, journal: Journal) -> tuple[list[Source], list[Finding]]:
    sources: dict[str, Source] = {}
    findings = []

    def report(rule: str, participant: str | None, file: str, message: str, hint: str) -> None:
        findings.append(
            Finding(rule=rule, message=message, hint=hint, participant=participant, location=Location(file=file))
        )

    for participant in journal.senders:
        if not (version := journal.accepted(participant)):
            continue
        if source := stored_source(folder, version):
            sources[participant] = replace(source, name=version.file.path)
        else:
            files = (version.file, *version.budgets, version.map)
            path = next(file.path for file in files if file and read_stored(folder, file) is None)
            message = f"The stored file of {participant} is missing, or no longer has the hash that it came with."
            report(
                "stored-file-changed",
                participant,
                path,
                message,
                "Restore it from git or a backup, or receive the original again.",
            )
    for source in loose_submissions(protocol, folder):
        participant = source.participant or ""
        if participant in journal.senders:
            if all(sha256(source.content) != version.file.sha256 for version in journal.versions(participant)):
                message = f"The record has other versions from {participant}, so this file is not used."
                report(
                    "unrecorded-file",
                    participant,
                    source.name,
                    message,
                    'Enter it with "validator receive", or remove it.',
                )
        elif participant in sources:
            message = f"{participant} also has {sources[participant].name}, so it is not known which counts."
            report("unassigned-file", participant, source.name, message, "Keep one file for each participant.")
        else:
            sources[participant] = source
    for participant, source in sources.items():
        if protocol.participants and participant not in protocol.participants:
            hint = (
                f"Name the file after its participant, or move it away. {suggest(participant, protocol.participants)}"
            )
            report(
                "unassigned-file",
                None,
                source.name,
                f"{quote(participant)} is not a participant in the protocol.",
                hint,
            )
    return [sources[name] for name in protocol.participants or sorted(sources) if name in sources], findings
