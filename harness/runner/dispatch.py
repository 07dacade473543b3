"""Running many jobs on this machine: one after another, or several at once."""

import threading
import uuid
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager, contextmanager

from msgspec.structs import replace

from harness.runner.job import Job, Outcome
from harness.runner.progress import Listener
from harness.runner.supervisor import execute, lock_path

Finished = Generator[tuple[int, Outcome], None, None]
"""Each job's position and outcome, as it ends. Closing this stops the jobs that are left."""

Watch = Callable[[int], AbstractContextManager[Listener]]


def run_here(jobs: Sequence[Job], watch: Watch, at_once: int) -> Finished:
    stopped = threading.Event()

    def run(position: int, job: Job) -> tuple[int, Outcome]:
        with watch(position) as listener:

            def listen(step: str, done: float) -> None:
                if stopped.is_set():
                    raise CancelledError
                listener(step, done)

            return position, execute(job, listen)

    if at_once == 1:  # no job starts while the last is being scored, so nothing competes with its timing
        yield from (run(position, job) for position, job in enumerate(jobs))
        return
    with taking_turns(jobs) as polite, ThreadPoolExecutor(at_once) as pool:
        try:
            for future in as_completed([pool.submit(run, position, job) for position, job in enumerate(polite)]):
                yield future.result()
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)


@contextmanager
def taking_turns(jobs: Sequence[Job]) -> Iterator[list[Job]]:
    """The same jobs, such that no two on one machine are timed at once."""
    turns = uuid.uuid4().hex
    try:
        yield [replace(job, turns=turns) for job in jobs]
    finally:
        lock_path(turns).unlink(missing_ok=True)
