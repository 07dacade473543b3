"""Publish runs: `python reports/publish.py runs/standard runs/domains`.

A run's folder is named after its suite. Each gives SUITE.md, SUITE.html and SUITE.json in reports/, which quote nothing
of the data. Then reports/rivals.md and the README's table are written from all the JSON files there, and from nothing
else, so without arguments this rewrites just those two.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import msgspec

from harness.analysis.pairs import FORMAT_VERSION, Published, publishable
from harness.errors import InputError
from harness.formats.records import convert, read_json, require_version
from harness.formats.writing import write_atomically
from harness.report.formats import render
from harness.report.runs import ReportedRuns
from harness.report.scoreboard import every_pair, short_table

START, END = "<!-- The table below is written by reports/publish.py. -->", "<!-- End of the table. -->"
FIRST_SUITE = "standard"  # it sets the order of the tasks, and the dataset of a task that has no home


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


def _as_json(published: Published) -> str:
    """A line for each benchmark, so that a diff shows which have changed."""
    return msgspec.json.encode(published).decode().replace('{"task":', '\n{"task":') + "\n"


def _read(path: Path) -> Published:
    content = read_json(path)
    require_version(content.get("format_version") if isinstance(content, dict) else None, FORMAT_VERSION, path)
    return convert(content, Published, path)


if __name__ == "__main__":
    try:
        publish(list(map(Path, sys.argv[1:])), Path(__file__).resolve().parent.parent)
    except InputError as error:
        sys.exit(str(error))
