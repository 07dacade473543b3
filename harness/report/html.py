"""The report as one HTML file that needs no network, and the scorecard alone as a piece of a page."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from harness.analysis.picks import CLOSE
from harness.report import across, findings, frames, grids, pieces, prose, scorecard_plot
from harness.report.notes import notes_of
from harness.report.plots import plots
from harness.report.runs import ReportedRuns
from harness.report.scorecard import HEADINGS, scorecard
from harness.results.figures import is_ours, ranked
from harness.results.record import Run


def render_html(reported: ReportedRuns) -> str:
    """The whole page for `reported`."""
    anchors = {each.title: f"benchmark-{number}" for number, each in enumerate(reported.run.benchmarks, 1)}
    return _render("report.html.j2", reported.run, reported=reported, anchors=anchors) + "\n"


def render_scorecard(run: Run) -> str:
    """The scorecard of `run`, with styles that touch nothing else in the notebook that shows it."""
    return _render("notebook.html.j2", run)


def _render(template: str, run: Run, **more: object) -> str:
    card = scorecard(run)
    return templates().get_template(template).render(run=run, card=card, notes=notes_of(run, card.benchmarks), **more)


@cache
def templates() -> Environment:
    """The HTML templates, which escape all that is put into them."""
    environment = Environment(
        loader=PackageLoader("harness.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"findings": findings, "frames": frames, "grids": grids, "prose": prose, "plots": plots}
    environment.globals |= {"across": across, "is_ours": is_ours, "pieces": pieces, "ranked": ranked}
    environment.globals |= {"scorecard_plot": scorecard_plot, "CLOSE": CLOSE, "HEADINGS": HEADINGS}
    return environment
