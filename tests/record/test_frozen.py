"""Once accepted, a number changes only in the open."""

import json

import pytest

import validator
from tests.support import CLEAN, HEADER, S2, SMALL, files_of, found, published, rules, write_folder
from validator.checks import run as checks
from validator.messages.errors import NotEvaluatedError

# A states no k. B states k = 2, so that an edit of the protocol's k changes A's weight and not B's.
A = HEADER + "250,94.00,0.10\n500,94.00,0.10\n1000,94.00,0.10\n"
B = "frequency (Hz),level (dB),U (k=2) (dB)\n250,94.10,0.10\n500,94.10,0.10\n1000,94.10,0.10\n"
K_OF_1 = SMALL + "coverage_factor: 1\n"


@pytest.fixture
def both(pilot):
    pilot.start().receive("A", A)
    pilot.receive("B", B)
    return pilot


def edit(pilot, text):
    write_folder(pilot.folder, {"protocol.yaml": text})


def reference(pilot):
    return [r.value for r in validator.evaluate(pilot.folder).reference]


@pytest.fixture
def another_reader(monkeypatch):
    """Stands for a later release, which reads 94.10 as 94.30."""

    def upgrade():
        assess = checks._assess

        def misassess(*arguments):
            submission = assess(*arguments)
            results = [r.model_copy(update={"value": 94.3}) if r.value == 94.1 else r for r in submission.results]
            return submission.model_copy(update={"results": results})

        monkeypatch.setattr(checks, "_assess", misassess)

    return upgrade


def test_a_version_is_frozen_as_text_with_its_map_protocol_and_product(both):
    [path] = (both.folder / "record/frozen/A").iterdir()
    frozen = json.loads(path.read_text(encoding="utf-8"))
    assert [(r["point"], r["value"], r["U"]) for r in frozen["results"]] == [
        ({"frequency": f}, 94.0, 0.1) for f in (250, 500, 1000)
    ]
    assert (frozen["product"], frozen["map"]["tables"][0]["rows"]) == (validator.__version__, "2-4")
    assert (both.folder / frozen["protocol"][0]["path"]).read_text() == SMALL


def test_an_edit_of_k_stops_the_evaluation_until_it_is_adopted(both):
    assert reference(both) == pytest.approx([94.05] * 3)
    edit(both, K_OF_1)
    evaluation, status = validator.evaluate(both.folder), validator.status(both.folder)
    stops = found(evaluation, "protocol-changed")
    assert (evaluation.evaluated, [f.participant for f in stops]) == (False, ["A", "B"])
    assert "coverage_factor was 2 and is now 1" in stops[0].message
    assert (found(status, "protocol-changed"), "adopt" in status.next) == (stops, True)
    assert [both.do(command).status for command in ("status", "screen", "evaluate", "reread")] == [1] * 4
    with pytest.raises(NotEvaluatedError):
        validator.report(both.folder)
    shown = validator.reread(both.folder).differences
    assert [d.changes[0].also for d in shown] == ["k from 2 to 1, u from 0.05 to 0.1", "k from 2 to 1, u stays"]

    assert both.do("adopt", "--reason", " ").status == 2
    assert both.do("adopt", "--reason", "The protocol on paper asks for k = 1.").status == 0
    # The weights are now 1/0.1² and 1/0.05²: (94.0 + 4 × 94.1) / 5.
    assert reference(both) == pytest.approx([94.08] * 3)
    page = validator.report(both.folder).decode()
    assert "The protocol on paper asks for k = 1." in page and "coverage_factor was 2 and is now 1" in page
    edit(both, SMALL)
    assert rules(validator.evaluate(both.folder), "error") == {"protocol-changed"}


def test_undoing_the_edit_needs_no_adoption_and_a_waiver_is_none(both):
    edit(both, K_OF_1)
    validator.decide(both.folder, "waive", rule="protocol-changed", reason="In a hurry.")
    assert not validator.evaluate(both.folder).evaluated
    edit(both, SMALL)
    assert reference(both) == pytest.approx([94.05] * 3)


@pytest.mark.parametrize(
    "text",
    [
        SMALL + "title: A new title\ndescription: More words.\npilot: A\n# A comment.\n",
        SMALL.replace("\n", "\r\n"),
        SMALL.replace("SMALL-1", "SMALL-2"),
        SMALL.replace("C, D", "C, D, E"),
        SMALL.replace("[60, 140]", "[50, 150]"),
        SMALL.replace("{unit: dB", "{title: sound level, aliases: [Lp], unit: dB"),
        SMALL + "details:\n  operator: {required: false}\n",
        SMALL + "evaluation: {method: mean}\n",
        SMALL.replace("1000]", "1000, 2000]") + "optional: {where: {frequency: 2000}}\n",
    ],
)
def test_an_edit_that_bears_on_no_result_stops_nothing(both, text):
    edit(both, text)
    assert reference(both)[:3] == pytest.approx([94.05] * 3)
    assert both.do("reread").status == 0


