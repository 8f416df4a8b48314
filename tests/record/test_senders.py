"""Whose a file is, and that no reply carries another laboratory's."""

from pathlib import Path

import pytest

import validator
from tests.support import CLEAN, S2, SAMPLES, SMALL, files_of, published, rules, write_folder

OPEN = SMALL.replace("participants: [A, B, C, D]\n", "")
NAMED = SMALL.replace("[A, B, C, D]", "{NPL: {name: National Physical Laboratory}, PTB: , LAB: , LAB-B: }")
# Its 94.1 has too few decimals, so a check quotes it.
QUOTED = CLEAN.replace("94.03", "94.1")


def named(name, text):
    return name, text.encode()


@pytest.mark.parametrize("protocol", [NAMED, OPEN])
@pytest.mark.parametrize("text", ["Participant,PTB\n" + QUOTED, "Participant,ptb\n" + CLEAN.replace("94.03", "194.17")])
def test_another_laboratorys_file_is_refused_and_no_reply_quotes_it(pilot, protocol, text):
    pilot.start({"protocol.yaml": protocol + "rules: {participant-mismatch: off}\n"})
    refused = pilot.receive("NPL", text)
    assert (refused["outcome"], refused["line"]) == ("refused", "other-participant")
    assert (pilot.standing("NPL")["state"], [name.upper() for name in refused["points_to"]]) == ("awaited", ["PTB"])
    overruled = pilot.receive("NPL", text, "--overrule", "accept", "--reason", "It borrowed the form.")
    assert pilot.counting("NPL") == [1]
    for receipt in (refused, overruled):
        letter = Path(receipt["reply"]).read_text()
        assert "94" not in letter and "ptb" not in letter.lower()


def test_the_right_file_after_the_wrong_one_is_the_first(pilot):
    pilot.start({"protocol.yaml": NAMED}).receive("NPL", "Participant,PTB (Germany)\n" + QUOTED)
    receipt = pilot.receive("NPL", "Participant,National Physical Laboratory\n" + CLEAN)
    assert (receipt["line"], receipt["changes"], receipt["version"]) == ("first", [], 2)


@pytest.mark.parametrize("file", [named("PTB final.csv", QUOTED), named("x.csv", QUOTED + "\nIssued by PTB\n")])
def test_a_file_that_only_points_to_another_laboratory_is_not_quoted_either(pilot, file):
    folder = pilot.start({"protocol.yaml": NAMED}).folder
    [receipt] = validator.receive(folder, file, participant="NPL")
    letter = Path(receipt.reply).read_text()
    assert (receipt.points_to, "94" in letter, "PTB" in letter) == (["PTB"], False, False)


def test_the_same_file_or_the_same_numbers_from_two_laboratories(pilot, tmp_path):
    pilot.start({"protocol.yaml": SMALL, "submissions/C.csv": CLEAN.replace("0.05", "0.07")}).receive("A", CLEAN)
    receipt = pilot.receive("B", CLEAN)
    assert (receipt["same_as"], receipt["same_numbers_as"]) == (["A"], ["C"])
    file = write_folder(tmp_path, {"D.csv": CLEAN.replace(",", ";")}) / "D.csv"
    assert "The same values are on record from A, B and C" in pilot.do("receive", file).out
    assert pilot.receive("D", CLEAN.replace("94.03", "94.04"))["same_numbers_as"] == []


def test_many_files_are_assigned_by_their_content_or_name(pilot, tmp_path):
    files = {
        "results.csv": "Participant,National Physical Laboratory\n" + CLEAN,
        "2026_ptb_final.csv": CLEAN,
        "LAB-B results.csv": "broken",
    }
    paths = [write_folder(tmp_path, files) / name for name in files]
    outcome = pilot.start({"protocol.yaml": NAMED}).do("receive", *paths, "--format", "json")
    assert [(r["participant"], r["outcome"]) for r in outcome.json] == [
        ("NPL", "accepted"),
        ("PTB", "accepted"),
        ("LAB-B", "returned"),
    ]
    assert (outcome.status, pilot.do("receive", *paths).out.splitlines()[0]) == (1, "SMALL-1: 2 of 3 files accepted")


def test_budgets_among_the_files_go_with_their_submissions(pilot, tmp_path):
    files = {"GUM.csv": published(S2, "GUM"), "GUM-budget.csv": files_of(S2)["budgets/GUM.csv"]}
    folder = pilot.start({"protocol.yaml": files_of(S2)["protocol.yaml"]}).folder
    [receipt] = validator.receive(folder, *(write_folder(tmp_path, files) / name for name in files))
    assert (receipt.outcome, len(list((folder / "record/received/GUM").iterdir()))) == ("accepted", 2)


