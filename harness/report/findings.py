"""What a benchmark's figures say: who is best, who is tied with it, who is fastest, and what that one gives up."""

from typing import NamedTuple

from harness.metrics.significance import ALPHA
from harness.report.frames import number, rate
from harness.report.prose import is_ours, mixed_hosts
from harness.results.figures import THROUGHPUT, ranked, value
from harness.results.record import BenchmarkRecord, Result, Run
from harness.results.speeds import is_faster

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
    """One sentence on the accuracy of `benchmark`, and one on speed. A longer list than `most_named` is cut short."""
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
    if not best.speed or mixed_hosts(benchmark):
        return [accuracy]
    return [accuracy, _on_speed(benchmark, rows, most_named)]


def _on_speed(benchmark: BenchmarkRecord, rows: list[_Row], most_named: int | None) -> Sentence:
    """A row is called the fastest only if it is faster than each of the others beyond doubt."""
    best, metric = rows[0], benchmark.metrics[0]
    rivals = [row for row in rows if row.speed and (row is best or not row.result.is_floor)]
    fastest = _fastest([row for row in rivals if is_faster(row.result, best.result)] or [best])
    level = [row for row in rivals if row is not fastest and not is_faster(fastest.result, row.result)]
    others = [each for each in benchmark.results if all(each is not row.result for row in rivals)]
    left_out = [each for each in others if value(each, THROUGHPUT.name) and not is_faster(fastest.result, each)]
    among = ""
    if left_out:
        among = (
            ", leaving out trivial baselines"
            if all(each.is_floor for each in left_out)
            else " of the rows with a score"
        )
    rank = ["tied with ", *_listed(level, most_named), f" for fastest{among}"] if level else [f"the fastest{among}"]
    if fastest is best:
        return ["It is " if level else "It is also ", *rank, f"{_pace(best, benchmark)}."]
    gap = abs(best.score - fastest.score)
    cost = f"gives up {number(gap, metric)} in {metric.name}" if gap else "gives up nothing"
    cost += ", which is not significant" if gap and fastest in _tied(rows) else ""
    return [fastest.name, " is ", *rank, f", {_times(fastest, best)}, and {cost}."]


def findings(benchmark: BenchmarkRecord) -> list[str]:
    """All that is said of `benchmark`: its `answer`, the quickest of the leaders, and wherever a peer beats us."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    sentences = answer(benchmark, most_named=None)
    ours = [row for row in rows if is_ours(row.result)]
    if ours and ours[0].score != rows[0].score:
        sentences.append([f"The best reference row is behind it: {ours[0].name}, {number(ours[0].score, metric)}."])
    rows = [row for row in rows if row is rows[0] or not row.result.is_floor]
    ours = [row for row in rows if is_ours(row.result)]
    if len(rows) > 1 and not mixed_hosts(benchmark):
        quicker = [row for row in _tied(rows) if is_faster(row.result, rows[0].result)]
        if quicker and (quickest := _fastest(quicker)) is not _fastest(rows):
            sentences.append([f"{quickest.name} is tied with the best, and faster, {_times(quickest, rows[0])}."])
        if ours and all(is_faster(_fastest(rows).result, row.result) for row in ours):
            ahead, nearest = _fastest(rows), _fastest(ours)
            pace = _pace(nearest, benchmark)
            sentences.append([f"{ahead.name} is faster than every reference row. The nearest is {nearest.name}{pace}."])
    return list(map("".join, sentences))


def leading_benchmarks(run: Run) -> list[BenchmarkRecord]:
    """The benchmarks of `run` for the first screen. If not all fit, each task's first that measures quality."""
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
    """From the most accurate row on, each that is faster beyond doubt than the one before it."""
    sign = 1 if benchmark.metrics[0].better == "lower" else -1
    front: list[_Row] = []
    for row in sorted(_rows(benchmark), key=lambda row: (sign * row.score, -row.speed)):
        if is_faster(row.result, front[-1].result) if front else row.speed:
            front.append(row)
    return [row.result.impl for row in front]


def _rows(benchmark: BenchmarkRecord) -> list[_Row]:
    return [
        _Row(result, score, value(result, THROUGHPUT.name) or 0)
        for result in ranked(benchmark)
        if (score := value(result, benchmark.metrics[0].name)) is not None
    ]


def _fastest(rows: list[_Row]) -> _Row:
    return max(rows, key=lambda row: row.speed)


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
