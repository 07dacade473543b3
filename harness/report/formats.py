"""A run in each of the report formats."""

import json

import pandas as pd

from harness.errors import InputError
from harness.report import prose
from harness.report.findings import findings
from harness.report.frames import results_frame
from harness.report.html import render_html
from harness.report.latex import render_latex
from harness.report.markdown import render_markdown
from harness.report.subject import Subject


def render(subject: Subject, format: str) -> str:
    if format not in _RENDERERS:
        raise InputError.unknown("format", format, _RENDERERS)
    return _RENDERERS[format](subject)


def to_csv(frame: pd.DataFrame) -> str:
    """A spreadsheet would run text that starts like a formula, so an apostrophe goes in front of it."""
    safe = frame.copy()
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        safe[name] = frame[name].replace(r"^([=+\-@\t\r])", r"'\1", regex=True)
    return safe.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def _results(subject: Subject) -> pd.DataFrame:
    """Of several runs, a last column says when each started."""
    if len(subject.runs) == 1:
        return results_frame(subject.run)
    return pd.concat([results_frame(run).assign(started=run.started) for run in subject.runs])


def _csv(subject: Subject) -> str:
    return to_csv(_results(subject))


def _json(subject: Subject) -> str:
    run = subject.run
    content = {
        "results": json.loads(_results(subject).to_json(orient="records")),
        "findings": {prose.title(board): findings(board) for board in run.boards},
        "notes": {prose.title(board): prose.caveats(board) + prose.problems(board) for board in run.boards},
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


_RENDERERS = {"html": render_html, "md": render_markdown, "csv": _csv, "json": _json, "latex": render_latex}
