"""The report as one HTML file that needs no network."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from harness.report import findings, frames, grids, prose
from harness.report.plots import plots
from harness.report.subject import Subject


def render_html(subject: Subject) -> str:
    templates = Environment(
        loader=PackageLoader("harness.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.tests["name"] = lambda part: isinstance(part, findings.Name)
    templates.globals |= {"findings": findings, "frames": frames, "grids": grids, "prose": prose, "plots": plots}
    return templates.get_template("report.html.j2").render(subject=subject, run=subject.run) + "\n"
