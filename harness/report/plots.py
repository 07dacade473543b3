"""What the plots show. Drawing takes longer than all the rest of a cached run, so drawings are cached too."""

import contextlib
import hashlib
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.records import write_atomically
from harness.report import prose
from harness.report.frames import ranked, value
from harness.runner.record import Board, Figure


class Point(NamedTuple):
    label: str
    is_ours: bool
    speed: Figure
    score: Figure


class Scatter(NamedTuple):
    title: str
    x_label: str
    y_label: str
    points: list[Point]


def accuracy_against_speed(board: Board) -> str:
    """SVG to put inside a page. Empty if no row has both figures."""
    headline = board.metrics[0]
    points = [
        Point(result.impl, prose.is_ours(result), result.figures["throughput"], result.figures[headline.name])
        for result in ranked(board)
        if value(result, "throughput") and value(result, headline.name) is not None
    ]
    y_label = f"{headline.name} ({headline.better} is better)"
    return _svg(Scatter(prose.title(board), f"{board.unit} a second", y_label, points)) if points else ""


def _svg(plot: Scatter) -> str:
    key = ascii([plot, version("matplotlib")]).encode() + Path(__file__).with_name("drawing.py").read_bytes()
    path = cache_dir() / "plots" / f"{hashlib.sha256(key).hexdigest()}.svg"
    with contextlib.suppress(OSError, UnicodeDecodeError):
        if (svg := path.read_text("utf-8")).endswith("</svg>\n"):
            return svg
    from harness.report.drawing import draw

    svg = draw(plot)
    with contextlib.suppress(InputError):
        write_atomically(path, svg)
    return svg
