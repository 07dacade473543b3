"""Plots drawn by matplotlib. Labels stand in a column beside the plot, each with a thread to its point."""

import io
import math
import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from harness.report.console import printable
from harness.report.frames import rate
from harness.report.plot_data import Lines, Scatter
from harness.results.record import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#c24e00", "#00805c", "#b0558c", "#9c6b00", "#3b8fbf", "#000000")
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_STYLE = {"svg.fonttype": "none", "text.parse_math": False, "font.size": 10, "axes.formatter.useoffset": False}
_LEFT, _PLOT, _BELOW, _LINE, _LETTER = 0.8, 4.2, 0.55, 0.205, 0.085  # inches
_LONGEST_LABEL, _MOST_TICKS = 60, 8


class _Label(NamedTuple):
    text: str
    x: float
    y: float
    colour: str
    is_bold: bool = False


def draw(plot: Scatter | Lines) -> str:
    """`plot` as SVG, to put inside a page."""
    names = [point.label for point in plot.points] if isinstance(plot, Scatter) else list(plot.series)
    height = max(2.6, _LINE * (len(names) + 1))
    width = _LEFT + _PLOT + 0.4 + _LETTER * min(_LONGEST_LABEL, max(map(len, names)))
    below = _BELOW + 0.6 * (isinstance(plot, Lines) and _has_long_ticks(plot))
    with rc_context(_STYLE | {"svg.hashsalt": ascii(plot)}), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        canvas = Canvas(figsize=(width, tall := height + below + 0.1))
        axes = canvas.add_axes((_LEFT / width, below / tall, _PLOT / width, height / tall))
        axes.set(xlabel=printable(plot.x_label), ylabel=plot.y_label, axisbelow=True)
        axes.grid(color="#eceef0")
        axes.spines[["top", "right"]].set_visible(False)
        _label(axes, _scatter(axes, plot) if isinstance(plot, Scatter) else _lines(axes, plot), _LINE / height)
        canvas.savefig(svg := io.StringIO(), format="svg", metadata=_NO_METADATA)
    drawn = (
        f'<svg style="min-width: {width / 2:.2f}in"{svg.getvalue().partition("<svg")[2]}'  # still legible on a phone
    )
    drawn = re.sub(r'<g id="[^"]*"|\n +', lambda found: "<g" if found[0][0] == "<" else " ", _as_classes(drawn))
    return re.sub("<[^>]*>", lambda tag: _shortened(tag[0]), drawn)


def _shortened(tag: str) -> str:
    """`tag` without what nobody can see: a list of fonts, a turn by no angle, and millionths of a point."""
    tag = re.sub(r' font-family: [^;"]*;?| transform="rotate\(-?0 [^"]*"', "", tag)
    return " ".join(re.sub(r"(\.\d\d)\d+", r"\1", tag).split())


def _as_classes(svg: str) -> str:
    """A page has many plots, and an id may be used only once."""
    return re.sub(r'<g id="(label|front)"', r'<g class="\1"', svg)


def _scatter(axes: Axes, plot: Scatter) -> list[_Label]:
    labels = []
    for name, is_ours, speed, score in plot.points:
        x, y, colour = speed.value or 0, score.value or 0, _COLOURS[not is_ours]
        axes.plot(
            [*_ends(speed), math.nan, x, x], [y, y, math.nan, *_ends(score)], color=colour, linewidth=0.7, alpha=0.6
        )
        axes.plot(x, y, "o" if is_ours else "s", color=colour, markersize=5, zorder=3)
        labels.append(_Label(name, x, y, colour, name in plot.front))
    if len(front := sorted((each.x, each.y) for each in labels if each.is_bold)) > 1:
        axes.step(*zip(*front, strict=True), where="pre", color="#1b1f24", linewidth=1, linestyle="--", gid="front")
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    axes.set_xlim(low / 1.3, high * 1.3)
    _mark_rates(axes.xaxis, high / low)
    if "lower is" in plot.y_label:
        _log_if_wide(axes, [each.y for each in labels])
    return labels


def _lines(axes: Axes, plot: Lines) -> list[_Label]:
    labels = []
    for index, (name, values) in enumerate(plot.series.items()):
        known = [(x, y) for x, y in enumerate(values) if not math.isnan(y)]
        axes.plot(values, "o-", color=(colour := _COLOURS[index % len(_COLOURS)]), markersize=4)
        labels.append(_Label(name, *known[-1], colour))
    axes.set_xlim(-0.05 * len(plot.ticks), 1.05 * len(plot.ticks) - 1)  # a gap at either end must show
    places = range(len(plot.ticks) - 1, -1, -math.ceil(len(plot.ticks) / _MOST_TICKS))
    slant = {"rotation": 25, "ha": "right"} if _has_long_ticks(plot) else {}
    axes.set_xticks(places, [printable(plot.ticks[place])[-24:] for place in places], **slant)  # type: ignore[arg-type]
    _log_if_wide(axes, [y for values in plot.series.values() for y in values if not math.isnan(y)])
    return labels


def _has_long_ticks(plot: Lines) -> bool:
    return max(map(len, plot.ticks)) > 8


def _log_if_wide(axes: Axes, values: Sequence[float]) -> None:
    if min(values) > 0 and max(values) > max(200, 5 * min(values)):
        axes.set_yscale("log")
        _mark_rates(axes.yaxis, max(values) / min(values))


def _mark_rates(axis: Axis, spread: float) -> None:
    axis.set_major_locator(LogLocator(subs=(1,) if spread > 100 else (1, 2, 5) if spread > 3 else (1, 1.5, 2, 3, 5, 7)))
    axis.set_major_formatter(FuncFormatter(lambda amount, _: rate(amount)))
    axis.set_minor_locator(NullLocator())


def _ends(figure: Figure) -> tuple[float, float]:
    return (math.nan, math.nan) if figure.low is None or figure.high is None else (figure.low, figure.high)


def _label(axes: Axes, labels: list[_Label], gap: float) -> None:
    axes.autoscale_view()
    to_share = axes.transData + axes.transAxes.inverted()
    labels = sorted(labels, key=lambda label: -label.y)[::-1]  # from the bottom up, with ties still in order
    wanted = [to_share.transform((label.x, label.y)) for label in labels]
    for label, (x, y), place in zip(labels, wanted, spread_out([y for _, y in wanted], gap), strict=True):
        text = printable(label.text if len(label.text) <= _LONGEST_LABEL else f"{label.text[:28]}…{label.text[-31:]}")
        thread = [x, max(x, 0.97), 1.04], [y, y, place]
        axes.plot(
            *thread,
            color=label.colour,
            linewidth=0.5,
            alpha=0.4,
            transform=axes.transAxes,
            clip_on=False,
            scalex=False,
            scaley=False,
        )
        weight = "bold" if label.is_bold else "normal"
        axes.text(
            1.045, place, text, color=label.colour, va="center", weight=weight, transform=axes.transAxes, gid="label"
        )


def spread_out(places: Sequence[float], gap: float) -> list[float]:
    """Rising places from 0 to 1, moved to be at least `gap` apart.

    >>> spread_out([0.25, 0.25, 0.875, 1.0], 0.25)
    [0.125, 0.375, 0.625, 0.875]
    """
    result = list(places)
    for at in range(1, len(result)):
        result[at] = max(result[at], result[at - 1] + gap)
    for at in reversed(range(len(result))):
        result[at] = min(result[at], result[at + 1] - gap if at + 1 < len(result) else 1 - gap / 2)
    return result
