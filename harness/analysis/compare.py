"""Differences with intervals and paired tests: between two runs, or between the rows of one."""

import logging
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd

from harness.errors import InputError
from harness.metrics.intervals import evaluate
from harness.metrics.metric import Metric
from harness.metrics.significance import ALPHA, difference, holm, paired_test
from harness.results.figures import is_baseline, ranked, value
from harness.results.record import Result
from harness.results.speeds import SpeedRatio, speed_ratio
from harness.results.stored import StoredBenchmark
from harness.tasks.capabilities.scoring import on_sums

log = logging.getLogger("nlpbench")


class _Side(NamedTuple):
    stored: StoredBenchmark
    result: Result


class Comparison(NamedTuple):
    """B against A."""

    task: str
    dataset: str
    metric: str
    a: str
    b: str
    value_a: float
    value_b: float
    difference: float | None
    low: float | None
    high: float | None
    p: float
    p_holm: float
    verdict: str
    speed: float | None
    """B's throughput over A's; empty if they were timed on different hosts."""
    speed_low: float | None
    speed_high: float | None
    speed_verdict: str
    """Whether B is `faster`, `slower` or `tied`."""
    a_is_baseline: bool
    b_is_baseline: bool


def compare_within(
    benchmarks: Sequence[StoredBenchmark], metric: str | None, against: str | None, seed: int
) -> pd.DataFrame:
    """Each row against the best of its benchmark, or against a chosen one. Each benchmark is one family of tests."""
    rows = []
    for stored, chosen in _with_metric(benchmarks, metric):
        info = next(each for each in stored.record.metrics if each.name == chosen.name)
        scored = [result for result in ranked(stored.record, info) if value(result, chosen.name) is not None]
        _announce_unscored(stored, scored)
        if against and not any(result.impl.startswith(against) for result in scored):
            continue
        first = stored.result(against) if against else next(iter(scored), None)
        pairs = [(_Side(stored, first), _Side(stored, other)) for other in scored if first and other is not first]
        rows += _correct([_compare(a, b, chosen, seed) for a, b in pairs])
    if not rows and against:
        raise InputError.unknown(
            "row to compare with called", against, (r.impl for b in benchmarks for r in b.record.results)
        )
    if not rows:
        raise InputError("There is nothing to compare: no dataset of this run has two rows with figures.")
    return pd.DataFrame(rows)


def compare_runs(
    before: Sequence[StoredBenchmark], after: Sequence[StoredBenchmark], metric: str | None, seed: int
) -> pd.DataFrame:
    """Each row of the second run against its namesake in the first. All the tests are one family."""
    rows = []
    for old, chosen in _with_metric(before, metric):
        if new := _counterpart(old, after):
            rows += [_compare(a, b, chosen, seed) for a, b in _pair_up(old, new, chosen)]
    for new in after:
        if not _candidates(new, before):
            log.warning("%s: only the second run has it.", new.record.title)
    if not rows:
        raise InputError("There is nothing to compare: the two runs share no row on the same data.")
    return pd.DataFrame(_correct(rows))


def compare_pair(stored: StoredBenchmark, a: Result, b: Result, metric: str, seed: int) -> Comparison:
    """The row `b` against the row `a` of one benchmark, as a test by itself."""
    chosen = next(each for each in stored.task.metrics if each.name == metric)
    return _correct([_compare(_Side(stored, a), _Side(stored, b), chosen, seed)])[0]


def _with_metric(benchmarks: Sequence[StoredBenchmark], name: str | None) -> list[tuple[StoredBenchmark, Metric]]:
    chosen = [
        (stored, metric)
        for stored in benchmarks
        for metric in stored.task.metrics
        if metric.name == (name or stored.record.metrics[0].name)
        and metric.name in {m.name for m in stored.record.metrics}
    ]
    if name and not chosen:
        raise InputError.unknown("metric", name, (each.name for stored in benchmarks for each in stored.record.metrics))
    return chosen


