"""The scorecard on the terminal: a line a task, in one screen of 80 columns."""

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from harness.analysis.picks import CLOSE, Picks, is_users
from harness.analysis.scorecard import Entry, entries
from harness.report.console import plain
from harness.report.frames import number, ratio
from harness.report.notes import notes_of
from harness.report.scorecard import UNLIKE, asides, failures, on_other_datasets, rival_cell, short_name, unlike
from harness.results.figures import is_baseline
from harness.results.record import Result, Run
from harness.results.speeds import speed_ratio

_ROOM = 19
"""The lines that the tasks and the remarks under them may fill."""

_SHORTEST_NAME = 8


class _Line(NamedTuple):
    task: str
    dataset: str
    best: str
    score: str = ""
    margin: str = ""
    quick: str = ""
    speed: str = ""
    rival: str = ""
    rivals_score: str = ""
    verdict: str = ""


_HEADINGS = _Line("task", "dataset", "most accurate", "score", "", "for speed", "", "best rival", "", "")
_NAMES, _FIGURES = ("dataset", "best", "quick", "rival"), ("score", "speed", "rivals_score")
_STYLES = {"task": "bold", "dataset": "dim", "score": "bold", "margin": "dim"}


def print_scorecard(run: Run, console: Console) -> None:
    """Print on `console` a line for each task of `run`, what its marks mean, and what a reader must know."""
    shown = entries(run.benchmarks)
    lines = list(map(_line, shown))
    widths = _widths([_HEADINGS, *lines], console.width)
    remarks = [_remarks(entry, "dataset" in widths) for entry in shown]
    most_lines = max(1, (_ROOM - len(lines)) // max(1, sum(bool(wordings[-1]) for wordings in remarks)))
    table = [_laid_out(_HEADINGS, widths)]
    table[0].style = "underline"
    for line, wordings in zip(lines, remarks, strict=True):
        wrapped = [_wrapped(text, console.width) for text in wordings]
        remark = next((parts for parts in wrapped if len(parts) <= most_lines), wrapped[-1])
        table += [_laid_out(line, widths), *map(plain, remark)]
    console.print(*table, sep="\n", soft_wrap=True)
    legend = [_metrics(shown), *_legend("".join(map(str, table))), *["Names omit options."] * _omits_options(shown)]
    console.print(plain(" ".join(legend), "dim"))
    if warnings := notes_of(run, [entry.benchmark for entry in shown]).first:
        console.print(plain(" ".join(warnings), "yellow"))


def _line(entry: Entry) -> _Line:
    benchmark, picks = entry.benchmark, entry.picks
    if picks is None:
        return _Line(benchmark.task, benchmark.dataset, failures(benchmark))
    figure = picks.best.figures[benchmark.metrics[0].name]
    score, ends = figure.value or 0, [end for end in (figure.low, figure.high) if end is not None]
    margin = _margin(max(abs(end - score) for end in ends)) if ends else ""
    best = number(score, benchmark.metrics[0]) + ("=" if picks.tied else " ")
    return _Line(
        benchmark.task, benchmark.dataset, short_name(picks.best.impl), best, margin, *_quick(picks), *_rival(picks)
    )


def _margin(amount: float) -> str:
    """Rounded up, so that it never promises more than the interval does.

    >>> _margin(24.3), _margin(1.07), _margin(0.21), _margin(0.054), _margin(2), _margin(0)
    ('±25', '±1.1', '±0.3', '±0.06', '±2.0', '±0')
    """
    places = 0 if amount >= 10 or not amount else max(1, -math.floor(math.log10(amount)))
    return f"±{math.ceil(round(amount * 10**places, 6)) / 10**places:.{places}f}"


def _quick(picks: Picks) -> tuple[str, str]:
    if (quick := picks.quick) is None or quick is picks.best:
        return "the same" if quick else "none", ""
    speed = speed_ratio(quick, picks.best)
    times = "" if speed is None else "1×" if speed.verdict == "tied" else f"{ratio(speed.value, digits=2)}×"
    return _beside(quick, picks.best), times + (unlike(quick, picks.best) or " ")


def _beside(row: Result, best: Result) -> str:
    """The name of `row`; or its options, if only they tell it from the `best`."""
    name = short_name(row.impl)
    return row.impl.removeprefix(name) or name if name == short_name(best.impl) else name


def _rival(picks: Picks) -> tuple[str, str, str]:
    cell = rival_cell(picks)
    return short_name(cell.impl) or "none", cell.score, cell.verdict


def _remarks(entry: Entry, is_dataset_shown: bool) -> list[str]:
    """What goes under the line of `entry`: in full, and then in ever fewer words. Empty if there is nothing."""
    picks, remarks = entry.picks, list(asides(entry))
    if picks and is_baseline(picks.best):
        remarks.insert(0, "The best is a baseline.")
    if picks and picks.rival is picks.best and picks.own and is_users(picks.own) and picks.score(picks.own) is not None:
        remarks.append(f"{picks.own.impl} has {number(picks.score(picks.own), entry.benchmark.metrics[0])}.")
    others = [group for group in entry.elsewhere if group.winner]
    if not others:
        return [" ".join(remarks)]
    here = [f"Shown: {entry.benchmark.dataset}."] * (not is_dataset_shown)
    named = [on_other_datasets(group).text for group in others]
    count, total = (sum(len(group.datasets) for group in groups) for groups in (others, entry.elsewhere))
    rivals = sum(len(group.datasets) for group in others if group.outcome == "rival wins")
    counted = f"The best differs on {count} of {total} other datasets{f'; a rival wins {rivals}' * bool(rivals)}."
    return [" ".join(remarks + words) for words in (here + named, named, [*here, counted], [counted])]


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, max(width, 20), initial_indent="  ↳ ", subsequent_indent="    ", break_on_hyphens=False)


