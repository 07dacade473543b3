"""What the ways of running jobs share: the work for one benchmark, and the lock by which jobs take turns."""

import tempfile
import uuid
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock, FileLock

from harness.runner.job import Job, Outcome


@dataclass
class Work:
    """One benchmark's jobs, by the number of their rows."""

    title: str
    titles: list[str]
    lengths: list[int]
    """Of the test inputs."""
    growth: bool
    jobs: dict[int, Job] = field(default_factory=dict)
    """In the order to start them."""
    known: dict[int, Outcome] = field(default_factory=dict)
    """The outcomes that there are so far, from the cache at first."""

    @property
    def to_run(self) -> dict[int, Job]:
        """The jobs that have no outcome yet."""
        return {number: job for number, job in self.jobs.items() if number not in self.known}


class News(NamedTuple):
    """New outcomes for some rows of the work at `position`. If they `are_timings`, all else in them is old."""

    position: int
    outcomes: dict[int, Outcome]
    are_timings: bool = False


Dispatch = Generator[News, None, None]
"""The news of a run as it comes. Closing this stops the jobs that are left."""


@contextmanager
def new_turn_name() -> Iterator[str]:
    """A name for a run's lock, which is removed afterwards."""
    name = f"nlpbench-{uuid.uuid4().hex}.lock"
    try:
        yield name
    finally:
        Path(tempfile.gettempdir(), name).unlink(missing_ok=True)


def turn(name: str) -> BaseFileLock:
    """The lock called `name` on this machine. Whoever holds it is the only one of its run there to be timed."""
    return FileLock(Path(tempfile.gettempdir(), name))
