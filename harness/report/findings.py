"""What a benchmark's figures say: who is best, who is tied with it, what to pick for speed, and who is fastest."""

from typing import NamedTuple

from harness.analysis.picks import Picks, is_near_the_best, is_on_several_hosts, picks_of
from harness.report.frames import number, rate
from harness.results.figures import THROUGHPUT, eligible, is_baseline, is_ours, scored, value
from harness.results.record import BenchmarkRecord, Result
from harness.results.speeds import is_faster


class _Row(NamedTuple):
    result: Result
    score: float
    speed: float

    @property
    def name(self) -> str:
        return self.result.impl + " (a baseline)" * is_baseline(self.result)


def findings(benchmark: BenchmarkRecord) -> list[str]:
    """A sentence each on the best of `benchmark`, the pick for speed, the fastest, and wherever a peer beats us."""
    rows, metric = _rows(benchmark), benchmark.metrics[0]
    if (picks := picks_of(benchmark)) is None:
        return [f"No implementation has a figure for {metric.name}."]
    best, tied = rows[0], [row for row in rows if picks.standing(row.result) == "tied"]
    if len(rows) == 1:
        alone = "alone can win" if len(scored(benchmark)) > 1 else "alone has a figure"
        return [f"{best.name} {alone}: {metric.name} {number(best.score, metric)}{_pace(best, benchmark)}."]
    sentences = [f"{best.name} has the best {metric.name}, {number(best.score, metric)}"]
    sentences[0] += f", tied with {_listed(tied)}." if tied else "."
    ours = next((row for row in rows if is_ours(row.result)), None)
    if ours and picks.standing(ours.result) == "behind":
        sentences.append(f"Our best is behind it: {ours.name}, {number(ours.score, metric)}.")
    if _contenders(rows) and not is_on_several_hosts(benchmark):
        sentences += filter(None, [_on_the_pick(picks, rows), _on_speed(picks, rows), _on_our_speed(benchmark, rows)])
    return sentences


def _on_the_pick(picks: Picks, rows: list[_Row]) -> str:
    quick = next((row for row in rows[1:] if row.result is picks.quick), None)
    if quick is None:
        return ""
    standing = "tied with" if picks.standing(quick.result) == "tied" else "close to"
    pace = f", {_times(quick, rows[0])}" if is_faster(quick.result, picks.best) else _pace(quick, picks.benchmark)
    sentence = f"The pick for speed is {quick.name}, which is {standing} the best{pace}."
    if is_near_the_best(picks.benchmark, quick.result):
        return sentence
    metric = picks.benchmark.metrics[0]
    return f"{sentence} Its {metric.name} is {number(quick.score, metric)}, so on more data it may prove worse."


def _on_speed(picks: Picks, rows: list[_Row]) -> str:
    """A row is called the fastest only if it is faster than each of the others beyond doubt."""
    benchmark, best, rivals = picks.benchmark, rows[0], _contenders(rows)
    fastest = _fastest([row for row in rivals if is_faster(row.result, rivals[0].result)] or rivals[:1])
    level = [row for row in rivals if row is not fastest and not is_faster(fastest.result, row.result)]
    among = _among(benchmark, rivals, fastest)
    rank = f"tied with {_listed(level)} for fastest{among}" if level else f"the fastest{among}"
    if fastest is best:
        return f"{best.name} is {'also ' * (not level)}{rank}{_pace(best, benchmark)}."
    if fastest.result is picks.quick:
        return f"It is {'also ' * (not level)}{rank}."
    metric = benchmark.metrics[0]
    pace = f", {_times(fastest, best)}" if best is rivals[0] else _pace(fastest, benchmark)
    return f"{fastest.name} is {rank}{pace}, with {metric.name} {number(fastest.score, metric)}."


def _among(benchmark: BenchmarkRecord, rivals: list[_Row], fastest: _Row) -> str:
    """Which rows that may be as fast as the `fastest` are not among its `rivals`, as words to follow "fastest"."""
    others = [each for each in benchmark.results if all(each is not row.result for row in rivals)]
    left_out = [each for each in others if value(each, THROUGHPUT.name) and not is_faster(fastest.result, each)]
    among = ""
    if not all(map(is_baseline, left_out)):
        among = " of those that can win" if any(each.barred for each in left_out) else " of those with a score"
    return among + ", leaving out baselines" * any(map(is_baseline, left_out))


def _on_our_speed(benchmark: BenchmarkRecord, rows: list[_Row]) -> str:
    rivals = _contenders(rows)
    ahead, ours = _fastest(rivals), [row for row in rivals if is_ours(row.result)]
    if not ours or not all(is_faster(ahead.result, row.result) for row in ours):
        return ""
    nearest = _fastest(ours)
    return f"Our fastest is slower than {ahead.name}: {nearest.name}{_pace(nearest, benchmark)}."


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


def _contenders(rows: list[_Row]) -> list[_Row]:
    """Those that may be picked for their speed."""
    return [row for row in rows if row.speed and not is_baseline(row.result)]


def _listed(rows: list[_Row]) -> str:
    *others, last = (row.name for row in rows)
    return f"{', '.join(others)} and {last}" if others else last


def _pace(row: _Row, benchmark: BenchmarkRecord) -> str:
    return f", at {rate(row.speed)} {benchmark.unit} a second" if row.speed else ""


def _times(row: _Row, best: _Row) -> str:
    ratio = row.speed / best.speed
    return f"at {ratio:,.{0 if ratio >= 10 else 1 if ratio >= 1.1 else 2}f} times the best one's speed"
