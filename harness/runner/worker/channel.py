"""A job's end of the pipes to its supervisor."""

import os
import select
import signal
import sys
import threading
import time
from typing import NoReturn

import msgspec

from harness.runner.messages import Order, Report

_PROGRESS_SECONDS = 0.5


class Channel:
    """Standard input and output, moved aside so that an adapter may print and read what it likes."""

    def __init__(self) -> None:
        self._reports, self._orders = os.dup(1), os.dup(0)
        os.dup2(2, 1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        self._last_progress = 0.0
        self.watch_supervisor()

    def watch_supervisor(self) -> None:
        """End this process and all that it started when the supervisor is gone, even if that was killed outright."""
        if sys.platform != "win32":
            threading.Thread(target=self._await_hang_up, daemon=True).start()

    def send(self, report: Report) -> None:
        """Write `report` to the supervisor."""
        line = msgspec.json.encode(report) + b"\n"
        while line:
            line = line[os.write(self._reports, line) :]

    def step(self, name: str) -> None:
        """Say what the job is doing, in a word or two."""
        self._last_progress = time.monotonic()
        self.send(Report("step", name))

    def progress(self, share: float) -> None:
        """Say what `share` of the inputs is done. Most calls are dropped, since waking the supervisor takes time."""
        if time.monotonic() - self._last_progress > _PROGRESS_SECONDS:
            self._last_progress = time.monotonic()
            self.send(Report("step", "predicting", [share]))

    def receive(self) -> Order:
        """Wait for the next order. Only one is ever on its way, so forks can share the pipe."""
        line = b""
        while not line.endswith(b"\n"):
            line += os.read(self._orders, 1 << 16) or _give_up()
        return msgspec.json.decode(line, type=Order)

    def _await_hang_up(self) -> None:
        poll = select.poll()
        poll.register(self._orders, select.POLLHUP)
        poll.poll()
        _give_up()


def _give_up() -> NoReturn:
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
