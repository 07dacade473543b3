"""A run in each of the report formats."""

import json

import pandas as pd

from harness.errors import InputError
from harness.report import prose
from harness.report.console import printable
from harness.report.findings import findings
from harness.report.frames import results_frame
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
    """Of several runs, a last column says when each started."""
    if len(reported.runs) == 1:
        return results_frame(reported.run)
    return pd.concat([results_frame(run).assign(started=run.started) for run in reported.runs])


def _csv(reported: ReportedRuns) -> str:
    return to_csv(_results(reported))


def _json(reported: ReportedRuns) -> str:
    run = reported.run
    content = {
        "results": json.loads(_results(reported).to_json(orient="records")),
        "languages": {benchmark.title: prose.language(benchmark) for benchmark in run.benchmarks},
        "findings": {benchmark.title: findings(benchmark) for benchmark in run.benchmarks},
        "notes": {
            benchmark.title: prose.caveats(benchmark) + prose.problems(benchmark) for benchmark in run.benchmarks
        },
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


_RENDERERS = {"html": render_html, "md": render_markdown, "csv": _csv, "json": _json, "latex": render_latex}
