"""A checked submission in a terminal: the verdict first, then the findings."""

from collections import Counter

from validator.checks.outcome import Submission
from validator.findings_text import finding_block, tally
from validator.wording import count


def conformance_summary(submission: Submission) -> str:
    outcomes = Counter(
        "fail"
        if "fail" in (c.acceptance, c.uncertainty)
        else "pass"
        if "pass" in (c.acceptance, c.uncertainty)
        else "none"
        for c in submission.conformance
    )
    words = {"pass": "within the limits", "fail": "not", "none": "with no limit"}
    if not outcomes["pass"]:
        words["fail"] = "outside the limits"
    return ", ".join(f"{outcomes[kind]} {text}" for kind, text in words.items() if outcomes[kind])


def submission_text(submission: Submission, *, strict: bool = False, every: bool = False) -> list[str]:
    verdict = "accepted" if submission.accepted else "not accepted"
    if strict and submission.accepted and any(finding.severity == "warning" for finding in submission.findings):
        verdict = "valid, but fails --strict"
    conformance = conformance_summary(submission)
    lines: list[str] = [f"{submission.file}: {verdict} ({tally(submission.findings)})"]
    lines.append(f"  {count(len(submission.results), 'result')} read" + (f": {conformance}." if conformance else "."))
    return [*lines, *finding_block(submission.findings, submission.file, every=every)]
