"""A received file's questions, its map and its remarks."""

from pathlib import Path

import pytest

import validator
from tests.support import CLEAN, write_folder

TWO = (
    "Frequency (Hz),Level before adjustment (dB),Level after adjustment (dB),U (dB)\n"
    "250,94.11,94.01,0.05\n500,94.13,94.03,0.05\n1000,94.12,94.02,0.05\n"
)
BEFORE, AFTER = [94.11, 94.13, 94.12], [94.01, 94.03, 94.02]


def mean_with_b(pilot):
    """B reports 94.01, 94.03 and 94.02 with the same U, so the reference value lies halfway."""
    pilot.receive("B", CLEAN)
    return [r.value for r in validator.evaluate(pilot.folder).reference]


def test_the_answers_are_kept_with_the_version(pilot):
    assert pilot.start().rule_on("A", TWO) == ("returned", "form-error")
    assert pilot.rule_on("A", TWO, "--answer", "level-C1=B") == ("accepted", "sent-again")
    assert mean_with_b(pilot) == pytest.approx([94.06, 94.08, 94.07])


def test_another_answer_is_a_revision(pilot):
    pilot.start().receive("A", TWO, "--answer", "level-C1=B")
    assert pilot.receive("A", TWO, "--answer", "level-C1=B")["already_received"]
    pilot.do("stage", "results-in")
    receipt = pilot.receive("A", TWO, "--answer", "level-C1=C")
    assert (receipt["outcome"], receipt["line"]) == ("refused", "not-notified")
    assert [(c["old_value"], c["new_value"]) for c in receipt["changes"]] == list(zip(BEFORE, AFTER, strict=True))


def test_a_saved_map_reads_the_next_file(pilot, tmp_path):
    pilot.start().receive("A", TWO, "--answer", "level-C1=B", "--save-map", tmp_path / "A.map.yaml")
    receipt = pilot.receive("A", TWO.replace("94.13", "94.15"), "--map", tmp_path / "A.map.yaml")
    (tmp_path / "A.map.yaml").unlink()
    assert receipt["outcome"] == "accepted"
    assert mean_with_b(pilot) == pytest.approx([94.06, 94.09, 94.07])


def test_at_a_terminal_it_asks(pilot, tmp_path, monkeypatch):
    monkeypatch.setattr("validator.cli.questions.is_at_terminal", lambda: True)
    monkeypatch.setattr("builtins.input", lambda _: "2")
    outcome = pilot.start().do("receive", write_folder(tmp_path, {"A.csv": TWO}) / "A.csv", "--participant", "A")
    assert (outcome.status, "A, version 1: accepted" in outcome.out) == (0, True)
    assert mean_with_b(pilot) == pytest.approx([94.06, 94.08, 94.07])


def test_the_remarks_are_for_the_pilot_and_not_in_the_reply(pilot, tmp_path):
    file = write_folder(tmp_path, {"A.csv": CLEAN + "\nWith kind regards from the acoustics group.\n"}) / "A.csv"
    assert "kind regards" in pilot.start().do("receive", file, "--participant", "A").out
    assert "regards" not in Path(pilot.folder, "record/letters/A-reply-1.txt").read_text()


def test_an_answer_need_not_be_given_again_to_overrule(pilot):
    pilot.start().do("stage", "draft-a")
    assert pilot.rule_on("A", TWO, "--answer", "level-C1=B") == ("refused", "circulated")
    assert pilot.receive("A", TWO, "--overrule", "accept", "--reason", "Held at customs.")["version"] == 1
    write_folder(pilot.folder, {"submissions/B.csv": CLEAN})
    assert [r.value for r in validator.evaluate(pilot.folder).reference] == pytest.approx([94.06, 94.08, 94.07])


def test_the_pilots_faulty_map_is_not_sent_back_to_the_laboratory(pilot):
    with pytest.raises(validator.ValidatorError, match="cannot be read by this map"):
        validator.receive(pilot.start().folder, ("A.csv", CLEAN.encode()), map={"format": 1, "tabels": []})
    assert not (pilot.folder / "record").exists()


def test_an_answer_is_for_one_laboratorys_file(pilot):
    with pytest.raises(validator.ValidatorError, match="An answer is for one file"):
        validator.receive(
            pilot.start().folder, *((n, TWO.encode()) for n in ("A.csv", "B.csv")), answers={"level-C1": "B"}
        )
