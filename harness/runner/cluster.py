"""Running jobs on a Dask cluster.

Each job is a Dask task, which supervises its process just as a local run does. Once a benchmark's rows have their
outputs, one more task starts them all again on one worker, and times them side by side.
"""

import contextlib
import time
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from harness.errors import InputError
from harness.runner.dispatch import Dispatch, News, Work, new_turn_name, turn
from harness.runner.job import Job, Outcome
from harness.runner.lanes import Lane
from harness.runner.process import JobProcess, taking
from harness.runner.side_by_side import SideBySide, is_timeable, needs_timing
from harness.runner.starting import Starter

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


def run_on_cluster(works: Sequence[Work], address: str) -> Dispatch:
    """Send the jobs of `works` to the scheduler at `address`. If a worker dies, Dask gives its job to another."""
    try:
        from distributed import Client, wait
    except ImportError:
        raise InputError('--scheduler needs Dask. In a clone of nlpbench, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there ({error}). Start one: dask scheduler") from None
    with client, new_turn_name() as name:
        waiting: dict[Any, tuple[int, int | None]] = {
            client.submit(_run_job, number, job, name, pure=False): (position, number)
            for position, work in enumerate(works)
            for number, job in work.to_run.items()
        }
        untimed, staffed = dict(enumerate(works)), time.monotonic()
        while waiting or untimed:
            for position in [position for position, work in untimed.items() if not work.to_run]:
                if needs_timing((work := untimed.pop(position)).known.values(), work.growth):
                    waiting[client.submit(_time_rows, _Sealed(work), name, pure=False)] = position, None
            with contextlib.suppress(Exception):  # time is up, or something is wrong that the checks below will name
                wait(list(waiting), timeout=1, return_when="FIRST_COMPLETED")
            if client.status != "running":
                raise InputError(f"{address}: the scheduler is gone. Finished jobs are kept; run again to go on.")
            for future, (position, row) in list(waiting.items()):
                if future.done() and (outcomes := _outcomes(future, works[position], row)) is not None:
                    del waiting[future]
                    works[position].known |= outcomes
                    yield News(position, outcomes, are_timings=row is None)
            if _has_workers(client):
                staffed = time.monotonic()
            elif time.monotonic() - staffed > WORKER_SECONDS:
                raise InputError(f"{address}: has had no worker for {WORKER_SECONDS} s. Run: dask worker {address}")


class _Sealed:
    """Keeps Dask from taking the work apart in search of other tasks."""

    def __init__(self, work: Work) -> None:
        self.work = work


def _run_job(number: int, job: Job, name: str) -> dict[int, Outcome]:
    with Starter(shares_imports=False) as starter, contextlib.closing(JobProcess(job, starter)) as process:
        return {number: process.outcome(_ignore, turn(name))}


def _time_rows(sealed: _Sealed, name: str) -> dict[int, Outcome]:
    work = sealed.work
    with Starter() as starter, contextlib.closing(SideBySide(work.lengths, work.growth, starter, Lane())) as rows:
        for number, outcome in work.known.items():
            rows.add(number, work.jobs[number], outcome)
        with taking(turn(name), _ignore):
            return rows.time(_ignore)


def _ignore(step: str, done: float) -> None:
    """A worker's progress is not shown."""


def _outcomes(future: Any, work: Work, row: int | None) -> dict[int, Outcome] | None:
    """None if its worker died holding the result, in which case Dask is running the task again."""
    try:
        outcomes: dict[int, Outcome] = future.result(timeout=1)
    except TimeoutError:
        return None
    except Exception as error:
        cause = f"cluster could not run it: {type(error).__name__}: {error}"
        if row is not None:
            return {row: Outcome(status="error", reason=f"The {cause}")}
        timeable = {number: outcome for number, outcome in work.known.items() if is_timeable(outcome)}
        return {number: replace(each, timing=None, timing_problem=f"the {cause}") for number, each in timeable.items()}
    return outcomes


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.nthreads())
    except (OSError, RuntimeError):
        return False
