"""The report as one HTML file that needs no network."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from harness.report import frames, grids, prose
from harness.report.plots import accuracy_against_speed
from harness.runner.record import Run


def render_html(run: Run) -> str:
    templates = Environment(
        loader=PackageLoader("harness.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("report.html.j2")
    return page.render(run=run, frames=frames, grids=grids, prose=prose, plot=accuracy_against_speed) + "\n"
