"""Running several benchmarks at once. Each has a lane: a share of the cores and of the memory, and a thread here."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from queue import Empty, SimpleQueue
from typing import NamedTuple

from harness.runner.dispatch import Dispatch, News
from harness.runner.progress import Listener, Progress


class Lane(NamedTuple):
    """The lane with this `number`, from 0, out of `total`."""

    number: int = 0
    total: int = 1

    def cores(self) -> list[int]:
        """The cores that it may time on; none where a process cannot be held to one."""
        usable = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
        return usable[self.number :: self.total] or usable


def usable_cores() -> int:
    """How many cores this process may use."""
    return len(Lane().cores()) or os.cpu_count() or 1


def in_lanes(run: Callable[[int, Lane, Progress], Dispatch], works: int, count: int, progress: Progress) -> Dispatch:
    """The news of `run` for each position below `works`, with up to `count` under way at once.

    A lane waits while its news is being used, so that no more than `count` cores are busy. An error in one ends all.
    """
    waiting: SimpleQueue[int] = SimpleQueue()
    for position in range(works):
        waiting.put(position)
    heard: SimpleQueue[tuple[News, threading.Event] | BaseException | None] = SimpleQueue()
    stoppable = _Stoppable(progress)

    def drive(lane: Lane) -> None:
        try:
            with contextlib.suppress(Empty):
                while not stoppable.stopped.is_set():
                    with contextlib.closing(run(waiting.get_nowait(), lane, stoppable)) as dispatch:
                        for news in dispatch:
                            heard.put((news, used := threading.Event()))
                            while not used.wait(0.1):
                                stoppable.check()
            heard.put(None)
        except BaseException as error:
            heard.put(error)

    threads = [threading.Thread(target=drive, args=[Lane(number, count)]) for number in range(count)]
    try:
        for thread in threads:
            thread.start()
        for _ in threads:
            for each in iter(heard.get, None):
                if isinstance(each, BaseException):
                    raise each
                yield each[0]
                each[1].set()
    finally:
        stoppable.stopped.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()


class _Stoppable:
    """A `Progress` whose listeners end their jobs once `stopped` is set."""

    def __init__(self, progress: Progress) -> None:
        self.stopped = threading.Event()
        self._progress = progress

    def check(self) -> None:
        if self.stopped.is_set():
            raise CancelledError

    def showing(self, jobs: int) -> contextlib.AbstractContextManager[None]:
        return self._progress.showing(jobs)

    def finished(self, title: str, how: str) -> None:
        self._progress.finished(title, how)

    @contextlib.contextmanager
    def running(self, title: str) -> Iterator[Listener]:
        with self._progress.running(title) as listener:

            def listen(step: str, done: float) -> None:
                self.check()
                listener(step, done)

            yield listen
