import hashlib
import io
import os
import re
import subprocess
import sys

import openpyxl
import pytest

import validator
from tests.support import CLEAN, S2, SAMPLES, SMALL, comparison, files_of
from validator.files.folders import bundled_comparisons

MARKUP = "<script>alert(1)</script>$x^2$"


def headings(page):
    return re.findall(r"<h2>\d+\. (.*?)</h2>", page)


@pytest.mark.parametrize("name", bundled_comparisons())
def test_every_bundled_comparison_has_a_self_contained_report(name):
    steps = []
    page = validator.report(name, progress=lambda done, total: steps.append(done / total)).decode()
    assert "<svg" in page and "Confidential" in page
    assert not re.search(r'(?:src|href)="(?!#)|url\((?!#)|<script|\bnan\b', page)
    assert (steps == sorted(steps), steps[-1]) == (True, 1)
    assert all(
        hashlib.sha256(content).hexdigest() in page for path, content in files_of(name).items() if path != "README.md"
    )
    assert ("Mandel&#39;s" in page) == (name == "synthetic-sound-power")


def test_what_the_report_of_s2_says():
    page = validator.report(S2).decode()
    assert headings(page) == [
        *("Participants and scope", "Results as received", "Stability of the artefact", "Method", "Reference values"),
        *(
            "Degrees of equivalence",
            "Pairwise degrees of equivalence",
            "Conformance",
            "Exclusions and revisions",
            "Observations",
            "Inputs",
        ),
    ]
    text = re.sub(r"(?:<[^>]*>)+", " ", page)
    assert " 94 125 94.036 0.033 1.56 3 " in text and " −0.206 * 0.087 " in text
    assert " 15829.9 0.2 " in text and " 114.00 0.181 " in text
    assert (text.count("FAIL"), text.count("an outlier by the chi-squared rule")) == (16, 7)
    assert "Every level was reported as exactly the nominal value." in text


def test_revisions_are_listed_and_the_marking_ends_with_draft_b():
    folder = SAMPLES / "format-1"
    files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    page = validator.report(files).decode()
    assert "Confidential" in page and "The pilot overruled: Synthetic." in page
    later = validator.report(
        files | {"record/record.json": files["record/record.json"].replace(b"draft-a", b"draft-b")}
    ).decode()
    assert "Confidential" not in later and "Draft B" in later


def test_the_workbook_holds_unrounded_numbers_with_formats():
    sheet = openpyxl.load_workbook(io.BytesIO(validator.report(S2, format="xlsx")))["Reference values"]
    assert (sheet["C6"].value, sheet["C6"].number_format) == (
        pytest.approx(validator.evaluate(S2).reference[0].value, abs=1e-12),
        "0.000",
    )


@pytest.mark.parametrize("suffix", ["html", "xlsx"])
def test_the_same_inputs_give_the_same_bytes(suffix, tmp_path):
    command = [sys.executable, "-m", "validator", "report", "synthetic-drift", "-o", tmp_path / f"report.{suffix}"]
    subprocess.run(
        command, check=True, capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    )
    assert (tmp_path / f"report.{suffix}").read_bytes() == validator.report(files_of("synthetic-drift"), format=suffix)


def test_users_text_stays_text_in_tables_and_plots():
    source = (
        SMALL.replace("SMALL-1", f'"={MARKUP}"')
        .replace("axes:", f'axes:\n  item: {{labels: ["{MARKUP}"]}}')
        .replace("unit: Hz", f'unit: Hz, title: "f {MARKUP}"')
    )
    files = comparison({"A": CLEAN, "B": CLEAN}, source)
    page = validator.report(files).decode()
    assert "<script" not in page and re.search(r"<text[^>]*>F &lt;script&gt;alert\(1\)&lt;/script&gt;\$x\^2\$", page)
    book = openpyxl.load_workbook(io.BytesIO(validator.report(files, format="xlsx")))
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}


@pytest.mark.parametrize(
    ("axes", "text"),
    [
        ("", "x,U\n1.{},0.1"),
        ("axes:\n  item: {labels: [a, b]}\n", "item,x,U\na,1.{},0.1\nb,2.0,0.1"),
        ("axes:\n  t: {values: [-10, 0]}\n", "t,x,U\n-10,1.{},0.1\n0,2.0,0.1"),
    ],
)
def test_a_comparison_with_no_frequencies_has_a_report(axes, text):
    files = comparison(
        {name: text.format(n) for n, name in enumerate("AB")}, f"format: 1\nid: X\n{axes}quantities:\n  x:\n"
    )
    assert "all laboratories" in validator.report(files).decode()
