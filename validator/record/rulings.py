"""Who may revise what: CIPM MRA-G-11, section 8.1, as the published comparisons apply it."""

from validator.record.journal import Journal, Line, Outcome, Overruled, Received

LINES: dict[Line, tuple[Outcome, str]] = {
    "first": ("accepted", "It is the first submission."),
    "form-error": ("returned", "The file has a form error, and may be sent again."),
    "sent-again": ("accepted", "The earlier file had a form error, and this one mends it."),
    "same-results": ("accepted", "It changes no result."),
    "still-measuring": ("accepted", "It was revised while measurements were still under way."),
    "notified": ("accepted", "The laboratory was invited to check its results, and revised them before Draft A."),
    "not-notified": ("refused", "The laboratory was not invited to check its results, and all results are in."),
    "circulated": ("refused", "It came after the results were circulated. It may be shown in an annex."),
    "other-participant": ("refused", "The file says that it is from another laboratory."),
}


def own_versions(journal: Journal, participant: str) -> list[Received]:
    """Another laboratory's file, entered by mistake, is no part of this one's history."""
    return [
        version
        for version in journal.versions(participant)
        if version.line != "other-participant" or journal.ruling(version).outcome == "accepted"
    ]


def deciding_line(
    journal: Journal, participant: str, *, is_valid: bool, changes_results: bool, is_anothers: bool
) -> Line:
    if is_anothers:
        return "other-participant"
    has_results = journal.accepted(participant) is not None
    is_notified = journal.open_notice(participant) is not None
    if has_results and is_valid and not changes_results:
        return "same-results"
    if journal.is_circulated:
        return "circulated"
    # Before the test of form, so that a faulty file followed by a mended one is no way round the rule.
    if has_results and not is_notified and journal.stage != "measuring":
        return "not-notified"
    if not is_valid:
        return "form-error"
    if not has_results:
        return "sent-again" if own_versions(journal, participant) else "first"
    return "notified" if is_notified else "still-measuring"


def ground_of(ruling: Received | Overruled) -> str:
    """Why an outcome stands, for the pilot."""
    return f"The pilot overruled: {ruling.reason}" if isinstance(ruling, Overruled) else LINES[ruling.line][1]
