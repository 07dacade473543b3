"""Which benchmarks count as a task's datasets, when a verdict is drawn across them."""

from collections.abc import Sequence

from msgspec import structs

from harness.results.record import BenchmarkRecord, Run


def latest_benchmarks(runs: Sequence[Run]) -> list[BenchmarkRecord]:
    """The benchmarks of all `runs`, which are oldest first. Of one that several have, the latest that has its data."""
    latest: dict[str, BenchmarkRecord] = {}
    homes: dict[str, str] = {}
    for run in runs:
        for benchmark in run.benchmarks:
            if benchmark.size or benchmark.title not in latest:
                latest[benchmark.title] = benchmark
            if benchmark.is_home:
                homes[benchmark.task] = benchmark.dataset
    return [structs.replace(each, is_home=homes.get(each.task) == each.dataset) for each in latest.values()]


def not_counted(benchmarks: Sequence[BenchmarkRecord]) -> dict[str, str]:
    """Why each of `benchmarks` that is not a further dataset of its task is not, by its title.

    Of data that is listed twice, the one that counts is the home, or else the largest that is not a sweep.
    """
    reasons: dict[str, str] = {}
    counted: list[BenchmarkRecord] = []
    with_quality = {each.task for each in benchmarks if each.provenance.labels != "conformance"}
    for benchmark in sorted(benchmarks, key=lambda each: (not each.is_home, _is_sweep(each), -each.size)):
        if benchmark.provenance.labels == "conformance" and benchmark.task in with_quality:
            reasons[benchmark.title] = "it shows conformance, not quality"
        elif first := next((each for each in counted if _is_same_data(each, benchmark)), None):
            reasons[benchmark.title] = f"it repeats the data of {first.dataset}"
        else:
            counted.append(benchmark)
    return reasons


def _is_sweep(benchmark: BenchmarkRecord) -> bool:
    return any(result.sweep for result in benchmark.results)


def _is_same_data(one: BenchmarkRecord, other: BenchmarkRecord) -> bool:
    has_same_examples = one.size > 0 and one.checksum == other.checksum
    has_same_sheet = one.provenance.labels != "user's own" and one.provenance == other.provenance
    return one.task == other.task and (has_same_examples or (has_same_sheet and one.lang == other.lang))
