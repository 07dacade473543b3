"""What the runner tells of its progress. Showing it is someone else's job."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol

Listener = Callable[[str, float], None]
"""Hears, several times a second, what a job is doing and what share of its inputs is done. It may raise to stop it."""


class Progress(Protocol):
    """Hears how a run is getting on."""

    def showing(self, jobs: int) -> AbstractContextManager[None]:
        """Entered for the whole of a run that has this many `jobs`."""

    def running(self, title: str) -> AbstractContextManager[Listener]:
        """Entered while the job called `title` runs."""

    def finished(self, title: str, how: str) -> None:
        """The job called `title` has ended. `how` is its status, or `reused`."""
