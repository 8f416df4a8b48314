"""Deciding, and decisions.yaml as a pilot writes it."""

import re
from datetime import date

import pytest

import validator
from tests.support import CLEAN, K1, S2, SMALL, found, rules, write_folder

TITLED = (
    SMALL.replace("[A, B, C, D]", "{A: {name: First Laboratory}, B: , C: }")
    .replace("frequency: {", "frequency: {title: nominal frequency, aliases: [f], ")
    .replace("level: {", "level: {title: sound pressure level, aliases: [Lp], ")
)


@pytest.fixture
def three(pilot):
    pilot.start({"protocol.yaml": TITLED}).receive("A", CLEAN)
    pilot.receive("B", CLEAN.replace("94.0", "94.1"))
    pilot.receive("C", CLEAN.replace("0.05", "0.08"))
    return pilot


def excluded(pilot):
    return [r.excluded for r in validator.evaluate(pilot.folder).reference]


def test_the_pilots_actions_in_python(pilot):
    folder = pilot.start().folder
    receipts = validator.receive(folder, *((f"{name}.csv", CLEAN.encode()) for name in "ABC"))
    assert [(r.participant, r.outcome) for r in receipts] == [(name, "accepted") for name in "ABC"]
    assert (validator.stage(folder), validator.stage(folder, "results-in")) == ("measuring", "results-in")
    assert "check them for numerical errors" in validator.notify(folder, "b").read_text()
    validator.decide(folder, "withdraw", participants=["D"], reason="It did not measure.")
    states = [s.state for s in validator.status(folder).participants]
    assert states == ["accepted", "notified", "accepted", "withdrawn"]
    with pytest.raises(validator.ValidatorError, match="kept on disk"):
        validator.stage({"protocol.yaml": SMALL.encode()}, "final")


@pytest.mark.parametrize(
    "text",
    [
        "# Mine.\nformat: 1\ndecisions: []\n# The end.",
        "# Mine.\r\nformat: 1\r\ndecisions:\r\n- {action: keep, reason: Kept.}\r\n",
        "# Mine.\nformat: 1\ndecisions:\n    - action: keep\n      reason: Kept.\n",
        "# Mine.\nformat: 1\n",
    ],
)
def test_a_decision_is_added_and_the_pilots_own_text_stays(three, text):
    write_folder(three.folder, {"decisions.yaml": text})
    reason = "Microphone #3: dropped, 'twice'."
    options = ["--participant", "B", "--where", "frequency=250", "--where", "frequency=1000", "--reason", reason]
    assert three.do("decide", "exclude", *options).status == 0
    assert excluded(three) == [["B"], [], ["B"]]
    assert (three.folder / "decisions.yaml").read_text().startswith("# Mine.")
    assert "Microphone #3: dropped" in validator.report(three.folder).decode()


def test_each_key_of_a_decision_can_be_given(three):
    decided = [
        validator.decide(three.folder, "correct-drift", dates={"A": date(2026, 4, 3)}, reason="Drift."),
        validator.decide(three.folder, "add-uncertainty", u=0.02, where={"frequency": {"above": 250}}, reason="Loose."),
        validator.decide(three.folder, "withdraw", participants="B", publish=False, reason="Asked."),
    ]
    assert (decided[0].dates, decided[1].u, decided[2].publish) == ({"A": date(2026, 4, 3)}, "0.02", False)
    assert validator.lint(three.folder).findings == []


@pytest.mark.parametrize(
    "arguments",
    [["drop"], ["waive"], ["keep", "--quantity", "mass"], ["keep", "--participant", "Z"], ["keep", "--where", "250"]],
)
def test_a_faulty_decision_writes_nothing(three, arguments):
    assert three.do("decide", *arguments, "--reason", "Why.").status == 2
    assert not (three.folder / "decisions.yaml").exists()


def test_a_file_that_cannot_be_added_to_is_left_alone(three):
    text = "decisions: [{action: keep, reason: Kept.}]\nformat: 1\n"
    write_folder(three.folder, {"decisions.yaml": text})
    assert "left as it is" in three.do("decide", "keep", "--reason", "Why.").err
    assert (three.folder / "decisions.yaml").read_text() == text


def test_a_withdrawn_laboratory_does_not_count(three):
    validator.decide(three.folder, "withdraw", participants=["B"], reason="Asked.")
    assert (three.counting("A"), three.counting("B")) == ([1], [])
    assert three.do("status").out.count("and counts") == 2
    assert validator.report(three.folder).decode().count("accepted, used") == 2


