"""What the plots show. Drawing takes longer than all the rest of a cached run, so drawings are cached too."""

import contextlib
import hashlib
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import fmean

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.writing import write_atomically
from harness.report import prose
from harness.report.findings import pareto_front
from harness.report.history import history
from harness.report.plot_data import Lines, Point, Scatter
from harness.results.figures import is_baseline, is_ours, ranked, value
from harness.results.record import BenchmarkRecord, Figure, Result, Run


def plots(benchmark: BenchmarkRecord, runs: Sequence[Run]) -> Iterator[tuple[str, str]]:
    """The title and the SVG of each plot of `benchmark`. Its history is drawn from `runs`."""
    drawn: list[Scatter | Lines] = [
        *_accuracy_against_speed(benchmark),
        *_sweeps(benchmark),
        *_history(benchmark, runs),
    ]
    return ((plot.title, _svg(plot)) for plot in drawn)


def _headline(benchmark: BenchmarkRecord) -> str:
    return f"{benchmark.metrics[0].name} ({benchmark.metrics[0].better} is better)"


def _accuracy_against_speed(benchmark: BenchmarkRecord) -> Iterator[Scatter]:
    name = benchmark.metrics[0].name
    points = [
        Point(result.impl + " (baseline)" * is_baseline(result), is_ours(result), _speed(result), result.figures[name])
        for result in ranked(benchmark)
        if value(result, "throughput") and value(result, name) is not None
    ]
    if points:
        front = [] if prose.mixed_hosts(benchmark) else pareto_front(benchmark)
        yield Scatter(f"{name} against speed", f"{benchmark.unit} a second", _headline(benchmark), points, front)


def _speed(result: Result) -> Figure:
    """Its throughput, with the interval that holds against the other rows, which the machine's pace is no part of."""
    figure = result.figures["throughput"]
    if result.timing is None or figure.value is None:
        return figure
    spread = math.exp(result.timing.margin)
    return Figure(figure.value, figure.value / spread, figure.value * spread)


def _sweeps(benchmark: BenchmarkRecord) -> Iterator[Lines]:
    """A plot for each thing that varies, with a line for each setting of the others.

    Seeds are averaged. Where one of them has no figure the line has a gap, or crashing would be a way to win.
    """
    name = benchmark.metrics[0].name
    varied = dict.fromkeys(key for result in benchmark.results for key in result.sweep)
    for key in [key for key in varied if key != "seed"] or varied:
        lines: defaultdict[str, defaultdict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for result in benchmark.results:
            if key in result.sweep:
                score = value(result, name)
                lines[_without(result, key)][result.sweep[key]].append(math.nan if score is None else score)
        ticks = list(dict.fromkeys(tick for line in lines.values() for tick in line))
        has_gaps = any(math.isnan(score) for line in lines.values() for scores in line.values() for score in scores)
        means = {label: [fmean(line[tick] or [math.nan]) for tick in ticks] for label, line in lines.items()}
        series = {label: values for label, values in means.items() if not all(map(math.isnan, values))}
        if len(ticks) > 1 and series:
            title = f"{name} by {key}" + ", averaged over the seeds" * ("seed" in varied and key != "seed")
            yield Lines(
                title + ", with a gap where a job has no figure" * has_gaps, key, _headline(benchmark), ticks, series
            )


def _without(result: Result, key: str) -> str:
    gone = {f"{each}={result.sweep.get(each)}" for each in (key, "seed")}
    return " ".join(part for part in re.split("[:,@]", result.impl) if part not in gone)


def _history(benchmark: BenchmarkRecord, runs: Sequence[Run]) -> Iterator[Lines]:
    for metric, label in (
        (benchmark.metrics[0].name, _headline(benchmark)),
        ("throughput", f"{benchmark.unit} a second"),
    ):
        frame = history(benchmark, runs, metric)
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
