"""Checking a whole run against a baseline, and updating the baseline from one."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from harness.analysis.gate.baseline import (
    FORMAT_VERSION,
    Baseline,
    Row,
    gated_metrics,
    make_row,
    read_baseline,
    write_baseline,
)
from harness.analysis.gate.verdicts import DEFAULT_SLOWDOWN, SLOWDOWN, Verdict, is_unrepeatable, judge
from harness.errors import InputError
from harness.results.figures import FAILURES
from harness.results.record import Result
from harness.results.store import RunFolder
from harness.results.stored import StoredBenchmark, open_benchmarks
from harness.tasks import get_task

SUPERSEDED = (
    "The last run into this folder failed before it had a result, so this figure is an earlier run's. Run it again."
)

_Rows = dict[tuple[str, str, str], tuple[StoredBenchmark, Result]]


def check_run(
    folder: RunFolder, path: Path, tolerance: Mapping[str, float], speed: bool, examples: int
) -> list[Verdict]:
    """A verdict for every row of the run in `folder` or of the baseline at `path`.

    A baseline is never empty, so an empty run cannot pass. See `nlpbench.check` for `tolerance`, `speed` and
    `examples`.
    """
    rows, baseline = _rows(folder), read_baseline(path)
    allowed = _tolerances(baseline, tolerance, path)
    if folder.is_superseded:
        return [Verdict(*old.key, "failed", [SUPERSEDED]) for old in baseline.result]
    if speed and not any(row.speed for row in baseline.result):
        raise InputError(f"{path}: has no timings. Record them with --update --speed.")
    verdicts = [
        judge(old, *rows[old.key], allowed, speed, examples)
        if old.key in rows
        else Verdict(*old.key, "missing", ["The baseline has this row, and the run does not."])
        for old in baseline.result
    ]
    known = {old.key for old in baseline.result}
    return verdicts + [
        unlisted(key, result) for key, (_, result) in rows.items() if key not in known and _counts(result)
    ]


def update_baseline(folder: RunFolder, path: Path, tolerance: Mapping[str, float], speed: bool) -> list[Verdict]:
    """Write the baseline at `path` from the run in `folder`, and say what that did to each row.

    Tolerances are kept, with `tolerance` added, and so is the recording of `speed`. A run with a failed job changes
    nothing.
    """
    rows = _rows(folder)
    if folder.is_superseded:
        return [Verdict(*key, "failed", [SUPERSEDED]) for key in rows]
    if failed := [unlisted(key, result) for key, (_, result) in rows.items() if result.is_failure]:
        return failed
    old = read_baseline(path) if path.is_file() and path.stat().st_size else None
    old_rows = {row.key: row for row in old.result} if old else {}
    speed = speed or any(row.speed for row in old_rows.values())
    new_rows = {key: make_row(*row, speed) for key, row in sorted(rows.items()) if row[1].status == "ok"}
    for key in new_rows.keys() & old_rows.keys():
        new_rows[key].spread = _spread(old_rows[key], new_rows[key], rows[key][1])
    if not new_rows:
        raise InputError(f"{folder.path}: has no row with figures to make a baseline from.")
    if lost := [key for key in old_rows if key in rows and key not in new_rows]:  # not on this machine, but not gone
        return [Verdict(*key, "failed", [f"unavailable: {rows[key][1].reason}"]) for key in lost]
    metrics = (metric for key in new_rows for metric in gated_metrics(rows[key][0].record))
    defaults = {metric.name: 0.0 for metric in metrics if metric.better != "neither"}
    defaults |= {SLOWDOWN: DEFAULT_SLOWDOWN} if speed else {}
    baseline = Baseline(FORMAT_VERSION, list(new_rows.values()))
    kept = {name: amount for name, amount in (old.tolerance if old else {}).items() if name in _names(baseline)}
    baseline.tolerance = defaults | kept
    baseline.tolerance = _tolerances(baseline, tolerance, path)
    write_baseline(path, baseline)
    return [
        *(
            Verdict(*key, "new" if key not in old_rows else "same" if _is_same(row, old_rows[key]) else "changed")
            for key, row in new_rows.items()
        ),
        *(Verdict(*key, "changed", ["Removed, since the run lacks it."]) for key in old_rows if key not in new_rows),
    ]


def _spread(old: Row, new: Row, result: Result) -> dict[str, tuple[float, float]]:
    """The range of each metric over runs of the same job. It outlives a change of code, but not one of data."""
    if not is_unrepeatable(old, new, result):
        return old.spread if (old.data, old.train) == (new.data, new.train) else {}
    seen = {
        name: (*old.spread.get(name, ()), old.metrics[name], now)
        for name, now in new.metrics.items()
        if name in old.metrics
    }
    return {name: (min(figures), max(figures)) for name, figures in seen.items() if min(figures) < max(figures)}


def _is_same(new: Row, old: Row) -> bool:
    return replace(new, signature=None) == replace(old, signature=None)


def _rows(folder: RunFolder) -> _Rows:
    return {
        (stored.record.task, stored.record.dataset, result.impl): (stored, result)
        for stored in open_benchmarks(folder)
        for result in stored.record.results
    }


def _counts(result: Result) -> bool:
    return result.status == "ok" or result.is_failure


def unlisted(key: tuple[str, str, str], result: Result) -> Verdict:
    """The verdict on `result`, the row called `key`, which the baseline lacks."""
    if result.is_failure:
        return Verdict(*key, "failed", [f"{result.status}: {result.reason}"])
    return Verdict(*key, "new", ["It is not in the baseline, so it is not checked. Add it with --update."])


def _names(baseline: Baseline) -> Sequence[str]:
    """What a tolerance may be set for."""
    tasks = dict.fromkeys(row.task for row in baseline.result)
    pairs = [(task, metric.name) for task in tasks for metric in get_task(task).metrics]
    pairs += [(task, FAILURES.name) for task in tasks]
    return [*(name for _, name in pairs), *(f"{task}/{name}" for task, name in pairs), SLOWDOWN]


def _tolerances(baseline: Baseline, given: Mapping[str, float], path: Path) -> dict[str, float]:
    tolerances = baseline.tolerance | dict(given)
    for name, amount in tolerances.items():
        if name not in _names(baseline):
            place = "--tolerance" if name in given else path
            raise InputError(f"{place}: {InputError.unknown('metric', name, _names(baseline))}")
        if math.isnan(amount) or amount < (1 if name == SLOWDOWN else 0):
            raise InputError(f"The tolerance for {name} must be {1 if name == SLOWDOWN else 0} or more.")
    return tolerances
