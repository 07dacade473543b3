"""Plots, as SVG to put inside a page."""

import io
import warnings
from itertools import cycle

from matplotlib import rc_context
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from harness.report import prose
from harness.report.frames import ranked, rate
from harness.runner.record import Board, Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


def accuracy_against_speed(board: Board) -> str:
    """A point for each row with its two intervals, circles for ours. Empty if no row has both figures."""
    headline = board.metrics[0]
    points = [
        (result, speed, score)
        for result in ranked(board)
        if (speed := result.figures.get("throughput", Figure())).value
        and (score := result.figures[headline.name]).value is not None
    ]
    if not points:
        return ""
    style = {"svg.fonttype": "none", "svg.hashsalt": prose.title(board), "text.parse_math": False, "font.size": 9}
    with rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        canvas = Canvas(figsize=(6, 3.2))
        axes = canvas.subplots()
        handles = [
            axes.errorbar(
                [speed.value or 0],
                [score.value or 0],
                xerr=_whiskers(speed),
                yerr=_whiskers(score),
                fmt="o" if prose.is_ours(result) else "sD^v"[index // len(_COLOURS) % 4],
                color=colour,
                elinewidth=0.7,
                markerfacecolor=colour if index < len(_COLOURS) else "white",
            )[0]
            for index, ((result, speed, score), colour) in enumerate(zip(points, cycle(_COLOURS)))
        ]
        axes.set(xscale="log", xlabel=f"{board.unit} a second", ylabel=f"{headline.name} ({headline.better} is better)")
        low, high = axes.get_xlim()
        axes.set_xlim(low / 1.5, high * 1.5)
        axes.xaxis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda amount, _: rate(amount)))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        labels = [f" {result.impl}" for result, _, _ in points]  # a leading underscore would hide a label
        axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handletextpad=0)
        svg = io.StringIO()
        canvas.savefig(
            svg, format="svg", bbox_inches="tight", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    return svg.getvalue()[svg.getvalue().index("<svg") :]


def _whiskers(figure: Figure) -> list[list[float]] | None:
    if figure.value is None or figure.low is None or figure.high is None:
        return None
    return [[figure.value - figure.low], [figure.high - figure.value]]