def _candidates(one: StoredBenchmark, benchmarks: Sequence[StoredBenchmark]) -> list[StoredBenchmark]:
    """The benchmark of the same name or, failing that, those of the same examples."""
    same_task = [other for other in benchmarks if other.record.task == one.record.task]
    named = [other for other in same_task if other.record.dataset == one.record.dataset]
    return named or [other for other in same_task if other.record.checksum == one.record.checksum]


def _counterpart(old: StoredBenchmark, benchmarks: Sequence[StoredBenchmark]) -> StoredBenchmark | None:
    new = next(iter(_candidates(old, benchmarks)), None)
    if new and new.record.checksum == old.record.checksum:
        return new
    reason = "the data differs, so it is left out" if new else "only the first run has it"
    log.warning("%s: %s.", old.record.title, reason)
    return None


def _pair_up(old: StoredBenchmark, new: StoredBenchmark, metric: Metric) -> Iterator[tuple[_Side, _Side]]:
    """By name; and if that leaves just one row on each side, those two."""
    left, right = (
        {
            result.impl: _Side(stored, result)
            for result in stored.record.results
            if value(result, metric.name) is not None
        }
        for stored in (old, new)
    )
    for name in [name for name in left if name in right]:
        yield left.pop(name), right.pop(name)
    if len(left) == len(right) == 1 and len(old.record.results) == len(new.record.results):
        yield left.popitem()[1], right.popitem()[1]
    for name in (*left, *right):
        log.warning(
            "%s: only the %s run has figures for %s.",
            old.record.title,
            "first" if name in left else "second",
            name,
        )


def _announce_unscored(stored: StoredBenchmark, scored: Sequence[Result]) -> None:
    if others := [result.impl for result in stored.record.results if result not in scored]:
        log.warning("%s: left out for having no figure: %s.", stored.record.title, ", ".join(others))


def _compare(a: _Side, b: _Side, metric: Metric, seed: int) -> Comparison:
    benchmark = a.stored.record
    formula = partial(on_sums, a.stored.task, metric)
    units_a, units_b = a.stored.units(a.result), b.stored.units(b.result)
    p = paired_test(units_a, units_b, formula, seed)
    value_a, value_b = (float(evaluate(formula, units.sum(axis=0))) for units in (units_a, units_b))
    speed = _speed(a, b)
    return Comparison(
        benchmark.task,
        benchmark.dataset,
        metric.name,
        a.result.impl,
        b.result.impl,
        value_a,
        value_b,
        *difference(units_a, units_b, formula, seed),
        p=p,
        p_holm=p,
        verdict=_verdict(a.result, b.result, value_b > value_a, metric),
        speed=speed.value if speed else None,
        speed_low=speed.low if speed else None,
        speed_high=speed.high if speed else None,
        speed_verdict=speed.verdict if speed else "",
        a_is_baseline=is_baseline(a.result),
        b_is_baseline=is_baseline(b.result),
    )


def _speed(a: _Side, b: _Side) -> SpeedRatio | None:
    if a.result.batches and b.result.batches and a.result.host != b.result.host:
        log.warning(
            "%s: speeds are not compared, since %s was timed on %s and %s on %s.",
            *(a.stored.record.title, a.result.impl, a.result.host, b.result.impl, b.result.host),
        )
    return speed_ratio(b.result, a.result)


def _correct(rows: Sequence[Comparison]) -> list[Comparison]:
    return [
        row._replace(p_holm=p_holm, verdict=row.verdict if p_holm < ALPHA else "tied")
        for row, p_holm in zip(rows, holm([row.p for row in rows]), strict=True)
    ]


def _verdict(a: Result, b: Result, is_b_higher: bool, metric: Metric) -> str:
    """What a significant difference would mean. A row that is barred from winning does not beat one that is not."""
    ahead, behind = (b, a) if is_b_higher == (metric.better == "higher") else (a, b)
    if metric.better == "neither" or (ahead.barred and not behind.barred):
        return "differs"
    return "better" if ahead is b else "worse"
