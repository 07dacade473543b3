"""A job's outcome to its result: counts for each example, and figures with intervals."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import msgspec
import numpy as np

from harness.errors import brief
from harness.metrics.intervals import Array, Bootstrap, by_unit
from harness.metrics.metric import Metric
from harness.runner.contest import Contest
from harness.runner.job import Outcome
from harness.runner.record import Figure, Result, Signature
from harness.runner.specs import Impl
from harness.task import Counts
from harness.tasks import AnyTask


class Scored(NamedTuple):
    result: Result
    outputs: Sequence[Any] = ()
    counts: Sequence[Counts] = ()


def score(contest: Contest, impl: Impl, outcome: Outcome) -> Scored:
    result = Result(
        impl=impl.label,
        status=outcome.status,
        reason=outcome.reason,
        named=impl.named,
        learned=outcome.learned,
        is_floor=impl.entry.is_floor,
        pretrained_on=impl.entry.pretrained_on,
        lexicon=f"the lexicon {impl.options['lexicon']}" if "lexicon" in impl.options else impl.entry.lexicon,
        sweep=impl.sweep,
        host=outcome.host,
        shared=outcome.shared,
        reused=outcome.reused,
    )
    if outcome.status != "ok":
        return Scored(result)
    task, cases = contest.task, contest.test.cases
    if outcome.failures:
        position, cause = min(outcome.failures.items())
        first = f"{cases[position].where}, {brief(cases[position].input)}: {cause}"
        result.reason = f"Failed on {len(outcome.failures):,} of {len(cases):,} examples. The first is {first}"
        if len(outcome.failures) == len(cases):  # that is a broken adapter, and not a score of zero
            result.status = "error"
            return Scored(result)
    outputs = msgspec.json.decode(outcome.outputs, type=list[task.output_type | None])  # type: ignore[name-defined]
    counts = task.count_all(cases, outputs)
    facts = {name: Figure(value if math.isfinite(value) else None) for name, value in outcome.facts.items()}
    measured = _accuracy(contest, counts) | {"failures": Figure(len(outcome.failures), n=len(cases))}
    measured |= _costs(contest, outcome)
    result.figures = measured | {name: fact for name, fact in facts.items() if name not in measured}
    result.breakdowns, result.exhibits = task.breakdowns(cases, outputs), task.exhibits(cases, outputs)
    result.batches = outcome.batches
    result.signature = _signature(contest, impl, outcome)
    return Scored(result, outputs, counts)


def on_sums(task: AnyTask, metric: Metric, sums: Array) -> Any:
    return metric.formula(task.counts(*sums))


def _accuracy(contest: Contest, counts: Sequence[Counts]) -> dict[str, Figure]:
    task, table = contest.task, np.array(counts, dtype=np.float64)
    bootstrap = Bootstrap(by_unit(table, contest.test.documents), contest.seed)
    totals = task.counts(*table.sum(axis=0))
    return {
        metric.name: Figure(
            *bootstrap.estimate(partial(on_sums, task, metric)),
            n=int(getattr(totals, metric.covers)) if metric.covers else len(counts),
        )
        for metric in contest.metrics
    }


def _costs(contest: Contest, outcome: Outcome) -> dict[str, Figure]:
    throughput = Figure()
    if outcome.batches:
        sizes = [contest.task.size(case) for case in contest.test.cases]
        timings = np.array([(sum(sizes[start:end]), seconds) for start, end, seconds, _ in outcome.batches])
        estimate = Bootstrap(timings, contest.seed).estimate(lambda sums: sums[0] / sums[1])
        throughput = Figure(*estimate, n=sum(batch.end - batch.start for batch in outcome.batches))
    return {
        "throughput": throughput,
        "fit_seconds": Figure(outcome.fit_seconds),
        "load_seconds": Figure(outcome.load_seconds),
        "peak_mb": Figure(outcome.peak_mb),
        "reused": Figure(int(outcome.reused)),
    }


def _signature(contest: Contest, impl: Impl, outcome: Outcome) -> Signature:
    train = contest.train_for(impl) if outcome.learned else None
    return Signature(
        data=contest.test.checksum,
        split=contest.split,
        train=train.checksum if train else None,
        options=outcome.options,
        libraries=outcome.footprint.libraries,
        source=outcome.footprint.source,
        metric_version=contest.task.version,
        seed=contest.seed_for(impl),
    )
