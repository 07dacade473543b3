"""The figures that every task has, and the rows of a benchmark in the order of one figure."""

from harness.metrics.significance import ALPHA
from harness.results.record import BenchmarkRecord, Figure, MetricInfo, Result

RELATIVE_SPEED = MetricInfo(
    "relative_speed", "speed over that of the first row, timed side by side with it", "higher", 2
)
THROUGHPUT = MetricInfo("throughput", "units of gold input a second, on input not seen before", "higher", 0)
GROWTH = MetricInfo("growth_exponent", "time grows as this power of one input's length: 1 is linear", "lower", 2)
COSTS = [
    RELATIVE_SPEED,
    THROUGHPUT,
    MetricInfo("latency_ms", "median milliseconds for one input alone", "lower", 3),
    MetricInfo("latency_99_ms", "milliseconds that 99 inputs in 100 take at most, each alone", "lower", 3),
    GROWTH,
    MetricInfo("cold_start_seconds", "time from starting Python to the first output, with any learning", "lower", 2),
    MetricInfo("fit_seconds", "time to learn from the train split", "lower", 2),
    MetricInfo("load_seconds", "time to import, build, compile and warm up", "lower", 2),
    MetricInfo("peak_mb", "peak resident memory of the job's process", "lower", 0),
]
LANGUAGE_COST = MetricInfo(
    "cost_against_english", "tokens over those of the same text in English; each lost byte is one more", "lower", 2
)
INEQUALITY = MetricInfo("inequality", "the Gini coefficient of the languages' costs: 0 if all are equal", "lower", 3)
FAILURES = MetricInfo("failures", "examples that raised an error or got an invalid output", "lower", 0)


def value(result: Result, metric: str) -> float | None:
    """The figure of `result` for `metric`; None if it has none."""
    return result.figures.get(metric, Figure()).value


def ranked(benchmark: BenchmarkRecord, metric: MetricInfo | None = None) -> list[Result]:
    """Best first, by the headline metric unless another is given. Barred rows follow, then those without it."""
    by = metric or benchmark.metrics[0]
    sign = 1 if by.better == "lower" else -1
    return sorted(
        benchmark.results,
        key=lambda each: (value(each, by.name) is None, bool(each.barred), sign * (value(each, by.name) or 0)),
    )


def eligible(benchmark: BenchmarkRecord) -> list[Result]:
    """The `scored` rows that may win: those that are not barred, or all of them if every one is."""
    rows = scored(benchmark)
    return [result for result in rows if not result.barred] or rows


def scored(benchmark: BenchmarkRecord, metric: MetricInfo | None = None) -> list[Result]:
    """Those of the `ranked` rows that have a figure."""
    by = metric or benchmark.metrics[0]
    return [result for result in ranked(benchmark, by) if value(result, by.name) is not None]


def is_tied(result: Result, best: Result, headline: str) -> bool:
    """Whether the stored paired test cannot tell `result` from the `best` row of its benchmark."""
    if result.barred and not best.barred:
        return False
    return value(result, headline) == value(best, headline) or (result.p_holm or 0) >= ALPHA


def is_ours(result: Result) -> bool:
    """Whether `result` is of one of the reference implementations."""
    return result.impl.startswith("ref/")


def is_baseline(result: Result) -> bool:
    """Whether `result` is only there for scale, being trivial or not made for the task. It is nobody's rival."""
    return result.is_baseline or result.is_floor
