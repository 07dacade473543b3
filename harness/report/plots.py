"""What the plots show. Drawing takes longer than all the rest of a cached run, so drawings are cached too."""

import contextlib
import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.records import write_atomically
from harness.report import prose
from harness.report.findings import pareto_front
from harness.report.frames import ranked, value
from harness.report.history import history
from harness.runner.record import Board, Figure, Result, Run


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
    front: list[str]


class Lines(NamedTuple):
    title: str
    x_label: str
    y_label: str
    ticks: list[str]
    series: dict[str, list[float]]
    """A value for each tick, or NaN."""


def plots(board: Board, runs: Sequence[Run]) -> Iterator[tuple[str, str]]:
    """Each one's title, and SVG to put inside a page."""
    drawn: list[Scatter | Lines] = [*_accuracy_against_speed(board), *_sweeps(board), *_history(board, runs)]
    return ((plot.title, _svg(plot)) for plot in drawn)


def _headline(board: Board) -> str:
    return f"{board.metrics[0].name} ({board.metrics[0].better} is better)"


def _accuracy_against_speed(board: Board) -> Iterator[Scatter]:
    name = board.metrics[0].name
    points = [
        Point(result.impl, prose.is_ours(result), result.figures["throughput"], result.figures[name])
        for result in ranked(board)
        if value(result, "throughput") and value(result, name) is not None
    ]
    if points:
        front = [] if prose.mixed_hosts(board) else pareto_front(board)
        yield Scatter(f"{name} against speed", f"{board.unit} a second", _headline(board), points, front)


def _sweeps(board: Board) -> Iterator[Lines]:
    """A plot for each thing that varies, with a line for each setting of the others. Seeds are averaged."""
    name = board.metrics[0].name
    scored = [(result, score) for result in board.results if (score := value(result, name)) is not None]
    varied = dict.fromkeys(key for result, _ in scored for key in result.sweep)
    for key in [key for key in varied if key != "seed"] or varied:
        lines: defaultdict[str, defaultdict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for result, score in scored:
            if key in result.sweep:
                lines[_without(result, key)][result.sweep[key]].append(score)
        ticks = list(dict.fromkeys(tick for line in lines.values() for tick in line))
        if len(ticks) > 1:
            series = {label: [fmean(line[tick] or [float("nan")]) for tick in ticks] for label, line in lines.items()}
            title = f"{name} by {key}" + ", averaged over the seeds" * ("seed" in varied and key != "seed")
            yield Lines(title, key, _headline(board), ticks, series)


def _without(result: Result, key: str) -> str:
    gone = {f"{each}={result.sweep.get(each)}" for each in (key, "seed")}
    return " ".join(part for part in re.split("[:,@]", result.impl) if part not in gone)


def _history(board: Board, runs: Sequence[Run]) -> Iterator[Lines]:
    for metric, label in ((board.metrics[0].name, _headline(board)), ("throughput", f"{board.unit} a second")):
        frame = history(board, runs, metric)
        if not frame.empty and (metric != "throughput" or len({run.environment.host for run in runs}) == 1):
            series = {str(impl): row.tolist() for impl, row in frame.iterrows()}
            yield Lines(f"History of {metric}", "run", label, list(frame.columns), series)


def _svg(plot: Scatter | Lines) -> str:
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
