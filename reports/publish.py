"""Publish runs: `python reports/publish.py runs/standard runs/domains`.

A run's folder is named after its suite. Each gives SUITE.md, SUITE.html and SUITE.json in reports/, which quote nothing
of the data. Then reports/rivals.md and the README's table are written from all the JSON files there, and from nothing
else, so without arguments this rewrites just those two. If the standard suite is among the runs, Chromium takes the
README's picture of its scorecard, docs/report.png.
"""

import io
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

import msgspec
from PIL import Image
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import sync_playwright

from harness.analysis.pairs import FORMAT_VERSION, Published, publishable
from harness.errors import InputError
from harness.formats.records import convert, read_json, require_version
from harness.formats.writing import write_atomically
from harness.report.formats import render
from harness.report.rivals import every_pair, short_table
from harness.report.runs import ReportedRuns

START, END = "<!-- The table below is written by reports/publish.py. -->", "<!-- End of the table. -->"
FIRST_SUITE = "standard"  # it sets the order of the tasks, and the dataset of a task that has no home

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_WIDTH, _MARGIN = 1366, 8


def main(runs: Sequence[Path], root: Path) -> None:
    """Publish `runs` in the project at `root`. The picture comes last, so that without Chromium only it is missing."""
    publish(runs, root)
    if any(path.resolve().name == FIRST_SUITE for path in runs):
        take_picture(root / "reports" / f"{FIRST_SUITE}.html", root / "docs" / "report.png")


def publish(runs: Sequence[Path], root: Path) -> None:
    """Write the reports of `runs` in the project at `root`, and then all that is made from the published results."""
    files: dict[Path, str] = {}
    for path in runs:
        reported = ReportedRuns.read([path], excerpts=False)
        folder = reported.folders[-1]
        if not reported.run.finished or folder.is_superseded:
            raise InputError(f"{path}: the last run into this folder did not finish. Run it again to publish it.")
        stem = root / "reports" / folder.path.resolve().name
        files |= {Path(f"{stem}.{format}"): render(reported, format) for format in ("md", "html")}
        files[Path(f"{stem}.json")] = _as_json(publishable(folder))
    for path, text in files.items():
        write_atomically(path, text)
    for path, text in generated(root).items():
        write_atomically(path, text)


def generated(root: Path) -> dict[Path, str]:
    """What the README and the page of pairs must hold, given the published results of the project at `root`."""
    paths = sorted((root / "reports").glob("*.json"), key=lambda path: (path.stem != FIRST_SUITE, path.stem))
    if not paths:
        raise InputError(f"{root / 'reports'}: has no published results. Name the folder of a run.")
    suites = {path.stem: _read(path) for path in paths}
    readme = root / "README.md"
    before, _, rest = readme.read_text("utf-8").partition(START)
    _, found, after = rest.partition(END)
    if not found:
        raise InputError(f"{readme}: the table needs a place, between the lines {START} and {END}")
    return {
        readme: f"{before}{START}\n\n{short_table(suites)}\n\n{END}{after}",
        root / "reports" / "rivals.md": every_pair(suites),
    }


def take_picture(report: Path, picture: Path) -> None:
    """Write `picture`, a PNG of the page `report` at a laptop's width, from its top to the end of its scorecard."""
    program = next(filter(None, map(shutil.which, _BROWSERS)), None)  # or else Playwright's own
    try:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=program, args=_OFFLINE)
            page = browser.new_page(viewport={"width": _WIDTH, "height": 200}, device_scale_factor=1.5)
            page.goto(report.resolve().as_uri())
            bottom = page.locator(".nlpbench-scorecard").evaluate("card => card.getBoundingClientRect().bottom")
            page.set_viewport_size({"width": _WIDTH, "height": round(bottom) + _MARGIN})
            taken = page.screenshot()
    except BrowserError as error:
        raise InputError(
            f"{picture}: the reports are written, but Chromium could not take this picture: "
            f"{error.message.splitlines()[0]}. Install chromium, or run: playwright install chromium"
        ) from None
    picture.parent.mkdir(exist_ok=True)
    Image.open(io.BytesIO(taken)).convert("RGB").quantize().save(picture, optimize=True)  # a palette keeps it small


def _as_json(published: Published) -> str:
    """A line for each benchmark, so that a diff shows which have changed."""
    return msgspec.json.encode(published).decode().replace('{"task":', '\n{"task":') + "\n"


def _read(path: Path) -> Published:
    content = read_json(path)
    require_version(content.get("format_version") if isinstance(content, dict) else None, FORMAT_VERSION, path)
    return convert(content, Published, path)


if __name__ == "__main__":
    try:
        main(list(map(Path, sys.argv[1:])), Path(__file__).resolve().parent.parent)
    except InputError as error:
        sys.exit(str(error))
