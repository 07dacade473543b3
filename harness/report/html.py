"""The report as one HTML file that needs no network."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from harness.report import across, findings, frames, grids, pieces, prose
from harness.report.plots import plots
from harness.report.runs import ReportedRuns
from harness.results.figures import is_ours, ranked


def render_html(reported: ReportedRuns) -> str:
    """The whole page for `reported`."""
    templates = Environment(
        loader=PackageLoader("harness.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.tests["name"] = lambda part: isinstance(part, findings.Name)
    templates.globals |= {"findings": findings, "frames": frames, "grids": grids, "prose": prose, "plots": plots}
    templates.globals |= {"across": across, "is_ours": is_ours, "pieces": pieces, "ranked": ranked}
    return templates.get_template("report.html.j2").render(reported=reported, run=reported.run) + "\n"
