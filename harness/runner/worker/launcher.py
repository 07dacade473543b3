"""A process that imports some libraries once, and then forks a process for each job that needs just those.

It never runs an adapter, so no job can leave anything in it for the next. Each job is charged the time that the
imports took, and is given the libraries' pages, so its `load_seconds` and `peak_mb` are those of a fresh process.
"""

import os
import socket
import sys
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import msgspec

from harness.runner.dependencies import library_versions
from harness.runner.worker import memory
from harness.runner.worker.main import HeadStart, main


def serve(libraries: Sequence[str], python_seconds: float) -> NoReturn:
    """Import `libraries`, and answer requests on the socket that is standard input until it closes.

    A request is a job's folder, with its three streams, and gets a process id. Or it is a process id, and gets that
    process's exit code, or null while it runs.
    """
    requests = socket.socket(fileno=os.dup(0))
    before, started = set(sys.modules), time.perf_counter()
    for name in libraries:
        import_module(name)
    head_start = HeadStart(python_seconds, time.perf_counter() - started, set(sys.modules) - before)
    if not memory.can_restore_pages() or len(list(Path("/proc/self/task").iterdir())) > 1:
        os._exit(1)  # a fork would be no true copy, so each job starts afresh
    library_versions(name for name in head_start.modules if hasattr(sys.modules.get(name), "__file__"))  # now cached
    memory.load_madvise()
    pages = memory.file_pages()
    requests.send(b"null")
    while True:
        message, streams, _, _ = socket.recv_fds(requests, 1 << 16, 3)
        if not message:
            os._exit(0)
        if not streams:
            ended, status = os.waitpid(int(message), os.WNOHANG)
            requests.send(msgspec.json.encode(os.waitstatus_to_exitcode(status) if ended else None))
            continue
        if not (job := os.fork()):
            requests.close()
            _become_a_job(streams, pages)
            main(Path(os.fsdecode(message)), head_start)
        for stream in streams:
            os.close(stream)
        requests.send(msgspec.json.encode(job))


def _become_a_job(streams: Sequence[int], pages: memory.Pages) -> None:
    os.setsid()
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    memory.restore(pages, for_writing=False)
