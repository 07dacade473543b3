"""What a stretch of work costs, in a way that other programs on the machine change as little as possible."""

import contextlib
import os
import sys
import time

if sys.platform != "win32":
    import resource


class Stopwatch:
    """Starts when it is made. It counts time spent waiting, but not time that the processor gave to other programs.

    Work that never waits costs its CPU time, that of its threads included. Work that sleeps, reads or waits for another
    process costs the time on the wall clock, or the CPU time of it and its children if that is more.
    """

    def __init__(self) -> None:
        self._queued, self._waits, self._children = _seconds_queued(), _waits(), _children_seconds()
        self._wall, self._cpu = time.perf_counter(), time.process_time()

    def seconds(self) -> float:
        """The cost so far, which is never 0."""
        cpu, wall = time.process_time() - self._cpu, time.perf_counter() - self._wall
        if self._waits is not None and _waits() == self._waits:
            return max(cpu, 1e-9)
        return max(cpu + _children_seconds() - self._children, wall - (_seconds_queued() - self._queued), 1e-9)


def _waits() -> int | None:
    """How often this process has given up the processor of its own accord; None if the system does not say."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw or None if sys.platform != "win32" else None


def _children_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) if sys.platform != "win32" else 0.0


def _seconds_queued() -> float:
    """How long this thread has been ready to run while something else ran."""
    with contextlib.suppress(OSError, IndexError, ValueError):
        descriptor = os.open("/proc/thread-self/schedstat", os.O_RDONLY)  # pathlib would outweigh a short call
        try:
            return int(os.read(descriptor, 256).split()[1]) / 1e9
        finally:
            os.close(descriptor)
    return 0.0
