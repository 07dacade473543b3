"""Starting a job's process: forked from one that has imported its libraries already, or else afresh."""

import ast
import contextlib
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Protocol, Self

import msgspec

from harness.runner.job import Job

_ROOT = Path(__file__).parents[2]
_THREAD_POOLS = ("BLIS", "MKL", "NUMBA", "NUMEXPR", "OMP", "OPENBLAS", "RAYON")
_ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in _THREAD_POOLS}
_ONE_THREAD |= {"VECLIB_MAXIMUM_THREADS": "1", "TOKENIZERS_PARALLELISM": "false"}
_ONE_THREAD |= {"JE_ARROW_MALLOC_CONF": "background_thread:false"}  # pandas imports Arrow, if it is installed
_SLOW_TO_IMPORT = ("nltk", "numba", "numpy", "sklearn", "spacy")
_MOST_LAUNCHERS = 12


class Started(Protocol):
    """A process that leads a session of its own."""

    pid: int

    def poll(self) -> int | None:
        """Its exit code, or None while it runs."""


class _Launcher:
    """The supervisor's end of a `worker.launcher`."""

    def __init__(self, job: Job, libraries: Sequence[str]) -> None:
        self._socket, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._lock = threading.Lock()
        with theirs:
            streams = [theirs.fileno(), subprocess.DEVNULL, subprocess.DEVNULL]
            self._process = _start_python(job, ["launcher", *libraries], streams)
        self._socket.settimeout(job.timeout)
        self._works: bool | None = None
        self.jobs = 0

    def works(self) -> bool:
        """Whether it can fork jobs. The first call waits until it has imported its libraries."""
        with self._lock:
            if self._works is None:
                self._works = False
                with contextlib.suppress(OSError):
                    self._works = bool(self._socket.recv(64))
            return self._works

    def ask(self, request: bytes, streams: Sequence[int] = ()) -> Any:
        """Its answer. Raises `OSError` if it is gone."""
        with self._lock:
            socket.send_fds(self._socket, [request], streams)
            if not (answer := self._socket.recv(64)):
                raise ConnectionResetError
        return msgspec.json.decode(answer)

    def close(self) -> None:
        self._socket.close()
        self._process.kill()
        self._process.wait()


class _Forked:
    def __init__(self, launcher: _Launcher, folder: Path, streams: Sequence[int]) -> None:
        self.pid: int = launcher.ask(os.fsencode(folder), streams)
        self._launcher = launcher
        self._code: int | None = None
        launcher.jobs += 1

    def poll(self) -> int | None:
        if self._code is None:
            try:
                self._code = self._launcher.ask(b"%d" % self.pid)
            except OSError:
                self._code = 1
            self._launcher.jobs -= self._code is not None
        return self._code


class Starter:
    """Starts the processes of one run. Built-in rows that import the same libraries share the cost of that."""

    def __init__(self, shares_imports: bool = True) -> None:
        self._shares_imports = shares_imports and sys.platform == "linux"
        self._launchers: dict[tuple[object, ...], _Launcher] = {}
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for launcher in self._launchers.values():
            launcher.close()

    def start(self, job: Job, folder: Path, streams: Sequence[int]) -> Started:
        """A process for the `job` that is stored in `folder`, with `streams` for its input, output and errors."""
        if self._shares_imports and job.is_built_in:
            with contextlib.suppress(OSError):
                with self._lock:
                    launcher = self._launcher(job)
                if launcher.works():  # outside the lock, so that one slow import holds up no other job
                    with self._lock:
                        return _Forked(launcher, folder, streams)
        return _start_python(job, ["job", str(folder)], streams)

    def _launcher(self, job: Job) -> _Launcher:
        libraries = libraries_of(job.target.partition(":")[0])
        key = (frozenset(libraries), job.seed, job.folder)
        launcher = self._launchers.pop(key, None) or _Launcher(job, libraries)
        idle = [each for each, other in self._launchers.items() if not other.jobs]
        if len(self._launchers) >= _MOST_LAUNCHERS and idle:
            self._launchers.pop(idle[0]).close()
        self._launchers[key] = launcher  # last, as the one most recently used
        return launcher


@cache
def libraries_of(module: str) -> list[str]:
    """The slow libraries that importing our own `module` always imports, found without running it.

    >>> libraries_of("impls.nltk.stems"), libraries_of("impls.reference.stems.porter")
    (['nltk'], [])
    """
    found: list[str] = []
    for name in _imports(module):
        package = name.partition(".")[0]
        if package == "impls":
            found += libraries_of(name)
        elif package in _SLOW_TO_IMPORT:
            found.append(package)
    return sorted(set(found))


def _imports(module: str) -> Iterator[str]:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    for statement in ast.parse(path.read_bytes()).body if path.is_file() else ():
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            yield statement.module
            if statement.module.startswith("impls"):  # its names may be modules
                yield from (f"{statement.module}.{alias.name}" for alias in statement.names)


def _start_python(job: Job, arguments: Sequence[str], streams: Sequence[int]) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "nlpbench._worker", *arguments],
        stdin=streams[0],
        stdout=streams[1],
        stderr=streams[2],
        cwd=job.folder if Path(job.folder).is_dir() else None,  # another machine may not have it
        env={**os.environ, **_ONE_THREAD, "PYTHONHASHSEED": str(job.seed), "PYTHONUNBUFFERED": "1"},
        start_new_session=True,
    )
