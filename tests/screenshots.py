"""Takes the manual's two pictures again: `python -m tests.screenshots`. The slip in GUM's file is made up."""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.browsing import browser_page, upload
from tests.support import ROOT, S2, published

IMAGES, COMMAND = ROOT / "docs" / "images", [sys.executable, "-m", "validator"]

with browser_page(viewport={"width": 1280, "height": 1000}) as page, tempfile.TemporaryDirectory() as scratch:
    with subprocess.Popen([*COMMAND, "desk", S2, "--no-browser"], stdout=subprocess.PIPE, text=True) as desk:
        try:
            address = next(line.strip() for line in desk.stdout if line.startswith("http"))
            page.goto(
                address + "decide?participant=KEBS&quantity=spl&where.level_setting=114&where.nominal_frequency=8000"
            )
            page.screenshot(path=IMAGES / "desk.png")
        finally:
            desk.terminate()
    checker = Path(scratch, "check.html")
    subprocess.run([*COMMAND, "checker", S2, "-o", checker], check=True)
    page.goto(checker.as_uri())
    page.set_input_files("#file", upload("results.csv", published(S2, "GUM").replace("94.02,", "9.402,", 1)))
    page.wait_for_selector("#verdict")
    page.screenshot(path=IMAGES / "checker.png")
