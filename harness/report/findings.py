"""What a benchmark's figures say: who is best, who is tied with it, who is fastest, and what that one gives up."""

from typing import NamedTuple

from harness.report.frames import number, rate
from harness.report.prose import mixed_hosts
from harness.results.figures import THROUGHPUT, eligible, is_baseline, is_ours, is_tied, scored, value
from harness.results.record import BenchmarkRecord, MetricInfo, Result, Run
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
        return Name(self.result.impl + " (a baseline)" * is_baseline(self.result))


def answer(benchmark: BenchmarkRecord, most_named: int | None = _NAMED) -> list[Sentence]:
    """One sentence on the accuracy of `benchmark`, and one on speed. A longer list than `most_named` is cut short."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    if not rows:
        return [[f"No row has a figure for {metric.name}."]]
    best, tied = rows[0], _tied(rows, metric)
    if len(rows) == 1:
        alone = "alone can win" if len(scored(benchmark)) > 1 else "alone has a figure"
        return [[best.name, f" {alone}: {metric.name} {number(best.score, metric)}", _pace(best, benchmark), "."]]
    accuracy = [best.name, f" has the best {metric.name}, {number(best.score, metric)}"]
    accuracy += [", tied with ", *_listed(tied, most_named), "."] if tied else [", and none is tied with it."]
    if not _contenders(rows) or mixed_hosts(benchmark):
        return [accuracy]
    return [accuracy, _on_speed(benchmark, rows, most_named)]


def _on_speed(benchmark: BenchmarkRecord, rows: list[_Row], most_named: int | None) -> Sentence:
    """A row is called the fastest only if it is faster than each of the others beyond doubt."""
    best, metric = rows[0], benchmark.metrics[0]
    rivals = _contenders(rows)
    fastest = _fastest([row for row in rivals if is_faster(row.result, rivals[0].result)] or rivals[:1])
    level = [row for row in rivals if row is not fastest and not is_faster(fastest.result, row.result)]
    others = [each for each in benchmark.results if all(each is not row.result for row in rivals)]
    left_out = [each for each in others if value(each, THROUGHPUT.name) and not is_faster(fastest.result, each)]
    among = ""
    if not all(map(is_baseline, left_out)):
        among = " of the rows that can win" if any(each.barred for each in left_out) else " of the rows with a score"
        among += ", leaving out baselines" * any(map(is_baseline, left_out))
    elif left_out:
        among = f", leaving out {'trivial ' * all(each.is_floor for each in left_out)}baselines"
    rank = ["tied with ", *_listed(level, most_named), f" for fastest{among}"] if level else [f"the fastest{among}"]
    if fastest is best:
        return ["It is " if level else "It is also ", *rank, f"{_pace(best, benchmark)}."]
    gap = abs(best.score - fastest.score)
    cost = f"gives up {number(gap, metric)} in {metric.name}" if gap else "gives up nothing"
    cost += ", which is not significant" if gap and fastest in _tied(rows, metric) else ""
    pace = f", {_times(fastest, best)}" if best is rivals[0] else _pace(fastest, benchmark)
    return [fastest.name, " is ", *rank, f"{pace}, and {cost}."]


def findings(benchmark: BenchmarkRecord) -> list[str]:
    """All that is said of `benchmark`: its `answer`, the quickest of the leaders, and wherever a peer beats us."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    sentences = answer(benchmark, most_named=None)
    ours = [row for row in rows if is_ours(row.result)]
    if ours and ours[0].score != rows[0].score:
        sentences.append([f"The best reference row is behind it: {ours[0].name}, {number(ours[0].score, metric)}."])
    rivals = _contenders(rows)
    ours = [row for row in rivals if is_ours(row.result)]
    if len(rivals) > 1 and not mixed_hosts(benchmark):
        quicker = [row for row in _contenders(_tied(rows, metric)) if is_faster(row.result, rows[0].result)]
        if quicker and (quickest := _fastest(quicker)) is not _fastest(rivals):
            sentences.append([f"{quickest.name} is tied with the best, and faster, {_times(quickest, rows[0])}."])
        if ours and all(is_faster(_fastest(rivals).result, row.result) for row in ours):
            ahead, nearest = _fastest(rivals), _fastest(ours)
            pace = _pace(nearest, benchmark)
            floors = [row for row in rows if is_ours(row.result) and not is_faster(ahead.result, row.result)]
            every = "every reference row" + " but the baselines" * bool(floors)
            sentences.append([f"{ahead.name} is faster than {every}. The nearest is {nearest.name}{pace}."])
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
    """From the most accurate row on, each that is faster beyond doubt than the one before it. No baseline is on it."""
    sign = 1 if benchmark.metrics[0].better == "lower" else -1
    front: list[_Row] = []
    for row in sorted(_contenders(_rows(benchmark)), key=lambda row: (sign * row.score, -row.speed)):
        if not front or is_faster(row.result, front[-1].result):
            front.append(row)
    return [row.result.impl for row in front]


def _rows(benchmark: BenchmarkRecord) -> list[_Row]:
    return [
        _Row(result, score, value(result, THROUGHPUT.name) or 0)
        for result in eligible(benchmark)
        if (score := value(result, benchmark.metrics[0].name)) is not None
    ]


def _fastest(rows: list[_Row]) -> _Row:
    return max(rows, key=lambda row: row.speed)


def _tied(rows: list[_Row], metric: MetricInfo) -> list[_Row]:
    return [row for row in rows[1:] if is_tied(row.result, rows[0].result, metric.name)]


def _contenders(rows: list[_Row]) -> list[_Row]:
    """Those that may be picked for their speed."""
    return [row for row in rows if row.speed and not is_baseline(row.result)]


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