@pytest.mark.parametrize(
    ("old", "new", "says", "whom"),
    [
        ("unit: dB", "unit: Pa", "quantities.level.unit was dB and is now Pa", "AB"),
        ("unit: Hz", "unit: kHz", "axes.frequency.unit was Hz and is now kHz", "AB"),
        ("250, 500", "250", "values was [250, 500, 1000] and is now [250, 1000]", "AB"),
        ("1000]", "1000, 2000]", "missing-point", "AB"),
        ("level:", "pressure:", "quantities.level was removed", "AB"),
        ("frequency:", "band:", "axes.frequency was removed", "AB"),
        ("[60, 140]", "[60, 94.05]", "would gain 3 errors", "B"),
        ("A, B, C", "A, C", "B is no longer a participant", "B"),
    ],
)
def test_an_edit_that_does_says_what_and_for_whom(both, old, new, says, whom):
    edit(both, SMALL.replace(old, new))
    stops = found(validator.evaluate(both.folder), "protocol-changed")
    assert ("".join(f.participant for f in stops), says in stops[0].message) == (whom, True)
    assert [both.do(command).status for command in ("screen", "status", "reread")] == [1, 1, 1]
    assert both.do("adopt", "--reason", "Agreed by all.").status == 0
    assert "protocol-changed" not in rules(validator.status(both.folder))


def test_an_edit_of_a_limit_table_beside_the_protocol_is_an_edit(pilot):
    table = "format: 1\nstandard: Own\nprovenance: Made up.\ntables:\n  level:\n    rows: [{from: 250, limit: 0.5}]\n"
    protocol = SMALL.replace("decimals: 2", "decimals: 2, nominal: 94, limits: own/level")
    pilot.start({"protocol.yaml": protocol, "own.yaml": table}).receive("B", B)
    write_folder(pilot.folder, {"own.yaml": table.replace("0.5", "0.05")})
    [stop] = found(validator.status(pilot.folder), "protocol-changed")
    assert "3 verdicts on conformance" in stop.message


def test_another_reader_changes_nothing_until_the_pilot_adopts_its_reading(both, another_reader):
    assert "no difference" in both.do("reread").out
    another_reader()
    edit(both, SMALL.replace("[60, 140]", "[50, 150]"))
    assert reference(both) == pytest.approx([94.05] * 3)
    outcome = both.do("reread", "--format", "json")
    [difference] = outcome.json["differences"]
    assert (outcome.status, difference["participant"], difference["edits"]) == (1, "B", [])
    assert [(c["old_value"], c["new_value"]) for c in difference["changes"]] == [(94.1, 94.3)] * 3
    assert both.receive("B", B)["already_received"]
    assert not validator.adopt(both.folder, reason="Not A's.", participants=["A"]).adopted
    assert reference(both) == pytest.approx([94.05] * 3)
    validator.adopt(both.folder, reason="The certificate says 94.30.")
    assert reference(both) == pytest.approx([94.15] * 3)


def test_a_frozen_number_that_is_edited_by_hand_is_refused(both):
    [path] = (both.folder / "record/frozen/B").iterdir()
    for mend in (lambda: both.receive("B", B), lambda: both.do("adopt", "--reason", "The file was damaged.")):
        path.write_text(path.read_text(encoding="utf-8").replace("94.1", "94.0"), encoding="utf-8")
        assert rules(validator.evaluate(both.folder), "error") == {"stored-file-changed"}
        mend()
        assert reference(both) == pytest.approx([94.05] * 3)


def test_the_frozen_numbers_give_the_evaluation_and_report_tables_that_the_files_give(pilot, tmp_path):
    protocol = SMALL + "evaluation: {method: mean, sigma_pt: 0.1}\n"
    files = {"A": CLEAN, "B": B.replace("k=2", "k=1"), "C": A}
    pilot.start({"protocol.yaml": protocol})
    for name, text in files.items():
        pilot.receive(name, text)
    loose = {"protocol.yaml": protocol, **{f"submissions/{name}.csv": text for name, text in files.items()}}
    expected = validator.evaluate(write_folder(tmp_path / "loose", loose))
    assert expected.scores and validator.evaluate(pilot.folder) == expected
    assert ">94.00<" in validator.report(pilot.folder).decode()


DATED = SMALL + "details:\n  measurement_date: {type: date}\n  operator: {required: false}\n"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("measurement_date,2026-06-01\n" + CLEAN, "circulated"),
        (
            "measurement_date,2026-03-01\n" + CLEAN.replace("(dB)\n", "(dB),dof\n").replace("05\n", "05,4\n"),
            "circulated",
        ),
        ("measurement_date,2026-03-01\noperator,Desk 2\n" + CLEAN, "same-results"),
    ],
)
def test_whatever_the_evaluation_uses_is_a_result(pilot, text, line):
    pilot.start({"protocol.yaml": DATED}).receive("A", "measurement_date,2026-03-01\n" + CLEAN)
    pilot.do("stage", "draft-a")
    receipt = pilot.receive("A", text)
    assert (receipt["line"], pilot.counting("A")) == (line, [1 if line == "circulated" else 2])
    assert receipt["changes"] or receipt["changed_details"]


def test_sending_the_same_figures_again_is_no_way_round_an_edit(pilot):
    bare = CLEAN.replace(" (dB)", "")
    pilot.start().receive("A", bare)
    pilot.do("stage", "draft-a")
    edit(pilot, SMALL.replace("unit: dB", "unit: Pa"))
    assert pilot.rule_on("A", bare + "\n") == ("refused", "circulated")


def test_another_coverage_factor_for_many_results_is_said_once(run, tmp_path):
    folder = write_folder(tmp_path / "c", {"protocol.yaml": files_of(S2)["protocol.yaml"]})
    validator.receive(folder, ("GUM.csv", published(S2, "GUM").encode()))
    protocol = folder / "protocol.yaml"
    protocol.write_bytes(protocol.read_bytes().replace(b"coverage_factor: 2", b"coverage_factor: 1"))
    shown = run("reread", folder).out
    assert "66 results keep their value and U" in shown and shown.count("k from 2 to 1") == 1
