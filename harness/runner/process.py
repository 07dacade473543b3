"""A job's process, from its start to its last timed pass, kept within its limits of time and memory."""

import contextlib
import os
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from queue import Empty, SimpleQueue

import msgspec
import psutil
from filelock import BaseFileLock, Timeout

from harness.errors import InputError
from harness.runner.environment import this_host
from harness.runner.job import Job, Outcome
from harness.runner.messages import JOB, OUTCOME, Order, Report
from harness.runner.progress import Listener
from harness.runner.starting import Starter

_POLL_SECONDS = 0.1
_STANDING_SECONDS = 20
_LOG_BYTES = 20_000


class Stopped(Exception):
    """The process broke a limit, ended, or could not do what it was told. The message says which."""

    def __init__(self, reason: str, is_timeout: bool = False) -> None:
        super().__init__(reason)
        self.is_timeout = is_timeout


class JobProcess:
    """Starts `job` through `starter`. Whatever the adapter does, `close` leaves no process behind."""

    def __init__(self, job: Job, starter: Starter) -> None:
        self.job = job
        self.is_standing = False
        """It is waiting to be timed."""
        self.can_repeat = False
        """It can make more than one timed pass."""
        self._step, self._done, self._copy = "starting", 0.0, 0
        self._reports: SimpleQueue[Report | None] = SimpleQueue()
        self._next_look = 0.0
        self._resources = contextlib.ExitStack()
        self._deadline = time.monotonic() + job.timeout
        try:
            self._start(starter)
        except OSError as error:
            self._resources.close()
            raise InputError.from_os(tempfile.gettempdir(), "run a job there", error) from None

    def _start(self, starter: Starter) -> None:
        self._folder = Path(self._resources.enter_context(tempfile.TemporaryDirectory(prefix="nlpbench-")))
        (self._folder / JOB).write_bytes(msgspec.msgpack.encode(self.job))
        self._log = self._resources.enter_context((self._folder / "log").open("a+b"))
        (their_orders, self._orders), (reports, their_reports) = os.pipe(), os.pipe()
        self._resources.callback(os.close, self._orders)
        threading.Thread(target=self._read_reports, args=(reports,), daemon=True).start()
        try:
            self._process = starter.start(self.job, self._folder, [their_orders, their_reports, self._log.fileno()])
        finally:
            os.close(their_orders)
            os.close(their_reports)

    def outcome(self, listener: Listener, turn: BaseFileLock | None = None) -> Outcome:
        """Wait for the job's outputs, telling `listener` of its progress. It predicts only while it holds `turn`."""
        try:
            if report := self._next_report(listener):
                self._copy = int(report.numbers[0]) if report.numbers else 0
                with self._holding(turn, listener):
                    self._send(Order("go"))
                    report = self._next_report(listener)
            outcome = self._stored_outcome()
            if outcome.status == "ok" and self._copy:
                self._deadline = time.monotonic() + _STANDING_SECONDS
                with contextlib.suppress(Stopped):  # it will be started again to be timed
                    self._stand(report or self._next_report(listener, self._has_copy))
        except Stopped as stop:
            outcome = Outcome(status="timeout" if stop.is_timeout else "error", reason=str(stop))
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LOG_BYTES))
        return msgspec.structs.replace(outcome, log=self._log.read().decode(errors="replace"), host=this_host())

    def wait_until_standing(self, listener: Listener) -> None:
        """For a job that `has_outputs`: wait until it has loaded. Raises `Stopped` if it does not."""
        if (report := self._next_report(listener)) is None:
            raise Stopped(self._stored_outcome().reason)
        self._stand(report)

    def order(self, order: Order, seconds: float, listener: Listener) -> list[float]:
        """The numbers in the standing process's answer to `order`. Raises `Stopped` if there is none in `seconds`."""
        self._deadline = time.monotonic() + seconds
        self._send(order)
        try:
            report = self._next_report(listener, self._has_copy)
        except Stopped as stop:
            raise Stopped(f"it gave no answer in {seconds:.0f} s" if stop.is_timeout else str(stop)) from None
        if report is None or report.kind != "done":
            raise Stopped(report.text if report else "its process ended")
        return report.numbers

    def pin(self, core: int) -> None:
        """Keep the standing process, its threads and its children to one `core`, where the system allows that."""
        for process in self._family():
            with contextlib.suppress(AttributeError, OSError, psutil.Error):
                for thread in process.threads():
                    os.sched_setaffinity(thread.id, {core})

    def close(self) -> None:
        """End the process and all that it started."""
        self.is_standing = False
        is_running = self._process.poll() is None or self._has_copy()
        for process in self._family() if is_running else ():
            with contextlib.suppress(psutil.Error):
                process.kill()
        if sys.platform != "win32":  # this also reaches children whose parent has gone
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        while self._process.poll() is None:
            time.sleep(0.002)
        self._resources.close()

    def _stand(self, report: Report | None) -> None:
        if report and report.kind == "standing":
            self._copy, self.can_repeat, self.is_standing = int(report.numbers[0]), bool(report.numbers[1]), True
            self._step = "timing"

    def _read_reports(self, descriptor: int) -> None:
        with os.fdopen(descriptor, "rb") as lines:
            for line in lines:
                with contextlib.suppress(msgspec.DecodeError):
                    self._reports.put(msgspec.json.decode(line, type=Report))
        self._reports.put(None)

    def _send(self, order: Order) -> None:
        line = msgspec.json.encode(order) + b"\n"
        with contextlib.suppress(OSError):  # it has ended, which the next look will show
            while line:
                line = line[os.write(self._orders, line) :]

    def _next_report(self, listener: Listener, is_alive: Callable[[], bool] | None = None) -> Report | None:
        """The next one that is not about progress; None once the process has ended."""
        wait = _POLL_SECONDS
        while True:
            with contextlib.suppress(Empty):
                if (report := self._reports.get(timeout=wait)) is None:
                    wait = 0.002  # it has closed its pipe, and is about to end
                elif report.kind != "step":
                    return report
                else:
                    self._step, self._done = report.text, report.numbers[0] if report.numbers else self._done
            if not (is_alive() if is_alive else self._process.poll() is None) and self._reports.empty():
                return None
            self._check_limits()
            listener(self._step, self._done)

    @contextlib.contextmanager
    def _holding(self, turn: BaseFileLock | None, listener: Listener) -> Iterator[None]:
        """The wait does not count against the time limit."""
        started = time.monotonic()
        with taking(turn, listener):
            self._deadline += time.monotonic() - started
            yield

    def _check_limits(self) -> None:
        if time.monotonic() > self._deadline:
            reason = f"Stopped after {self.job.timeout:g} s, while {self._step}. Raise --timeout to allow more."
            raise Stopped(reason, is_timeout=True)
        if time.monotonic() > self._next_look:
            self._next_look = time.monotonic() + _POLL_SECONDS
            self._require_within_memory(self._memory_mb())

    def _require_within_memory(self, megabytes: float) -> None:
        if megabytes > self.job.memory_mb:
            raise Stopped(f"Used more than {self.job.memory_mb:,.0f} MB of memory. Raise --memory to allow more.")

    def _has_copy(self) -> bool:
        try:
            return bool(self._copy) and psutil.Process(self._copy).status() != psutil.STATUS_ZOMBIE
        except psutil.Error:
            return False

    def _family(self) -> list[psutil.Process]:
        try:
            process = psutil.Process(self._copy if self._step == "timing" else self._process.pid)
            return [process, *process.children(recursive=True)]
        except psutil.Error:
            return []

    def _memory_mb(self) -> float:
        """A copy that only waits is ours, and not the adapter's."""
        total = 0
        for process in self._family():
            with contextlib.suppress(psutil.Error):
                is_idle = process.pid == self._copy and (self.can_repeat or not self.is_standing)
                total += 0 if is_idle else process.memory_info().rss
        return total / 2**20

    def _stored_outcome(self) -> Outcome:
        path = self._folder / OUTCOME
        if not path.exists():
            while (code := self._process.poll()) is None:  # its copy spoke first
                time.sleep(0.002)
            how = (
                f"was killed by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"
            )
            raise Stopped(f"The process {how} while {self._step}.")
        outcome = msgspec.msgpack.decode(path.read_bytes(), type=Outcome)
        self._require_within_memory(outcome.peak_mb or 0)  # a peak can come and go between two looks
        return outcome


@contextlib.contextmanager
def taking(turn: BaseFileLock | None, listener: Listener) -> Iterator[None]:
    """Hold the lock `turn`, if there is one, and keep `listener` informed while waiting for it."""
    with contextlib.ExitStack() as stack:
        while turn:
            try:
                stack.enter_context(turn.acquire(timeout=_POLL_SECONDS))
                break
            except Timeout:
                listener("waiting", 0)
        yield
