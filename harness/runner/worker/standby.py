"""Waiting to be timed beside the other rows, with an adapter that has seen no test input.

Every timed pass runs in a fork that is thrown away after it, so no pass gains from a cache that another one warmed. A
process with threads, children or connections cannot be forked, and makes a single pass itself.
"""

import contextlib
import os
import stat
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import msgspec

from harness.adapters.calling import timed_predict
from harness.errors import describe
from harness.protocol import Adapter
from harness.runner.messages import PAGES, Order, Report
from harness.runner.worker import memory
from harness.runner.worker.calibration import calibrate
from harness.runner.worker.channel import Channel
from harness.runner.worker.growth import long_input
from harness.runner.worker.workload import Workload
from harness.tasks.capabilities.presenting import presented
from harness.tasks.task import AnyTask

Obey = Callable[[Order], list[float]]
"""Carries out an order to time something, and returns the seconds."""

_OUR_THREADS = 2  # the main one, and the one that watches the supervisor


def timer(task: AnyTask, adapter: Adapter[Any, Any], inputs: Sequence[Any]) -> Obey:
    """What times `adapter` on the test `inputs`."""

    def obey(order: Order) -> list[float]:
        if order.kind == "batch":
            start, end = order.positions
            return [timed_predict(adapter, presented(task, inputs[start:end]))[1]]
        if order.kind == "grow":
            return [timed_predict(adapter, [long_input(presented(task, inputs), order.positions[0])])[1]]
        seconds, left = [], order.seconds
        for position in order.positions:
            seconds.append(timed_predict(adapter, presented(task, [inputs[position]]))[1])
            if (left := left - seconds[-1]) < 0:
                break
        return seconds

    return obey


def can_fork() -> bool:
    """Whether a fork of this process would be a whole, working copy of it."""
    if not memory.can_restore_pages():
        return False
    threads = list(Path("/proc/self/task").iterdir())
    if max(len(threads), threading.active_count()) > _OUR_THREADS or any(map(stat.S_ISSOCK, _open_files().values())):
        return False
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return True
    return False


def leave_a_copy(channel: Channel, obey: Obey, folder: Path) -> int:
    """Fork a copy that stands by once this process has ended, and return its process id."""
    ended, alive = os.pipe()
    offsets = _offsets()
    if not (copy := _fork()):
        os.close(alive)
        _stand_by_after(ended, channel, obey, folder, offsets)
    os.close(ended)
    return copy


def _stand_by_after(ended: int, channel: Channel, obey: Obey, folder: Path, offsets: dict[int, int]) -> NoReturn:
    channel.watch_supervisor()
    workload, own_pages = Workload(), memory.writable_pages(only_unshared=True)
    os.read(ended, 1)
    try:
        pages = msgspec.msgpack.decode((folder / PAGES).read_bytes(), type=memory.Pages)
    except OSError:  # the job failed
        os._exit(0)
    _serve_forks(channel, obey, workload, own_pages + pages, offsets)


def note_written_pages(folder: Path) -> None:
    """Tell the copy which pages a pass writes to, so that its forks can pay for those before the clock starts."""
    (folder / PAGES).write_bytes(msgspec.msgpack.encode(memory.writable_pages(only_unshared=True)))


def stand_by(channel: Channel, obey: Obey, repeats_itself: bool = False) -> NoReturn:
    """Obey orders in this process until it is killed. If it `repeats_itself`, every call starts afresh with no fork."""
    workload = Workload()
    if not repeats_itself and can_fork():
        _serve_forks(channel, obey, workload, memory.writable_pages(), _offsets())
    channel.send(Report("standing", numbers=[os.getpid(), int(repeats_itself)]))
    while True:
        channel.receive()
        _serve_pass(channel, obey, workload)
        channel.send(Report("done"))


def _serve_forks(
    channel: Channel, obey: Obey, workload: Workload, pages: memory.Pages, offsets: dict[int, int]
) -> NoReturn:
    memory.load_madvise()
    channel.send(Report("standing", numbers=[os.getpid(), 1]))
    while True:
        channel.receive()
        if fork := _fork():
            code = os.waitstatus_to_exitcode(os.waitpid(fork, 0)[1])
            channel.send(Report("failed", f"its process ended with code {code}") if code else Report("done"))
            continue
        for descriptor, offset in offsets.items():  # forks share their place in a file, and the last one moved it
            os.lseek(descriptor, offset, os.SEEK_SET)
        memory.restore(pages, for_writing=True)
        _serve_pass(channel, obey, workload)
        os._exit(0)


def _serve_pass(channel: Channel, obey: Obey, workload: Workload) -> None:
    """From the answer to `begin` up to, but not including, the answer to `end`."""
    channel.send(Report("done"))
    while (order := channel.receive()).kind != "end":
        try:
            seconds = obey(order)
            if order.kind == "batch":
                seconds += [workload.seconds(), calibrate() if order.calibrates else 0]
            channel.send(Report("done", numbers=seconds))
        except BaseException as error:
            channel.send(Report("failed", describe(error)))


def _fork() -> int:
    sys.stdout.flush()
    with warnings.catch_warnings():  # Python warns of the thread that watches the supervisor, which holds no lock
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()


def _open_files() -> dict[int, int]:
    """The mode of each open file, by its descriptor."""
    modes = {}
    for descriptor in (int(path.name) for path in Path("/proc/self/fd").iterdir()):
        with contextlib.suppress(OSError):
            modes[descriptor] = os.fstat(descriptor).st_mode
    return modes


def _offsets() -> dict[int, int]:
    """Where each file that is open only for reading has been read up to."""
    import fcntl

    return {
        descriptor: os.lseek(descriptor, 0, os.SEEK_CUR)
        for descriptor, mode in _open_files().items()
        if stat.S_ISREG(mode) and fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY
    }
