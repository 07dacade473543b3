"""Where a report says each caveat, so that it says it once."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from harness.report import prose
from harness.results.record import BenchmarkRecord, Run

_MOST_NAMED = 6
_STATUSES = {"error": "failed", "timeout": "timed out"}


class Notes(NamedTuple):
    """The caveats of a run, and the reasons that rows failed, each in one of three places."""

    first: list[str]
    """What a reader of the scorecard alone must know."""
    shared: list[str]
    """Those of several benchmarks, each saying which. They are numbered from 1."""
    own: dict[str, list[str]]
    """By a benchmark's title, those of it alone."""
    numbers: dict[str, list[int]]
    """By a benchmark's title, the numbers of the shared notes that are about it."""


def notes_of(run: Run, scored: Sequence[BenchmarkRecord]) -> Notes:
    """The notes of `run`, whose scorecard shows the figures of the benchmarks `scored`."""
    places: dict[str, dict[str, BenchmarkRecord]] = {}
    for benchmark in run.benchmarks:
        for text in (*prose.problems(benchmark), *prose.caveats(benchmark, with_drift=False)):
            places.setdefault(text, {})[benchmark.title] = benchmark
    warnings = {text for benchmark in scored for text in prose.warnings(benchmark)}
    titles = [benchmark.title for benchmark in run.benchmarks]
    notes = Notes(_on_the_run(run), [], {title: [] for title in titles}, {title: [] for title in titles})
    for text, where in places.items():
        if text in warnings:
            notes.first.append(_placed(text, list(where.values()), run))
        elif len(where) == 1:
            notes.own[next(iter(where))].append(text)
        else:
            notes.shared.append(_placed(text, list(where.values()), run))
            for title in where:
                notes.numbers[title].append(len(notes.shared))
    notes.first.extend(prose.drift(run.benchmarks))
    return notes


def _on_the_run(run: Run) -> list[str]:
    statuses = Counter(result.status for _, result in run.results() if result.status != "ok")
    absent = ", ".join(f"{count} {_STATUSES.get(status, status)}" for status, count in statuses.items())
    notes = ["This run did not finish." * (not run.finished), absent and f"Some results are missing: {absent}."]
    return list(filter(None, notes))


def _placed(text: str, where: Sequence[BenchmarkRecord], run: Run) -> str:
    """`text` after the shortest true account of `where` it holds: nothing, datasets, tasks, or benchmarks."""
    if len(where) == len(run.benchmarks):
        return text
    datasets, tasks = dict.fromkeys(each.dataset for each in where), dict.fromkeys(each.task for each in where)
    if len(where) == sum(each.dataset in datasets for each in run.benchmarks):
        names = list(datasets)
    elif len(where) == sum(each.task in tasks for each in run.benchmarks):
        names = list(tasks)
    else:
        names = [each.title for each in where]
    if len(names) > _MOST_NAMED:
        return f"On {len(where)} of the {len(run.benchmarks)} benchmarks: {text}"
    return f"{'; '.join(names)}: {text}"
