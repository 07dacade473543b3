"""Plots drawn by matplotlib."""

import io
import warnings

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from harness.report.frames import rate
from harness.report.plots import Point, Scatter
from harness.runner.record import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def draw(plot: Scatter) -> str:
    style = {"svg.fonttype": "none", "svg.hashsalt": plot.title, "text.parse_math": False, "font.size": 9}
    with rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        canvas = Canvas(figsize=(6, 3.2))
        axes = canvas.subplots()
        handles = [_point(axes, index, point) for index, point in enumerate(plot.points)]
        axes.set(xscale="log", xlabel=plot.x_label, ylabel=plot.y_label)
        low, high = axes.get_xlim()
        axes.set_xlim(low / 1.5, high * 1.5)
        axes.xaxis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda amount, _: rate(amount)))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        labels = [f" {point.label}" for point in plot.points]  # a leading underscore would hide a label
        axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handletextpad=0)
        svg = io.StringIO()
        canvas.savefig(svg, format="svg", bbox_inches="tight", metadata=_NO_METADATA)
    return svg.getvalue()[svg.getvalue().index("<svg") :]


def _point(axes: Axes, index: int, point: Point) -> Line2D:
    """With its two intervals. Ours are circles, and once the colours run out the markers are hollow."""
    lap, colour = divmod(index, len(_COLOURS))
    return axes.errorbar(
        [point.speed.value or 0],
        [point.score.value or 0],
        xerr=_whiskers(point.speed),
        yerr=_whiskers(point.score),
        fmt="o" if point.is_ours else "sD^v"[lap % 4],
        color=_COLOURS[colour],
        elinewidth=0.7,
        markerfacecolor="white" if lap else _COLOURS[colour],
    ).lines[0]


def _whiskers(figure: Figure) -> list[list[float]] | None:
    if figure.value is None or figure.low is None or figure.high is None:
        return None
    return [[figure.value - figure.low], [figure.high - figure.value]]