@pytest.mark.parametrize(
    ("reason", "is_cut"),
    [
        ("Microphone #3 was dropped.", True),
        ("Microphone # 3 was dropped.", True),
        ("É, then on\n      microphone #3.", True),
        ('"Microphone #3 was dropped."', False),
        ("Dropped.  # ask the laboratory", False),
        (">\n      Microphone #3 was dropped.", False),
    ],
)
def test_a_reason_that_yaml_cuts_short_is_told(three, reason, is_cut):
    write_folder(three.folder, {"decisions.yaml": f"format: 1\ndecisions:\n  - action: keep\n    reason: {reason}\n"})
    for outcome in (validator.lint(three.folder), validator.status(three.folder), validator.evaluate(three.folder)):
        assert [(f.severity, f.location.row) for f in found(outcome, "cut-at-comment")] == [("warning", 4)] * is_cut


@pytest.mark.parametrize("like", [[], ["--like", S2], ["--like", K1], ["--like", "synthetic-sound-power"]])
@pytest.mark.parametrize("mark", ["#", "# "])
def test_the_example_in_a_new_file_holds_once_it_is_uncommented(run, tmp_path, like, mark):
    run("init", tmp_path, *like)
    path = tmp_path / "decisions.yaml"
    path.write_text(re.sub(rf"(?m)^{mark}(?= )", "", path.read_text(encoding="utf-8").split("Confidential.")[1]))
    assert re.search(r"(?m)^ +- action: withdraw", path.read_text())
    assert validator.lint(tmp_path).findings == []


@pytest.mark.parametrize(
    "scope",
    [
        "participants: First Laboratory, quantity: Sound pressure level, where: {Nominal frequency: 250 Hz}",
        "participants: [A (First Laboratory)], quantity: Lp, where: {f: {below: 500 Hz}}",
        "participants: [a], quantity: sound pressure level (dB), where: {nominal frequency (Hz): [250]}",
    ],
)
def test_a_decision_may_use_the_names_that_the_report_prints(three, scope):
    text = f"format: 1\ndecisions:\n  - {{action: exclude, {scope}, reason: Why.}}\n"
    write_folder(three.folder, {"decisions.yaml": text})
    assert excluded(three) == [["A"], [], []]
    write_folder(three.folder, {"decisions.yaml": text.replace("250", "250 kHz").replace("500 Hz", "1 kHz")})
    assert rules(validator.lint(three.folder), "error")


FIRST, LAST = "  - {action: keep, reason: First.}\n", "  - {action: keep, reason: Last.}\n"


@pytest.mark.parametrize(
    ("written", "left"),
    [
        (
            "  - action: exclude  # why\n    # within\n    reason: 'No # comment'\n  # about the last\n",
            "  # why\n  # within\n  # about the last\n",
        ),
        ("  - action: exclude\n    reason: >-  # folded\n      Two\n      # lines\n\n", "  # folded\n\n"),
        ("  -\n    reason: Long\n      and wrapped\n    action: exclude\n    participants:\n      - A\n", ""),
        ("  - {action: exclude,\n     reason: Flow.}\n", ""),
    ],
)
@pytest.mark.parametrize(("after", "ends"), [(LAST, "\n"), ("", "\r\n")])
def test_taking_a_decision_back_leaves_the_others_and_every_comment(tmp_path, written, left, after, ends):
    def file(middle):
        return f"format: 1\ndecisions:\n{FIRST}{middle}{after}".replace("\n", ends).encode()

    write_folder(tmp_path, {"protocol.yaml": SMALL, "decisions.yaml": file(written)})
    validator.take_back(tmp_path, validator.open_comparison(tmp_path).decisions[1])
    assert (tmp_path / "decisions.yaml").read_bytes() == file(left)


@pytest.mark.parametrize("index", [0, 1])
def test_a_decision_is_taken_out_of_a_list_on_one_line(tmp_path, index):
    listed = "format: 1\ndecisions: [{action: keep, reason: First.}, {action: keep, reason: Last.}]  # both\n"
    decisions = validator.open_comparison(
        write_folder(tmp_path, {"protocol.yaml": SMALL, "decisions.yaml": listed})
    ).decisions
    validator.take_back(tmp_path, decisions.pop(index))
    assert (
        validator.open_comparison(tmp_path).decisions == decisions
        and "# both" in (tmp_path / "decisions.yaml").read_text()
    )
