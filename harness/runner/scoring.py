"""A job's outcome to its result: counts for each example, and figures with intervals."""

import hashlib
import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import msgspec
import numpy as np

from harness.adapters.specs import Impl
from harness.errors import brief
from harness.metrics.intervals import Bootstrap, by_unit
from harness.results.outputs import view_of
from harness.results.record import Figure, Result, Signature
from harness.runner.benchmark import Benchmark
from harness.runner.costs import costs, note_timing
from harness.runner.job import Outcome
from harness.tasks.capabilities.scoring import BarsRows, count_all, on_sums
from harness.tasks.capabilities.showing import BreaksDown, DrawsTrees
from harness.tasks.task import Counts


class Scored(NamedTuple):
    """A row's result, with its outputs and counts for each example."""

    result: Result
    outputs: Sequence[Any] = ()
    counts: Sequence[Counts] = ()


def score(benchmark: Benchmark, impl: Impl, outcome: Outcome) -> Scored:
    """Score the `outcome` of the row `impl` against the gold labels of `benchmark`, if it has any."""
    given = impl.options.get("lexicon")
    result = Result(
        impl=impl.label,
        status=outcome.status,
        reason=outcome.reason,
        named=impl.named,
        learned=outcome.learned,
        is_floor=impl.entry.is_floor,
        is_baseline=impl.entry.is_baseline,
        is_stored=bool(impl.predictions),
        learned_from=impl.learns_from,
        pretrained_on=impl.entry.pretrained_on,
        lexicon=impl.entry.lexicon_in(benchmark.lang) if given is None else f"the lexicon {given}",
        borrows_lexicon=impl.entry.borrows_lexicon or given is not None,
        sweep=impl.sweep,
        host=outcome.host,
        is_repeatable=impl.entry.is_repeatable,
        reused=outcome.reused,
    )
    if outcome.status != "ok":
        return Scored(result)
    task, cases = benchmark.task, benchmark.test.cases
    if outcome.failures:
        position, cause = min(outcome.failures.items())
        first = f"{cases[position].where}, {brief(cases[position].input)}: {cause}"
        result.reason = f"Failed on {len(outcome.failures):,} of {len(cases):,} examples. The first is {first}"
        if len(outcome.failures) == len(cases):  # that is a broken adapter, and not a score of zero
            result.status = "error"
            return Scored(result)
    outputs = msgspec.json.decode(outcome.outputs, type=list[task.output_type | None])  # type: ignore[name-defined]
    counts, figures = _scores(benchmark, outputs) if benchmark.has_gold else _tally(benchmark, outputs)
    facts = {name: Figure(value if math.isfinite(value) else None) for name, value in outcome.facts.items()}
    measured = figures | {"failures": Figure(len(outcome.failures), n=len(cases))}
    measured |= costs(benchmark, outcome)
    result.figures = measured | {name: fact for name, fact in facts.items() if name not in measured}
    if benchmark.has_gold:
        if isinstance(task, BarsRows):
            result.barred = task.bar({name: each.value for name, each in measured.items() if each.value is not None})
        result.breakdowns = task.breakdowns(cases, outputs) if isinstance(task, BreaksDown) else {}
        result.exhibits = task.exhibits(cases, outputs) if isinstance(task, DrawsTrees) else []
    note_timing(result, outcome)
    result.signature = _signature(benchmark, impl, outcome)
    if outcome.dependencies.is_complete:
        settings = msgspec.json.encode(
            [result.signature.digest, benchmark.lang, outcome.dependencies.variables], order="sorted"
        )
        result.identity = hashlib.sha256(settings).hexdigest()[:12]
    return Scored(result, outputs, counts)


def _tally(benchmark: Benchmark, outputs: Sequence[Any]) -> tuple[list[Counts], dict[str, Figure]]:
    """Without gold there is no score, but only a count that describes the `outputs`."""
    view = view_of(benchmark.task.name)
    pairs = zip(benchmark.test.cases, outputs, strict=True)
    counts = [0 if output is None else view.count(case.input, output) for case, output in pairs]
    return [(count,) for count in counts], {view.counted[0]: Figure(sum(counts), n=len(counts))}


def _scores(benchmark: Benchmark, outputs: Sequence[Any]) -> tuple[list[Counts], dict[str, Figure]]:
    counts = count_all(benchmark.task, benchmark.test.cases, outputs)
    task, table = benchmark.task, np.array(counts, dtype=np.float64)
    bootstrap = Bootstrap(by_unit(table, benchmark.test.documents), benchmark.seed)
    totals = task.counts(*table.sum(axis=0))
    return counts, {
        metric.name: Figure(
            *bootstrap.estimate(partial(on_sums, task, metric)),
            n=int(getattr(totals, metric.covers)) if metric.covers else len(counts),
        )
        for metric in benchmark.metrics
    }


def _signature(benchmark: Benchmark, impl: Impl, outcome: Outcome) -> Signature:
    train = benchmark.train_for(impl) if outcome.learned else None
    return Signature(
        data=benchmark.test.checksum,
        split=benchmark.split,
        train=train.checksum if train else None,
        options=outcome.options,
        libraries=outcome.dependencies.libraries,
        source=outcome.dependencies.source,
        metric_version=benchmark.task.version,
        seed=benchmark.seed_for(impl),
    )
