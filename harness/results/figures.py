"""The figures that every task has, and the rows of a benchmark in the order of one figure."""

from harness.results.record import BenchmarkRecord, Figure, MetricInfo, Result

COSTS = [
    MetricInfo("throughput", "units of gold input a second, on input not seen before", "higher", 0),
    MetricInfo("fit_seconds", "time to learn from the train split", "lower", 2),
    MetricInfo("load_seconds", "time to import, build, compile and warm up", "lower", 2),
    MetricInfo("peak_mb", "peak resident memory of the job's process", "lower", 0),
]
FAILURES = MetricInfo("failures", "examples that raised an error or got an invalid output", "lower", 0)


def value(result: Result, metric: str) -> float | None:
    return result.figures.get(metric, Figure()).value


def ranked(benchmark: BenchmarkRecord, metric: MetricInfo | None = None) -> list[Result]:
    """Best first, by the headline metric unless another is given. Rows without it come last."""
    by = metric or benchmark.metrics[0]
    sign = 1 if by.better == "lower" else -1
    return sorted(
        benchmark.results, key=lambda result: (value(result, by.name) is None, sign * (value(result, by.name) or 0))
    )