def _metrics(shown: Sequence[Entry]) -> str:
    """Names the commonest metric, and the tasks that have another."""
    tasks: dict[str, list[str]] = {}
    for entry in shown:
        metric = entry.benchmark.metrics[0]
        name = metric.name.replace("_", " ") + " (lower is better)" * (metric.better == "lower")
        tasks.setdefault(name, []).append(entry.benchmark.task)
    usual = max(tasks, key=lambda name: len(tasks[name]), default="")
    others = "; ".join(f"{name} for {', '.join(names)}" for name, names in tasks.items() if name != usual)
    return f"The score is {usual}{f', but {others}' * bool(others)}."


def _legend(table: str) -> list[str]:
    """What "for speed" means, and each mark that `table` has."""
    marks = {"±": "95% interval", "= ": "tied with others", UNLIKE: "learned from different data"}
    return [
        f"For speed: the fastest that is tied or within {CLOSE:.0%}.",
        *(f"{mark.strip()}: {meaning}." for mark, meaning in marks.items() if mark in table),
    ]


def _omits_options(shown: Sequence[Entry]) -> bool:
    named = (row for entry in shown if (picks := entry.picks) for row in (picks.best, picks.quick, picks.rival))
    return any(row and short_name(row.impl) != row.impl for row in named)


def _widths(lines: Sequence[_Line], width: int) -> dict[str, int]:
    """The width of each column that is shown. Two columns give way first, and then the longest names are cut."""
    widths = {name: max(cell_len(getattr(line, name)) for line in lines) for name in _Line._fields}
    widths = {name: size for name, size in widths.items() if size}

    def excess() -> int:
        return sum(widths.values()) + len(widths) - 1 - width

    for name in ("dataset", "rivals_score"):
        if excess() > 0:
            widths.pop(name, None)
    names = [name for name in _NAMES if name in widths]
    while excess() > 0 and widths[longest := max(reversed(names), key=widths.__getitem__)] > _SHORTEST_NAME:
        widths[longest] -= 1
    return widths


def _laid_out(line: _Line, widths: dict[str, int]) -> Text:
    cells = []
    for name, width in widths.items():
        cell = plain(" ".join(getattr(line, name).splitlines()), _STYLES.get(name, ""))
        if name == "verdict":
            cell.highlight_words(["wins"], "bold yellow")
        cell.truncate(width, overflow="ellipsis")
        cell.align("right" if name in _FIGURES else "left", width)
        cells.append(cell)
    whole = Text(" ").join(cells)
    whole.rstrip()
    return whole
