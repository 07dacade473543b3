"""A table for each task, narrow enough for 80 columns."""

import re
from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from harness.analysis.scorecard import entries
from harness.report import across, prose
from harness.report.console import new_table, plain
from harness.report.frames import BARRED, IMPL, SPEED_RANK, benchmark_frame, interval, number, shown_metrics
from harness.report.grids import as_text
from harness.report.heat_map import HeatMap
from harness.report.history import history
from harness.report.notes import notes_of
from harness.report.scorecard_terminal import print_scorecard
from harness.results.figures import is_baseline, ranked
from harness.results.record import BenchmarkRecord, Result, Run

_WORD_LIST = "+"


def print_run(run: Run, console: Console) -> None:
    """Print on `console` the verdicts across datasets, a table for each benchmark of `run`, and each caveat once.

    With several benchmarks the scorecard comes last, where the terminal leaves it in view.
    """
    notes = notes_of(run, [entry.benchmark for entry in entries(run.benchmarks)])
    maps = across.heat_maps(run)
    for heat_map in maps:
        print_heat_map(heat_map, console)
        console.print()
    if terms := across.terms(maps):
        console.print(plain(f"{prose.glossary(terms)}\n", "dim"))
    for benchmark in run.benchmarks:
        console.print(plain(benchmark.title, "bold"), _extent(benchmark))
        console.print(_table(benchmark, console.width))
        for note in notes.own[benchmark.title]:
            console.print(plain(note, "yellow"), soft_wrap=True)
        console.print()
    for note in notes.shared:
        console.print(plain(note, "yellow"), soft_wrap=True)
    if legend := _legend(run):
        console.print(plain(legend, "dim"))
    if len(run.benchmarks) > 1:
        console.print()
        print_scorecard(run, console)
    else:
        for warning in notes.first:
            console.print(plain(warning, "yellow"))


def _legend(run: Run) -> str:
    rows = [result for _, result in run.results()]
    is_compared = any(sum(bool(result.timing) for result in each.results) > 1 for each in run.benchmarks)
    sentences = [
        "Speed is a ratio to the row that has 1; = means tied for fastest." * is_compared,
        "A baseline is trivial, or not made for the task." * any(map(is_baseline, rows)),
        f"{_WORD_LIST} means that it uses a word list too." * any(_kind(row).endswith(_WORD_LIST) for row in rows),
    ]
    return " ".join(filter(None, sentences))


def _kind(result: Result) -> str:
    """`frames.about` in the word or two that there is room for."""
    if is_baseline(result) or result.is_stored:
        word = "baseline" if is_baseline(result) else "stored outputs"
    elif result.learned or result.pretrained_on:
        word = ("trained" if result.learned else "pretrained") + _WORD_LIST * bool(result.lexicon)
    else:
        word = "word list" * bool(result.lexicon)
    return BARRED * bool(result.barred) + word


