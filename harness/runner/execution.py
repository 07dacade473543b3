"""Carrying out a plan: reuse what the cache has, run the rest, and record each result as soon as it is known."""

import contextlib
from collections.abc import Callable, Sequence, Sized

from harness.adapters.name_clashes import NameClash
from harness.adapters.options import bind
from harness.adapters.specs import Impl
from harness.adapters.targets import find_target
from harness.errors import InputError
from harness.protocol import Unavailable
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.runner.benchmark import Benchmark
from harness.runner.cache import Cache
from harness.runner.cluster import run_on_cluster
from harness.runner.dispatch import Dispatch, Work
from harness.runner.job import Outcome
from harness.runner.lanes import usable_cores
from harness.runner.local import run_here
from harness.runner.progress import Progress
from harness.runner.recorder import Recorder
from harness.runner.request import QUICK, Request
from harness.runner.side_by_side import needs_timing
from harness.tasks.capabilities.presenting import presented

_QUICK_LANES = 2


def run_benchmarks(
    benchmarks: Sequence[Benchmark],
    request: Request,
    folder: RunFolder,
    progress: Progress,
    on_save: Callable[[Run], None],
) -> Run:
    """Run every row of `benchmarks` as `request` asks, into `folder`. `on_save` hears each time that it is stored."""
    cache = Cache()
    # The user's own code goes first, so that a slip in its spec shows at once.
    ordered = sorted(benchmarks, key=lambda benchmark: all(impl.entry.is_built_in for impl in benchmark.impls))
    planned = [_work(benchmark, None if request.fresh else cache) for benchmark in ordered]
    works = [work for work, _ in planned]
    inputs = [path for benchmark in benchmarks for path in benchmark.files]
    with folder.claim(inputs), progress.showing(sum(len(benchmark.impls) for benchmark in benchmarks)):
        recorder = Recorder(benchmarks, request.command(), folder, on_save)
        for benchmark, (work, settled) in zip(ordered, planned, strict=True):
            for number, outcome in sorted((work.known | settled).items()):
                recorder.add(benchmark, benchmark.impls[number], outcome)
                progress.finished(work.titles[number], "reused" if outcome.reused else outcome.status)
        if any(work.to_run for work in works) and any(work.known for work in works):
            recorder.save()
        with contextlib.closing(_dispatch(works, request, progress)) as news:
            for position, outcomes, are_timings in news:
                benchmark, work = ordered[position], works[position]
                for number, outcome in outcomes.items():
                    impl = benchmark.impls[number]
                    if outcome.bad_usage and impl.named:
                        raise InputError(f"{impl.label}: {outcome.reason}")
                    cache.put(work.jobs[number], outcome)
                    if are_timings:
                        recorder.add_timing(benchmark, impl, outcome)
                    else:
                        progress.finished(work.titles[number], recorder.add(benchmark, impl, outcome).status)
                if outcomes:
                    recorder.save()
        return recorder.finish()


def _work(benchmark: Benchmark, cache: Cache | None) -> tuple[Work, dict[int, Outcome]]:
    """Its jobs, with what the cache has of them; and the outcomes of the rows that are stored or cannot start."""
    title = f"{benchmark.task.name} · {benchmark.name}"
    given = presented(benchmark.task, (case.input for case in benchmark.test.cases))
    lengths = [len(each) if isinstance(each, Sized) else 1 for each in given]
    work = Work(title, [f"{title} · {impl.label}" for impl in benchmark.impls], lengths, benchmark.growth)
    settled = {}
    for number, impl in sorted(enumerate(benchmark.impls), key=lambda pair: pair[1].entry.is_built_in):
        if impl.label in benchmark.stored:
            settled[number] = benchmark.stored[impl.label]
            continue
        try:
            work.jobs[number] = benchmark.job(impl)
        except Unavailable as reason:
            settled[number] = Outcome(status="unavailable", reason=str(reason))
            continue
        if cache and (outcome := cache.get(work.jobs[number])):
            work.known[number] = outcome
        else:
            _check_options(impl)
    return work, settled


def _dispatch(works: Sequence[Work], request: Request, progress: Progress) -> Dispatch:
    if request.scheduler and any(work.to_run or needs_timing(work.known.values(), work.growth) for work in works):
        return run_on_cluster(works, request.scheduler)
    lanes = request.lanes or (min(_QUICK_LANES, usable_cores()) if request.suite == QUICK else 1)
    return run_here(works, request.jobs, lanes, progress)


def _check_options(impl: Impl) -> None:
    """Other people's code is checked in its job instead, since merely importing it could crash or hang."""
    if impl.entry.is_built_in and impl.written_options not in ("", *impl.entry.presets):
        try:
            # The job will say what is missing, and only its row is lost.
            with contextlib.suppress(ImportError, NameClash, Unavailable):
                bind(find_target(impl.entry.target, is_built_in=True), impl.options, {"lang": "", "seed": 0})
        except InputError as error:
            raise InputError(f"{impl.label}: {error}") from None
