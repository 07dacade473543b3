"""A job's timings to its figures of speed and cost."""

import math

from harness.metrics.speed import growth_exponent
from harness.results.figures import RELATIVE_SPEED
from harness.results.record import BenchmarkRecord, Figure, Result
from harness.results.speeds import speed_ratio
from harness.runner.benchmark import Benchmark
from harness.runner.job import Outcome

_BETWEEN_RUNS = 0.1  # what a shared machine's pace may move by, even when it is steady during a run


def costs(benchmark: Benchmark, outcome: Outcome) -> dict[str, Figure]:
    """The figures of `outcome` that come from the clock. Its relative speed is left for `relate_speeds`."""
    timing = outcome.timing
    median, tail = (timing.latency, timing.latency_99) if timing else (None, None)
    figures = {
        RELATIVE_SPEED.name: Figure(),
        "throughput": _throughput(benchmark, outcome),
        "latency_ms": Figure(1000 * median, n=timing.latencies) if timing and median else Figure(),
        "latency_99_ms": Figure(1000 * tail, n=timing.latencies) if timing and tail else Figure(),
        "cold_start_seconds": Figure(outcome.cold_start_seconds),
        "fit_seconds": Figure(outcome.fit_seconds),
        "load_seconds": Figure(outcome.load_seconds),
        "peak_mb": Figure(outcome.peak_mb),
        "reused": Figure(int(outcome.reused)),
    }
    if benchmark.growth:
        figures["growth_exponent"] = Figure(growth_exponent(timing.growth or []) if timing else None)
    return figures


def note_timing(result: Result, outcome: Outcome) -> None:
    """Copy to `result` how `outcome` was timed."""
    result.timing, result.timing_problem = outcome.timing, outcome.timing_problem
    result.batches = (outcome.timing and outcome.timing.batches) or outcome.batches
    result.host = outcome.timing.host if outcome.timing else outcome.host


def relate_speeds(record: BenchmarkRecord) -> None:
    """Give each row of `record` its speed over that of the first row that was timed side by side."""
    rows = [result for result in record.results if RELATIVE_SPEED.name in result.figures]
    first = next((result for result in rows if result.timing), None)
    for result in rows:
        is_paired = first and first.timing and result.timing and result.timing.scale == first.timing.scale
        ratio = speed_ratio(result, first) if first and is_paired else None
        result.figures[RELATIVE_SPEED.name] = Figure(*ratio, n=result.figures["throughput"].n) if ratio else Figure()


def _throughput(benchmark: Benchmark, outcome: Outcome) -> Figure:
    """A row that was timed only alone gets no interval, since nothing shows how far the machine moved it."""
    if not outcome.batches:
        return Figure()
    cases = [case for batch in outcome.batches for case in benchmark.test.cases[batch.start : batch.end]]
    units = benchmark.size(cases)
    if (timing := outcome.timing) is None:
        return Figure(units / math.fsum(batch.seconds for batch in outcome.batches), n=len(cases))
    rate, spread = units / timing.seconds, math.exp(math.hypot(timing.margin, timing.unsteadiness, _BETWEEN_RUNS))
    return Figure(rate, rate / spread, rate * spread, len(cases))
