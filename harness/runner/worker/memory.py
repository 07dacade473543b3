"""This process's memory: its peak, and the pages that a forked copy must be given back.

A fork shares its parent's pages, and pays for a copy of each the first time that it writes there. It also starts with
fewer pages of library code counted as its own. The first would slow a timed pass, and the second would lower `peak_mb`.
"""

import mmap
import os
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

Pages = list[tuple[int, int]]
"""Stretches of memory, each an address and a number of bytes."""

_POPULATE_READ, _POPULATE_WRITE = 22, 23  # for madvise, since Linux 5.14
# In the last byte of a page's entry in `pagemap`, the top bit means present, and the lowest that no one else has it.
_PRESENT = re.compile(rb"[\x80-\xff]+")
_EXCLUSIVE = re.compile(b"[%b]+" % bytes(range(0x81, 0x100, 2)))
_LARGEST = 1 << 34  # a larger mapping is address space held in reserve


def peak_mb() -> float:
    """The most memory that this process has held."""
    if sys.platform == "linux":  # getrusage would start from the peak of the process that spawned this one
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)


@cache
def can_restore_pages() -> bool:
    """Whether this system lets a fork be given its pages back. Where it does not, nothing is forked."""
    if sys.platform != "linux":
        return False
    try:
        with mmap.mmap(-1, mmap.PAGESIZE, mmap.MAP_PRIVATE) as page:
            page.madvise(_POPULATE_WRITE)
        return bool(writable_pages())
    except OSError:
        return False


def writable_pages(only_unshared: bool = False) -> Pages:
    """The pages of data that are in memory. Those that are `only_unshared` have been written since the last fork."""
    return _pages(lambda mode, file: mode == "rw-p", _EXCLUSIVE if only_unshared else _PRESENT)


def file_pages() -> Pages:
    """The pages of libraries and other mapped files that are in memory."""
    return _pages(lambda mode, file: mode.startswith("r") and file.startswith("/"), _PRESENT)


def restore(pages: Pages, for_writing: bool) -> None:
    """Take the page faults for `pages` now. A stretch that this process does not have is passed over."""
    advise, advice = load_madvise(), _POPULATE_WRITE if for_writing else _POPULATE_READ
    for address, size in pages:
        advise(address, size, advice)


@cache
def load_madvise() -> Callable[[int, int, int], int]:
    """The system call. A process that will fork often loads it first, so that each fork need not."""
    import ctypes

    advise = ctypes.CDLL(None).madvise
    advise.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
    return advise


def _pages(is_wanted: Callable[[str, str], bool], flags: re.Pattern[bytes]) -> Pages:
    found, size = [], mmap.PAGESIZE
    with Path("/proc/self/pagemap").open("rb", buffering=0) as table:
        for line in Path("/proc/self/maps").read_text(errors="replace").splitlines():
            addresses, mode, _, _, _, *file = line.split()
            start, end = (int(each, 16) for each in addresses.split("-"))
            if is_wanted(mode, "".join(file)) and end - start < _LARGEST:
                entries = os.pread(table.fileno(), (end - start) // size * 8, start // size * 8)
                last_bytes = entries[7::8] if sys.byteorder == "little" else entries[::8]
                found += [(start + run.start() * size, len(run[0]) * size) for run in flags.finditer(last_bytes)]
    return found
