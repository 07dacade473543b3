"""`compare` and `diff` where there is no gold: how far two rows agree, and each place at which they do not."""

import logging
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from harness.errors import InputError
from harness.results.disagreements import agreement_of, compare_rows, outputs_of, side_by_side, with_outputs
from harness.results.outputs import view_of
from harness.results.record import BenchmarkRecord, Figure, Result
from harness.results.speeds import speed_ratio
from harness.results.stored import StoredBenchmark

log = logging.getLogger("nlpbench")

DIFF_COLUMNS = ["dataset", "kind", "where", "impl_a", "impl_b", "a", "b"]


class Likeness(NamedTuple):
    """How far the rows A and B agree, and B's speed over A's."""

    task: str
    dataset: str
    a: str
    b: str
    agreement: float | None
    low: float | None
    high: float | None
    inputs_differing: int
    inputs: int
    speed: float | None
    speed_low: float | None
    speed_high: float | None
    speed_verdict: str


def agreement_within(benchmarks: Sequence[StoredBenchmark], against: str | None) -> pd.DataFrame:
    """Each two rows of each of `benchmarks`; or the row `against`, as A, with each of the others."""
    rows, refusals = [], []
    for stored in benchmarks:
        record = stored.record
        try:
            first = stored.result(against).impl if against else None
        except InputError as error:  # a run's tasks need not all have the same rows
            refusals.append(error)
            continue
        for pair in record.agreement.pairs if record.agreement else ():
            a, b = (pair.b, pair.a) if pair.b == first else (pair.a, pair.b)
            if first in (None, a):
                rows.append(_likeness(record, stored.result(a), stored.result(b), pair.agreement, pair.differing))
    if not rows:
        nothing = "There is nothing to compare: the run did not finish, or no task of it has two rows with outputs."
        raise refusals[0] if refusals else InputError(nothing)
    return pd.DataFrame(rows)


def agreement_between(before: Sequence[StoredBenchmark], after: Sequence[StoredBenchmark], seed: int) -> pd.DataFrame:
    """Each row of the second run, `after`, with its namesake in `before`, if both ran on the same text."""
    olds, news = ({stored.record.task: stored for stored in run} for run in (before, after))
    rows: list[Likeness] = []
    for task in olds | news:
        if task not in olds or task not in news:
            log.warning("%s: only the %s run has it.", task, "first" if task in olds else "second")
        elif [case.input for case in olds[task].cases] != [case.input for case in news[task].cases]:
            log.warning("%s: the text differs, so it is left out.", task)
        else:
            rows += _namesakes(olds[task], news[task], seed)
    if not rows:
        raise InputError("There is nothing to compare: the two runs share no row on the same text.")
    return pd.DataFrame(rows)


def disagreements_frame(
    benchmarks: Sequence[StoredBenchmark], task: str, impls: Sequence[str], dataset: str | None
) -> pd.DataFrame:
    """A row for each place at which two `impls` differ in `task`, or one differs from each of the other rows."""
    by_task = {stored.record.task: stored for stored in benchmarks}
    if task not in by_task:
        raise InputError.unknown("task in this run called", task, by_task)
    stored, view = by_task[task], view_of(task)
    if dataset not in (None, stored.record.dataset):
        raise InputError.unknown(f"dataset of {task} here called", str(dataset), [stored.record.dataset])
    first, *others = map(stored.result, impls)
    if not (others := others or [result for result in with_outputs(stored) if result is not first]):
        raise InputError(f"Without gold, diff needs two rows, and only {first.impl} has outputs in this run.")
    rows = []
    for other in others:
        a, b = outputs_of(stored, first), outputs_of(stored, other)
        for case, *outputs, (_, differences) in zip(stored.cases, a, b, compare_rows(stored, a, b), strict=True):
            shown = {each: side_by_side(view, case.input, outputs, each) for each in set(differences)}
            rows += [
                (stored.record.dataset, each.kind, case.where, first.impl, other.impl, *shown[each])
                for each in differences
            ]
    return pd.DataFrame(rows, columns=DIFF_COLUMNS)


def _namesakes(old: StoredBenchmark, new: StoredBenchmark, seed: int) -> Iterator[Likeness]:
    """Rows are paired by name; and if that leaves just one on each side, those two."""
    left, right = ({result.impl: result for result in with_outputs(stored)} for stored in (old, new))
    pairs = [(left.pop(name), right.pop(name)) for name in list(left) if name in right]
    if len(left) == len(right) == 1 and len(old.record.results) == len(new.record.results):
        pairs.append((left.popitem()[1], right.popitem()[1]))
    for name in (*left, *right):
        log.warning(
            "%s: only the %s run has outputs of %s.", old.record.title, "first" if name in left else "second", name
        )
    for a, b in pairs:
        overlaps, differences = zip(*compare_rows(old, outputs_of(old, a), outputs_of(new, b)), strict=True)
        figure = agreement_of(old, np.array(overlaps, np.float64), seed)
        yield _likeness(new.record, a, b, figure, sum(map(bool, differences)))


def _likeness(record: BenchmarkRecord, a: Result, b: Result, figure: Figure, differing: int) -> Likeness:
    ratio = speed_ratio(b, a)
    speed = (ratio.value, ratio.low, ratio.high, ratio.verdict) if ratio else (None, None, None, "")
    agreement = figure.value, figure.low, figure.high
    return Likeness(record.task, record.dataset, a.impl, b.impl, *agreement, differing, record.size, *speed)
