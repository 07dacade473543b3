"""Running jobs on this machine, benchmark by benchmark. The rows of each are then timed side by side."""

import contextlib
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed

from msgspec.structs import replace

from harness.runner.dispatch import Dispatch, News, Work, new_turn_name, turn
from harness.runner.job import Outcome
from harness.runner.lanes import Lane, in_lanes
from harness.runner.process import JobProcess, taking
from harness.runner.progress import Progress
from harness.runner.side_by_side import SideBySide
from harness.runner.starting import Starter


def run_here(works: Sequence[Work], at_once: int, lanes: int, progress: Progress) -> Dispatch:
    """Run the jobs of `works`: up to `lanes` benchmarks at a time, and up to `at_once` jobs of each."""
    with Starter() as starter:

        def run(position: int, lane: Lane, progress: Progress) -> Dispatch:
            return _run_work(works[position], position, at_once, lane, starter, progress)

        if min(lanes, len(works)) > 1:
            yield from in_lanes(run, len(works), min(lanes, len(works)), progress)
            return
        for position in range(len(works)):
            yield from run(position, Lane(), progress)


def _run_work(work: Work, position: int, at_once: int, lane: Lane, starter: Starter, progress: Progress) -> Dispatch:
    with new_turn_name() as name, contextlib.closing(SideBySide(work.lengths, work.growth, starter, lane)) as rows:
        for number, outcome in work.known.items():
            rows.add(number, work.jobs[number], outcome)
        with contextlib.closing(_run_jobs(work, at_once, starter, name, progress)) as ending:
            for number, outcome, process in ending:
                rows.add(number, work.jobs[number], outcome, process)
                yield News(position, {number: outcome})
                if rows.is_full:
                    yield News(position, _time(rows, work, name, progress, only_standing=True), are_timings=True)
        yield News(position, _time(rows, work, name, progress), are_timings=True)


def _time(
    rows: SideBySide, work: Work, name: str, progress: Progress, only_standing: bool = False
) -> dict[int, Outcome]:
    with progress.running(work.title) as listener, taking(turn(name), listener):
        return rows.time(listener, only_standing)


def _run_jobs(
    work: Work, at_once: int, starter: Starter, name: str, progress: Progress
) -> Generator[tuple[int, Outcome, JobProcess], None, None]:
    """Whoever gets a process from this must close it."""
    stopped = threading.Event()
    unclaimed: dict[int, JobProcess] = {}

    def run(number: int) -> tuple[int, Outcome]:
        with progress.running(work.titles[number]) as listener:

            def listen(step: str, done: float) -> None:
                if stopped.is_set():
                    raise CancelledError
                listener(step, done)

            unclaimed[number] = process = JobProcess(replace(work.jobs[number], stays=True), starter)
            return number, process.outcome(listen, turn(name))

    with ThreadPoolExecutor(at_once) as pool:
        try:
            if at_once == 1:  # no job starts while the last is being scored
                ended = (run(number) for number in work.to_run)
            else:
                ended = (each.result() for each in as_completed([pool.submit(run, number) for number in work.to_run]))
            for number, outcome in ended:
                yield number, outcome, unclaimed.pop(number)
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
            for process in unclaimed.values():
                process.close()
