import pytest

from validator.messages.findings import Finding, Location
from validator.messages.findings_text import finding_lines, place
from validator.messages.wording import column_letters, figure, listing


@pytest.mark.parametrize(("number", "letters"), [(1, "A"), (26, "Z"), (27, "AA"), (702, "ZZ"), (16384, "XFD")])
def test_columns_are_named_as_a_spreadsheet_names_them(number, letters):
    assert column_letters(number) == letters


@pytest.mark.parametrize(
    ("number", "text"), [(0.1 + 0.2, "0.3"), (-0.0, "0"), (2e-7, "0.0000002"), (1.5e20, "1.5e+20")]
)
def test_a_figure_has_no_binary_noise(number, text):
    assert figure(number) == text


def test_a_long_list_says_how_many_it_leaves_out():
    assert listing("ABCDE", most=3) == "A, B and 3 more"


def test_a_place_is_in_the_words_of_its_kind_of_file():
    assert place(Location(sheet="SPL", row=4, column=28), "a.xlsx") == 'a.xlsx, sheet "SPL", AB4'
    assert place(Location(page=2, table=1, row=4, column=3), "a.pdf") == "a.pdf, page 2, table 1, row 4, column 3"
    assert place(Location(row=7, column=5), "protocol.yaml") == "protocol.yaml:7:5"


def test_repeats_are_grouped_with_their_cells():
    findings = [
        Finding(rule="out-of-range", message="Far.", hint="Look.", point={"f": n}, location=Location(row=n, column=2))
        for n in (2, 3, 4)
    ]
    assert finding_lines(findings)[1] == "  Far. The same at 2 more points (B3 and B4)."
