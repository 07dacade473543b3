"""A run in a line for each task: the picks on one dataset, and who is best on the task's others."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from harness.analysis.datasets import not_counted
from harness.analysis.picks import Picks, learned_alike, picks_of
from harness.results.figures import eligible
from harness.results.record import BenchmarkRecord, Result

Outcome = Literal["rival wins", "another wins", "another ties", "tied", "same", "no figures"]
"""On another dataset. In the first three a different row is best; `tied` and `same` are of the line's own best row."""

_NEWS_FIRST = get_args(Outcome)


class Elsewhere(NamedTuple):
    """Further datasets of a task that have the same outcome, and the same `winner` if that is a different row."""

    outcome: Outcome
    winner: Result | None
    is_unlike: bool
    """A rival wins, and did not learn from the same data as the row that it beats."""
    datasets: list[str]


class Entry(NamedTuple):
    """One line of the scorecard. It has no `picks` if no row has a figure."""

    benchmark: BenchmarkRecord
    picks: Picks | None
    elsewhere: list[Elsewhere]


def entries(benchmarks: Sequence[BenchmarkRecord], room: int = 0) -> list[Entry]:
    """A line for each task of `benchmarks`, or one for each dataset if they are no more than `room`.

    A task's line is of its home dataset or else its first, and never of the one that flatters anybody most.
    """
    left_out = not_counted(benchmarks)
    by_task: dict[str, list[BenchmarkRecord]] = {}
    for benchmark in benchmarks:
        if benchmark.title not in left_out:
            by_task.setdefault(benchmark.task, []).append(benchmark)
    if sum(map(len, by_task.values())) <= room:
        return [Entry(each, picks_of(each), []) for datasets in by_task.values() for each in datasets]
    return [_entry(datasets) for datasets in by_task.values()]


def _entry(datasets: Sequence[BenchmarkRecord]) -> Entry:
    shown = min(datasets, key=lambda each: (-min(len(eligible(each)), 2), not each.is_home))
    picks = picks_of(shown)
    groups: dict[tuple[Outcome, str, bool], Elsewhere] = {}
    for other in datasets:
        if other is not shown:
            found = _elsewhere(picks, picks_of(other))
            key = found.outcome, found.winner.impl if found.winner else "", found.is_unlike
            groups.setdefault(key, found).datasets.append(other.dataset)
    return Entry(shown, picks, sorted(groups.values(), key=lambda each: _NEWS_FIRST.index(each.outcome)))


def _elsewhere(here: Picks | None, there: Picks | None) -> Elsewhere:
    if here is None or there is None:
        return Elsewhere("no figures", None, False, [])
    names = here.best.impl, f"{here.best.impl}@train={here.benchmark.dataset}"  # the second is the very same model
    same = next((row for row in eligible(there.benchmark) if row.impl in names), None)
    if same and there.standing(same) in ("best", "tied"):
        return Elsewhere("tied" if there.tied else "same", None, False, [])
    if there.rival_wins:
        return Elsewhere("rival wins", there.best, not learned_alike(there.best, there.own or there.best), [])
    return Elsewhere("another ties" if there.tied else "another wins", there.best, False, [])
