"""Carrying out a plan: reuse what the cache has, run the rest, and record each result as soon as it is known."""

import contextlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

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
from harness.runner.dispatch import Finished, run_here
from harness.runner.job import Job, Outcome
from harness.runner.progress import Progress
from harness.runner.recorder import Recorder
from harness.runner.request import Request


class _Row(NamedTuple):
    benchmark: Benchmark
    impl: Impl

    @property
    def title(self) -> str:
        return f"{self.benchmark.task.name} · {self.benchmark.name} · {self.impl.label}"


def run_benchmarks(
    benchmarks: Sequence[Benchmark],
    request: Request,
    folder: RunFolder,
    progress: Progress,
    on_save: Callable[[Run], None],
) -> Run:
    """Run every row of `benchmarks` as `request` asks, into `folder`. `on_save` hears each time that it is stored."""
    cache = Cache()
    known: list[tuple[_Row, Outcome]] = []
    to_run: list[tuple[_Row, Job]] = []
    for row in (_Row(benchmark, impl) for benchmark in benchmarks for impl in benchmark.impls):
        try:
            job = row.benchmark.job(row.impl)
        except Unavailable as reason:
            known.append((row, Outcome(status="unavailable", reason=str(reason))))
            continue
        if not request.fresh and (outcome := cache.get(job)):
            known.append((row, outcome))
        else:
            _check_options(row.impl)
            to_run.append((row, job))
    to_run.sort(key=lambda pair: pair[0].impl.entry.is_built_in)  # a slip in the user's own spec shows at once

    inputs = [path for benchmark in benchmarks for path in benchmark.files]
    with folder.claim(inputs), progress.showing(len(known) + len(to_run)):
        recorder = Recorder(benchmarks, request.command(), folder, on_save)
        for row, outcome in known:
            recorder.add(*row, outcome)
            progress.finished(row.title, "reused" if outcome.reused else outcome.status)
        if to_run and any(outcome.reused for _, outcome in known):
            recorder.save()
        with contextlib.closing(_dispatch(to_run, request, progress)) as finished:
            for position, outcome in finished:
                row, job = to_run[position]
                if outcome.bad_usage and row.impl.named:
                    raise InputError(f"{row.impl.label}: {outcome.reason}")
                cache.put(job, outcome)
                result = recorder.add(*row, outcome)
                recorder.save()
                progress.finished(row.title, result.status)
        return recorder.finish()


def _dispatch(to_run: Sequence[tuple[_Row, Job]], request: Request, progress: Progress) -> Finished:
    jobs = [job for _, job in to_run]
    if request.scheduler and jobs:
        return run_on_cluster(jobs, request.scheduler)
    return run_here(jobs, lambda position: progress.running(to_run[position][0].title), request.jobs)


def _check_options(impl: Impl) -> None:
    """Other people's code is checked in its job instead, since merely importing it could crash or hang."""
    if impl.entry.is_built_in and impl.written_options not in ("", *impl.entry.presets):
        try:
            with contextlib.suppress(
                ImportError, NameClash, Unavailable
            ):  # the job will say so, and only its row is lost
                bind(find_target(impl.entry.target, is_built_in=True), impl.options, {"lang": "", "seed": 0})
        except InputError as error:
            raise InputError(f"{impl.label}: {error}") from None
