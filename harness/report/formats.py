"""A run in each of the report formats."""

import json

import pandas as pd

from harness.analysis.matrix import matrices, matrix_frame
from harness.errors import InputError
from harness.report import prose
from harness.report.console import printable
from harness.report.findings import findings
from harness.report.frames import COLUMNS, results_frame
from harness.report.html import render_html
from harness.report.latex import render_latex
from harness.report.markdown import render_markdown
from harness.report.runs import ReportedRuns


def render(reported: ReportedRuns, format: str) -> str:
    """The report of `reported` in `format`, with no control character that a terminal or a viewer would obey."""
    if format not in _RENDERERS:
        raise InputError.unknown("format", format, _RENDERERS)
    return printable(_RENDERERS[format](reported))


def to_csv(frame: pd.DataFrame) -> str:
    """`frame` as CSV. A spreadsheet would run text that starts like a formula, so that gets an apostrophe first."""
    safe = frame.copy()
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        safe[name] = frame[name].replace(r"^([=+\-@\t\r])", r"'\1", regex=True)
    return printable(safe.to_csv(index=False, float_format="%.10g", lineterminator="\n"))


def _results(reported: ReportedRuns) -> pd.DataFrame:
    """Of several runs, a column says when each started."""
    if len(reported.runs) == 1:
        return results_frame(reported.run)
    frames = [results_frame(run) for run in reported.runs]
    for frame, run in zip(frames, reported.runs, strict=True):
        frame.insert(len(COLUMNS), "started", run.started)
    return pd.concat(frames)


def _csv(reported: ReportedRuns) -> str:
    return to_csv(_results(reported))


def _matrix(reported: ReportedRuns) -> pd.DataFrame:
    return matrix_frame(matrices(reported.run.benchmarks))


def _matrix_csv(reported: ReportedRuns) -> str:
    return to_csv(_matrix(reported))


def _json(reported: ReportedRuns) -> str:
    run = reported.run
    content = {
        "results": json.loads(_results(reported).to_json(orient="records")),
        "languages": {benchmark.title: prose.language(benchmark) for benchmark in run.benchmarks},
        "findings": {benchmark.title: findings(benchmark) for benchmark in run.benchmarks},
        "notes": {
            benchmark.title: prose.caveats(benchmark) + prose.problems(benchmark) for benchmark in run.benchmarks
        },
        "matrix": json.loads(_matrix(reported).to_json(orient="records")),
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


_RENDERERS = {
    "html": render_html,
    "md": render_markdown,
    "csv": _csv,
    "json": _json,
    "latex": render_latex,
    "matrix-csv": _matrix_csv,
}