def print_heat_map(heat_map: HeatMap, console: Console) -> None:
    """Print `heat_map` on `console`, in as many tables as it takes to cut no figure short."""
    names = [_folded(name, console.width // 3) for name in heat_map.rows]
    room = console.width - min(console.width // 3, max(map(len, heat_map.rows))) - 2
    lines = heat_map.as_text().to_numpy()[:, 1:]
    widths = [max(map(len, [*name.split(), *lines[:, at]])) for at, name in enumerate(heat_map.columns)]
    parts: list[list[int]] = []
    for at, width in enumerate(widths):
        if not parts or sum(widths[each] + 2 for each in parts[-1]) + width > room:
            parts.append([])
        parts[-1].append(at)
    console.print(plain(heat_map.title, "bold"))
    for part in parts:
        if part is not parts[0]:
            console.print()
        table = new_table()
        table.add_column(overflow="fold")
        for at in part:
            table.add_column(plain(heat_map.columns[at]), justify="right", overflow="fold", width=widths[at])
        for name, line, tiles in zip(names, lines, heat_map.tiles, strict=True):
            styles = ["dim" if tile.is_missing else "bold" if tile.mark else "" for tile in tiles]
            table.add_row(plain(name), *(plain(line[at], styles[at]) for at in part))
        console.print(table)
    if heat_map.notes:
        console.print(plain(" ".join(heat_map.notes)))


def print_history(runs: Sequence[Run], console: Console) -> None:
    """Print on `console` how each row's headline moved over the last four of `runs`, which are as many as fit."""
    for benchmark in runs[-1].benchmarks:
        if not (frame := history(benchmark, runs, benchmark.metrics[0].name)).empty:
            text, table = as_text(frame.iloc[:, -4:], benchmark.metrics[0].decimals), new_table()
            console.print(plain(f"\n{benchmark.title}: {benchmark.metrics[0].name}, run by run", "bold"))
            for name in text.columns:
                table.add_column(
                    plain(name), justify="right" if name else "left", overflow="fold", max_width=10 if name else None
                )
            for row in text.to_numpy():
                table.add_row(*map(plain, row))
            console.print(table)


def print_every_metric(benchmark: BenchmarkRecord, console: Console) -> None:
    """A benchmark of one row, with a line for each metric."""
    [result] = benchmark.results
    console.print(plain(f"{benchmark.title}: {result.impl}", "bold"), _extent(benchmark))
    table = new_table()
    for heading in ("metric", "value", "95%"):
        table.add_column(heading, justify="left" if heading == "metric" else "right")
    for metric in shown_metrics(benchmark):
        figure = result.figures[metric.name]
        table.add_row(metric.name, number(figure.value, metric), interval(figure, metric))
    console.print(table)
    for notice in (*prose.problems(benchmark), *prose.caveats(benchmark)):
        console.print(plain(notice), soft_wrap=True)


def _extent(benchmark: BenchmarkRecord) -> Text:
    return plain(f"({benchmark.units:,} {benchmark.unit}; {prose.language(benchmark)})")


def _table(benchmark: BenchmarkRecord, width: int) -> Table:
    frame = benchmark_frame(benchmark)
    if SPEED_RANK in frame:
        frame["relative_speed"] += frame[SPEED_RANK].map(lambda rank: "=" if rank == "tied" else " ")
    else:
        frame = frame.drop(columns="relative_speed", errors="ignore")
    headline = benchmark.metrics[0].name
    others = [metric.name for metric in benchmark.metrics[1:] if metric.name in frame]
    beside = sorted(others, key=lambda name: list(frame[str(name)]).count(""))[:1]  # the fullest column
    headings = {
        IMPL: IMPL,
        headline: headline,
        f"{headline} 95%": "95%",
        **{name: name for name in beside},
        "relative_speed": "speed",
        "throughput": f"{benchmark.unit}/s",
        "growth_exponent": "growth",
        "fit_seconds": "train s",
        "peak_mb": "MB",
    }
    columns = {
        name: [heading, *frame[name]] for name, heading in headings.items() if name in frame and any(frame[name])
    }
    # The reports have every column. Here the least important give way, so that no figure is ever cut short.
    # A row with no headline figure keeps the one that it has.
    for name in ("peak_mb", "fit_seconds", *(beside if all(frame[headline]) else ())):
        if sum(min(max(map(len, cells)), width // 2) + 2 for cells in columns.values()) - 2 > width:
            columns.pop(name, None)
    room = width - sum(max(map(len, cells)) + 2 for name, cells in columns.items() if name != IMPL)
    table = new_table()
    for name, cells in columns.items():
        table.add_column(cells[0], justify="left" if name == IMPL else "right", overflow="fold", no_wrap=name != IMPL)
    for result, (_, *figures) in zip(ranked(benchmark), list(zip(*columns.values(), strict=True))[1:], strict=True):
        table.add_row(_named(result, room), *map(plain, figures))
    return table


def _named(result: Result, width: int) -> Text:
    """The name of `result` and then its kind, on as few lines of `width` as they fit."""
    name, kind = _folded(result.impl, width), _kind(result)
    if not kind:
        return plain(name)
    fits = len(f"{name.splitlines()[-1]} ({kind})") <= width
    return plain(name + (" " if fits else "\n ")) + plain(f"({kind})", "dim")


def _folded(name: str, width: int) -> str:
    """
    >>> _folded("ref/cky:h=2,unk=signature", 16).split("\\n")
    ['ref/cky:h=2,', ' unk=signature']
    """
    lines = [""]
    for part in re.split(r"(?<=[:,-])|(?=@)", name):
        if lines[-1] and len(lines[-1] + part) > width:
            lines.append(" ")
        lines[-1] += part
    return "\n".join(lines)