@pytest.mark.parametrize(
    ("second", "says"),
    [
        (named("results.csv", CLEAN), "results.csv points to no participant"),
        (named("PTB.csv", "Participant,LAB-B\n" + CLEAN), "PTB.csv points to LAB-B and PTB"),
        (named("npl-2.csv", QUOTED), "are both from NPL"),
    ],
)
def test_where_a_sender_is_in_doubt_nothing_is_recorded(pilot, second, says):
    with pytest.raises(validator.ValidatorError, match=says):
        validator.receive(pilot.start({"protocol.yaml": NAMED}).folder, named("NPL.csv", CLEAN), second)
    assert not (pilot.folder / "record").exists()


def test_at_a_terminal_it_asks_whose_a_file_is(pilot, tmp_path, monkeypatch):
    monkeypatch.setattr("validator.cli.questions.is_at_terminal", lambda: True)
    monkeypatch.setattr("builtins.input", lambda _: "3")
    outcome = pilot.start().do("receive", write_folder(tmp_path, {"results.csv": CLEAN}) / "results.csv")
    assert "Whose file is results.csv?" in outcome.out and "C, version 1: accepted" in outcome.out


def test_with_no_list_one_laboratory_has_one_name(pilot):
    pilot.start({"protocol.yaml": OPEN}).receive("NPL", CLEAN)
    receipt = pilot.receive("npl", CLEAN.replace("94.03", "94.04"))
    assert (receipt["participant"], receipt["version"]) == ("NPL", 2)
    write_folder(
        pilot.folder, {"submissions/Npl.csv": QUOTED, "submissions/PTB.csv": CLEAN, "submissions/ptb.txt": CLEAN}
    )
    status = validator.status(pilot.folder)
    assert [s.participant for s in status.participants] == ["NPL", "PTB"]
    assert rules(status) == {"unrecorded-file", "unassigned-file"}
    assert "NPL is on record as notified" in pilot.do("notify", "--participant", "npl").out


@pytest.mark.parametrize("name", ["AUX", "nul", "COM1", "con.lab", "LAB.", ".lab", "a/b"])
def test_a_name_that_windows_cannot_hold_is_refused(pilot, name):
    with pytest.raises(validator.ValidatorError, match="Windows reserves"):
        validator.receive(pilot.start({"protocol.yaml": OPEN}).folder, named("x.csv", CLEAN), participant=name)


def test_such_a_name_in_the_list_is_a_warning_and_receives_nothing(pilot):
    pilot.start({"protocol.yaml": SMALL.replace("C, D", "AUX, AUXIN")})
    assert [(f.severity, "AUX" in f.message) for f in validator.lint(pilot.folder).findings] == [("warning", True)]
    with pytest.raises(validator.ValidatorError, match="Windows reserves"):
        validator.receive(pilot.folder, named("AUX.csv", CLEAN))


def test_a_map_that_passes_over_the_signature_is_no_way_round(pilot):
    folder, file = pilot.start({"protocol.yaml": NAMED}).folder, named("x.csv", "Participant,PTB\n" + QUOTED)
    map = validator.check(folder, file).submissions[0].map.model_copy(update={"participant": None})
    assert validator.receive(folder, file, participant="NPL", map=map)[0].line == "other-participant"


def test_a_title_says_whose_a_file_is_unless_it_names_the_pilot(pilot):
    folder = pilot.start({"protocol.yaml": NAMED + "pilot: NPL\n"}).folder
    file = named("x.csv", "Results of PTB, for the pilot NPL\n" + QUOTED)
    assert validator.receive(folder, file, participant="LAB-B")[0].line == "other-participant"
    assert validator.receive(folder, file)[0].participant == "PTB"
    [receipt] = validator.receive(folder, named("LAB-B.csv", "For the pilot NPL\n" + CLEAN))
    assert (receipt.participant, receipt.outcome, receipt.points_to) == ("LAB-B", "accepted", [])


@pytest.mark.parametrize(
    ("protocol", "file"),
    [
        ("calibrator", "02-sheet-per-level.xlsx"),
        ("calibrator", "03-table-per-quantity.docx"),
        ("calibrator", "04-certificate-plusminus.pdf"),
        ("accelerometer", "39-sweep-export.csv"),
    ],
)
def test_a_laboratorys_own_layout_says_whose_it_is(pilot, protocol, file):
    pilot.start({"protocol.yaml": (SAMPLES / "inbox/protocols" / f"{protocol}.yaml").read_bytes()})
    path = SAMPLES / "inbox/files" / file
    assert validator.receive(pilot.folder, path, participant="LAB01")[0].line == "other-participant"
    assert validator.receive(pilot.folder, path)[0].participant == f"LAB{file[:2]}"
