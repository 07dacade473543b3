"""Running a job in a process of its own, on one thread, within its limits of time and memory."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO

import msgspec
import psutil
from filelock import FileLock, Timeout

from harness.errors import InputError
from harness.runner import worker
from harness.runner.environment import this_host
from harness.runner.job import Job, Outcome
from harness.runner.progress import Listener

_POLL_SECONDS = 0.1
_WAITING = "waiting"
_LOG_BYTES = 20_000
_ONE_THREAD = dict.fromkeys(
    (
        "BLIS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "NUMBA_NUM_THREADS",
        "NUMEXPR_NUM_THREADS",
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "RAYON_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ),
    "1",
)


def execute(job: Job, listener: Listener = lambda step, done: None) -> Outcome:
    """Whatever the adapter does, this returns an outcome and leaves no process behind."""
    try:
        with tempfile.TemporaryDirectory(prefix="nlpbench-") as name:
            folder = Path(name)
            (folder / worker.JOB).write_bytes(msgspec.msgpack.encode(job))
            with (folder / "log").open("w+b") as log:
                outcome = _Process(job, folder, log).watch(listener)
                log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_BYTES))
                printed = log.read().decode(errors="replace")
                return msgspec.structs.replace(outcome, log=printed, host=this_host(), shared=job.turns is not None)
    except OSError as error:
        raise InputError.from_os(tempfile.gettempdir(), "run a job there", error) from None


def lock_path(turns: str) -> Path:
    return Path(tempfile.gettempdir()) / f"nlpbench-{turns}.lock"


class _Process:
    def __init__(self, job: Job, folder: Path, log: IO[bytes]) -> None:
        self._job, self._folder = job, folder
        self._step, self._done = "starting", 0.0
        self._turn = FileLock(lock_path(job.turns)) if job.turns else None
        self._waiting_since = 0.0
        self._deadline = time.monotonic() + job.timeout
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "nlpbench._worker", str(folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            bufsize=0,
            cwd=job.folder if Path(job.folder).is_dir() else None,  # another machine may not have it
            env={**os.environ, **_ONE_THREAD, "PYTHONHASHSEED": str(job.seed), "PYTHONUNBUFFERED": "1"}
            | ({"NLPBENCH_DATA": job.data_dir} if job.data_dir else {}),
            start_new_session=True,
        )
        self._reports: SimpleQueue[str] = SimpleQueue()
        threading.Thread(target=self._read_reports, daemon=True).start()

    def watch(self, listener: Listener) -> Outcome:
        try:
            while self._process.poll() is None:
                if self._step == _WAITING:
                    self._offer_turn()
                elif broken := self._broken_limit():
                    return broken
                listener(self._step, self._done)
                with contextlib.suppress(Empty):
                    self._hear(self._reports.get(timeout=_POLL_SECONDS))
            return self._outcome()
        finally:
            self._kill()
            if self._turn:
                self._turn.release()

    def _read_reports(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as lines:
            for line in lines:
                self._reports.put(line.decode().strip())
        self._process.wait()
        self._reports.put("finished")

    def _hear(self, report: str) -> None:
        if report == worker.READY:
            self._step, self._waiting_since = _WAITING, time.monotonic()
        elif report[0].isdigit():
            self._done = float(report)
        elif report != "finished":
            self._step = report

    def _offer_turn(self) -> None:
        try:
            if self._turn:
                self._turn.acquire(blocking=False)
        except Timeout:
            return
        self._step = "predicting"
        self._deadline += time.monotonic() - self._waiting_since
        assert self._process.stdin is not None
        with contextlib.suppress(BrokenPipeError):
            self._process.stdin.write(b"\n")

    def _broken_limit(self) -> Outcome | None:
        if time.monotonic() > self._deadline:
            reason = f"Stopped after {self._job.timeout:g} s, while {self._step}. Raise --timeout to allow more."
            return Outcome(status="timeout", reason=reason)
        if self._memory_mb() > self._job.memory_mb:
            return self._out_of_memory()
        return None

    def _out_of_memory(self) -> Outcome:
        reason = f"Used more than {self._job.memory_mb:,.0f} MB of memory. Raise --memory to allow more."
        return Outcome(status="error", reason=reason)

    def _family(self) -> list[psutil.Process]:
        try:
            process = psutil.Process(self._process.pid)
            return [process, *process.children(recursive=True)]
        except psutil.Error:
            return []

    def _memory_mb(self) -> float:
        total = 0
        for process in self._family():
            with contextlib.suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20

    def _outcome(self) -> Outcome:
        path = self._folder / worker.OUTCOME
        if path.exists():
            outcome = msgspec.msgpack.decode(path.read_bytes(), type=Outcome)
            # A peak can come and go between two looks.
            return self._out_of_memory() if (outcome.peak_mb or 0) > self._job.memory_mb else outcome
        code = self._process.returncode
        how = f"was killed by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"
        return Outcome(status="error", reason=f"The process {how} while {self._step}.")

    def _kill(self) -> None:
        for process in self._family() if self._process.poll() is None else ():
            with contextlib.suppress(psutil.Error):
                process.kill()
        if sys.platform != "win32":  # this also reaches children whose parent has gone
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        assert self._process.stdin is not None
        self._process.stdin.close()
