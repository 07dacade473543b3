"""Published results as Markdown: a short table of ours against the rivals, and a page with every pair."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, get_args

import pandas as pd

from harness.analysis.pairs import Pair, Published, PublishedBenchmark, Side, Verdict
from harness.report.frames import interval, number, ratio
from harness.report.markdown import bullets, escape, table
from harness.results.record import MetricInfo

_WORST_FIRST = get_args(Verdict)
_HEADINGS = ["Data and metric", "Ours", "Rival", "We are", "Our speed over its"]


class _Line(NamedTuple):
    benchmark: PublishedBenchmark
    pair: Pair


def short_table(suites: Mapping[str, Published]) -> str:
    """For each task: the strongest rival at home, our worst pair anywhere, and a count of datasets by their worst pair.

    Without a home that has a rival, the first dataset of `suites` that has one takes its place.
    """
    by_task: dict[str, list[PublishedBenchmark]] = {}
    for suite in suites.values():
        for benchmark in suite.benchmarks:
            if not benchmark.not_counted:
                by_task.setdefault(benchmark.task, []).append(benchmark)
    rows = [row for task, benchmarks in by_task.items() for row in _rows_of_task(task, benchmarks)]
    absent = sum(len(_absent_rivals(each)) for benchmarks in by_task.values() for each in benchmarks)
    warning = f"\n\nRivals' rows that were unavailable, failed or timed out, and so are in no pair: {absent}."
    return _table(["Task: datasets ahead, tied, behind", *_HEADINGS], rows) + warning * bool(absent)


def _absent_rivals(benchmark: PublishedBenchmark) -> list[Side]:
    return [row for row in benchmark.rows if row.status != "ok" and not row.is_ours and not row.is_baseline]


def _rows_of_task(task: str, benchmarks: Sequence[PublishedBenchmark]) -> list[list[str]]:
    at_home_first = sorted(benchmarks, key=lambda each: not each.is_home)
    lines = [_Line(benchmark, pair) for benchmark in at_home_first for pair in benchmark.pairs]
    if not lines:
        return [[escape(task), *_without_rival(at_home_first[0])]]
    at_home = [line for line in lines if line.benchmark.dataset == lines[0].benchmark.dataset]
    first, worst = max(at_home, key=_strength_of_rival), min(lines, key=_how_we_fare)
    best_first = sorted(lines, key=_how_we_fare, reverse=True)
    counts = Counter({line.benchmark.dataset: line.pair.verdict for line in best_first}.values())  # the last one stays
    rows = [[f"**{escape(task)}**: {counts['ahead']}, {counts['tied']}, {counts['behind']}", *_cells(first)]]
    if _cells(worst)[:4] != _cells(first)[:4]:  # two suites may have timed the same pair
        rows.append(["↳ our worst", *_cells(worst)])
    return rows


def _sign(metric: MetricInfo) -> int:
    return -1 if metric.better == "lower" else 1


def _strength_of_rival(line: _Line) -> tuple[bool, float, float]:
    score = _sign(line.pair.metric) * (line.pair.rival.figure.value or 0)
    return line.pair.metric == line.benchmark.metric, score, -_pace(line.pair)


def _pace(pair: Pair) -> float:
    """Our speed over the rival's. It decides between pairs of equal scores, as all those of one tokeniser are."""
    return pair.speed.value if pair.speed else math.inf


def _how_we_fare(line: _Line) -> tuple[int, float, float]:
    """The verdict, and then our lead as a share of the larger score, which any two metrics can be compared by."""
    pair = line.pair
    if pair.ours is None:
        return -1, 0, 0
    ours, theirs = pair.ours.figure.value or 0, pair.rival.figure.value or 0
    prints_alike = number(ours, pair.metric) == number(theirs, pair.metric)
    lead = 0 if prints_alike else _sign(pair.metric) * (ours - theirs) / max(abs(ours), abs(theirs))
    return _WORST_FIRST.index(pair.verdict), lead, _pace(pair)


def every_pair(suites: Mapping[str, Published]) -> str:
    """A page with every pair of `suites`, and the rows that have no figure."""
    blocks = [
        "# Ours against the rivals",
        "Every pair behind the README's table. [How they are chosen](../docs/method.md#the-readmes-table).",
    ]
    for name, suite in suites.items():
        rows, notes = [], []
        for each in suite.benchmarks:
            lines = [[*_cells(_Line(each, pair), in_full=True), _p(pair)] for pair in each.pairs]
            rows += [[escape(each.task), *cells] for cells in lines or [[*_without_rival(each), ""]]]
            if each.not_counted:
                notes.append(f"{each.task} on {each.dataset} is not counted, since {each.not_counted}.")
            if absent := [f"{row.impl} ({row.status})" for row in each.rows if row.status != "ok"]:
                notes.append(f"{each.task} on {each.dataset} has no figure for {', '.join(absent)}.")
        blocks += [f"## [{escape(name)}]({name}.md)", _table(["Task", *_HEADINGS, "p"], rows), bullets(notes)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _p(pair: Pair) -> str:
    return "" if pair.p is None else f"{pair.p:.2g}"


def _table(headings: list[str], rows: list[list[str]]) -> str:
    """The cells are Markdown already."""
    head = table(pd.DataFrame(columns=headings), text_columns=len(headings))
    return "\n".join([head, *(f"| {' | '.join(cells)} |" for cells in rows)])


def _without_rival(benchmark: PublishedBenchmark) -> list[str]:
    ours = [row for row in benchmark.rows if row.is_ours and row.figure.value is not None]
    best = _side(next(iter(ours), None), benchmark.dataset, benchmark.metric, in_full=False)
    return [
        _data(benchmark.dataset, benchmark.metric),
        best,
        "no rival" + " ran" * bool(_absent_rivals(benchmark)),
        "",
        "",
    ]


def _cells(line: _Line, in_full: bool = False) -> list[str]:
    dataset, pair = line.benchmark.dataset, line.pair
    speed = "not timed"
    if pair.speed:
        speed = f"{ratio(pair.speed.value)}×" + " (tied)" * (pair.speed.verdict == "tied")
    return [
        _data(dataset, pair.metric),
        *(_side(side, dataset, pair.metric, in_full) for side in (pair.ours, pair.rival)),
        pair.verdict if pair.verdict == "tied" else f"**{pair.verdict}**",
        speed,
    ]


def _data(dataset: str, metric: MetricInfo) -> str:
    return escape(f"{dataset}, {metric.name}" + " (lower is better)" * (metric.better == "lower"))


def _side(side: Side | None, dataset: str, metric: MetricInfo, in_full: bool) -> str:
    """Its score, its name, and what it knew. Unless `in_full`, a long description of a corpus or a list is cut."""
    if side is None:
        return "no figure"
    knows = [
        side.trained_on and ("trained here" if side.trained_on == dataset else f"trained on {side.trained_on}"),
        side.pretrained_on and (f"pretrained on {side.pretrained_on}" if in_full else "pretrained"),
        "stored outputs" * side.is_stored,
    ]
    knows = list(filter(None, knows)) or ["untrained"]
    if side.lexicon:
        knows.append(f"with {side.lexicon}" if in_full else "with a word list")
    spread = interval(side.figure, metric)
    score = number(side.figure.value, metric) + f" ({spread})" * bool(spread)
    return f"{score} {escape(side.impl.removesuffix(f'@train={side.trained_on}'))}, *{escape(', '.join(knows))}*"
