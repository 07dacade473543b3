"""Running jobs on a Dask cluster. Each Dask task supervises one job's process, just as a local run does."""

import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from harness.errors import InputError
from harness.runner.dispatch import Finished, taking_turns
from harness.runner.job import Job, Outcome
from harness.runner.supervisor import execute

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


def run_on_cluster(jobs: Sequence[Job], address: str) -> Finished:
    """If a worker dies, Dask gives its job to another."""
    try:
        from distributed import Client, wait
    except ImportError:
        raise InputError('--scheduler needs Dask. In a clone of nlpbench, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there ({error}). Start one: dask scheduler") from None
    with client, taking_turns(jobs) as polite:
        waiting = {client.submit(execute, job, pure=False): position for position, job in enumerate(polite)}
        staffed = time.monotonic()
        while waiting:
            with suppress(Exception):  # time is up, or something is wrong that the checks below will name
                wait(list(waiting), timeout=1, return_when="FIRST_COMPLETED")
            if client.status != "running":
                raise InputError(f"{address}: the scheduler is gone. Finished jobs are kept; run again to go on.")
            for future in [future for future in waiting if future.done()]:
                if outcome := _outcome(future):
                    yield waiting.pop(future), outcome
            if _has_workers(client):
                staffed = time.monotonic()
            elif time.monotonic() - staffed > WORKER_SECONDS:
                raise InputError(f"{address}: has had no worker for {WORKER_SECONDS} s. Run: dask worker {address}")


def _outcome(future: Any) -> Outcome | None:
    """None if its worker died holding the result, in which case Dask is running the job again."""
    try:
        outcome: Outcome = future.result(timeout=1)
    except TimeoutError:
        return None
    except Exception as error:
        return Outcome(status="error", reason=f"The cluster could not run it: {type(error).__name__}: {error}")
    return outcome


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.nthreads())
    except (OSError, RuntimeError):
        return False
