"""What a benchmark's figures say: who is best, who is tied with it, who is fastest, and what that one gives up."""

from typing import NamedTuple

from harness.metrics.significance import ALPHA
from harness.report.frames import number, rate
from harness.report.prose import is_ours, mixed_hosts
from harness.results.figures import COSTS, ranked, value
from harness.results.record import BenchmarkRecord, Result, Run

_FITS_A_SCREEN, _NAMED = 10, 3


class Name(str):
    """An implementation's name within a sentence, which a page may set apart."""

    __slots__ = ()


Sentence = list[str]


class _Row(NamedTuple):
    result: Result
    score: float
    speed: float

    @property
    def name(self) -> Name:
        return Name(self.result.impl)


def answer(benchmark: BenchmarkRecord, most_named: int | None = _NAMED) -> list[Sentence]:
    """One sentence on accuracy, and one on speed."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    if not rows:
        return [[f"No row has a figure for {metric.name}."]]
    best, tied = rows[0], _tied(rows)
    if len(rows) == 1:
        return [
            [best.name, f" alone has a figure: {metric.name} {number(best.score, metric)}", _pace(best, benchmark), "."]
        ]
    accuracy = [best.name, f" has the best {metric.name}, {number(best.score, metric)}"]
    accuracy += [", tied with ", *_listed(tied, most_named), "."] if tied else [", and none is tied with it."]
    fastest = max((row for row in rows if row is best or not row.result.is_floor), key=lambda row: row.speed)
    passed_over = [each for each in benchmark.results if (value(each, COSTS[0].name) or 0) > fastest.speed]
    among = (
        " of the rows with a score"
        if not all(each.is_floor for each in passed_over)
        else " but for the floors" * bool(passed_over)
    )
    if not best.speed or mixed_hosts(benchmark):
        return [accuracy]
    if fastest is best:
        return [accuracy, [f"It is also the fastest{among}{_pace(best, benchmark)}."]]
    gap = abs(best.score - fastest.score)
    cost = f"gives up {number(gap, metric)} in {metric.name}" if gap else "gives up nothing"
    cost += ", which is not significant" if gap and fastest in tied else ""
    return [accuracy, [fastest.name, f" is fastest{among}, {_times(fastest, best)}, and {cost}."]]


def findings(benchmark: BenchmarkRecord) -> list[str]:
    """The answer in full, the quickest of the leaders, and wherever a peer beats us."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    sentences = answer(benchmark, most_named=None)
    ours = [row for row in rows if is_ours(row.result)]
    if ours and ours[0].score != rows[0].score:
        sentences.append([f"The best reference row is behind it: {ours[0].name}, {number(ours[0].score, metric)}."])
    rows = [row for row in rows if row is rows[0] or not row.result.is_floor]
    ours = [row for row in rows if is_ours(row.result)]
    if len(rows) > 1 and rows[0].speed and not mixed_hosts(benchmark):
        quickest, fastest = (max(among, key=lambda row: row.speed) for among in ([rows[0], *_tied(rows)], rows))
        if quickest not in (rows[0], fastest):
            sentences.append([f"Of those tied with the best, {quickest.name} is fastest, {_times(quickest, rows[0])}."])
        if ours and (our_fastest := max(ours, key=lambda row: row.speed)).speed < fastest.speed:
            sentences.append(
                [f"The fastest reference row is slower: {our_fastest.name}{_pace(our_fastest, benchmark)}."]
            )
    return list(map("".join, sentences))


def leading_benchmarks(run: Run) -> list[BenchmarkRecord]:
    """For the first screen. Of many, each task has one: the first that measures quality on the task's usual data."""
    if len(run.benchmarks) <= _FITS_A_SCREEN:
        return run.benchmarks
    by_task: dict[str, list[BenchmarkRecord]] = {}
    for benchmark in run.benchmarks:
        by_task.setdefault(benchmark.task, []).append(benchmark)
    return [
        min(
            benchmarks,
            key=lambda benchmark: (len(_rows(benchmark)) < 2, any(each.name == "wrong" for each in benchmark.metrics)),
        )
        for benchmarks in by_task.values()
    ]


def pareto_front(benchmark: BenchmarkRecord) -> list[str]:
    """The rows that no other matches on both counts and beats on one, from the best to the fastest."""
    sign = 1 if benchmark.metrics[0].better == "lower" else -1
    front: list[_Row] = []
    for row in sorted(_rows(benchmark), key=lambda row: (sign * row.score, -row.speed)):
        if row.speed > (front[-1].speed if front else 0):
            front.append(row)
    return [row.result.impl for row in front]


def _rows(benchmark: BenchmarkRecord) -> list[_Row]:
    return [
        _Row(result, score, value(result, COSTS[0].name) or 0)
        for result in ranked(benchmark)
        if (score := value(result, benchmark.metrics[0].name)) is not None
    ]


def _tied(rows: list[_Row]) -> list[_Row]:
    return [row for row in rows[1:] if row.score == rows[0].score or (row.result.p_holm or 0) >= ALPHA]


def _listed(rows: list[_Row], most: int | None) -> Sentence:
    names: Sentence = [row.name for row in rows]
    if most and len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return [part for at, name in enumerate(names) for part in (" and " if at == len(names) - 1 else ", ", name)][1:]


def _pace(row: _Row, benchmark: BenchmarkRecord) -> str:
    return f", at {rate(row.speed)} {benchmark.unit} a second" if row.speed else ""


def _times(row: _Row, best: _Row) -> str:
    ratio = row.speed / best.speed
    return f"at {ratio:,.{0 if ratio >= 10 else 1 if ratio >= 1.1 else 2}f} times the best one's speed"
