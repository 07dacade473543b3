"""A run's folder on disk.

Files of examples and predictions are named by their content, and `run.json` is replaced only once they are
written. So the folder is a whole run at every moment, even while a new run takes the place of an old one.
"""

import contextlib
import hashlib
import logging
import re
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from harness.errors import InputError
from harness.formats.records import convert, read_json, require_version
from harness.formats.writing import Ledger, is_input, write_atomically
from harness.results.record import FORMAT_VERSION, Run

log = logging.getLogger("nlpbench")

RUN_FILE = "run.json"
REPORTS = {"csv": "results.csv", "md": "report.md", "html": "report.html"}

_LOCK, _ATTEMPT = ".nlpbench.lock", ".nlpbench-attempt"
_NAMED_BY_CONTENT = re.compile(r"(?:examples|predictions|logs)/[^/\\]*\.([0-9a-f]{12})\.(?:jsonl|log)")
_OLD_REPORT = re.compile(
    rb"task,dataset,impl,status,metric,value,low,high,n\r?\n|# nlpbench report\r?\n"
    rb"|<!doctype html>(?s:.{,300})<title>nlpbench report</title>"
)


_In = TypeVar("_In")
_Gold = TypeVar("_Gold")
_Out = TypeVar("_Out")


class StoredExample(Struct, Generic[_In, _Gold]):
    """A line of a file in `examples/`."""

    file: str
    line: int
    document: int
    input: _In
    gold: _Gold


class StoredPrediction(Struct, Generic[_Out], omit_defaults=True):
    """A line of a file in `predictions/`. A failure has no output, and says why."""

    output: _Out
    counts: list[float]
    failure: str | None = None


class RunFolder:
    """The run's folder at `path`, which may also name its `run.json`. A temporary one is not `is_kept`."""

    def __init__(self, path: Path, is_kept: bool = True) -> None:
        self.path = path.parent if path.name == RUN_FILE else path
        self.is_kept = is_kept
        self.reports = Ledger(self.path, self._is_an_old_report)
        self._parts: set[str] = set()
        self._inputs: Sequence[Path | None] = ()

    @classmethod
    @contextlib.contextmanager
    def at(cls, path: Path | None) -> Iterator[Self]:
        """Where to write a new run: `path` or, without one, a temporary folder."""
        if path is not None:
            cls(path).note_attempt()
            yield cls(path)
        else:
            with tempfile.TemporaryDirectory(prefix="nlpbench-") as name:
                yield cls(Path(name), is_kept=False)

    @staticmethod
    def new_path(parent: Path) -> Path:
        """A name in `parent` for a run's folder, by the time. Two runs that start together get two names."""
        return parent / f"{datetime.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:4]}"

    def load(self) -> Run:
        """The run that is stored here, with a notice if it `is_superseded`. Raises `InputError` if there is none."""
        run = self._read()
        if self.is_superseded:
            log.warning("%s: the last run into this folder failed, so these are an earlier run's figures.", self.path)
        return run

    @property
    def has_gold(self) -> bool:
        """False if the run that is stored here was on the user's own text. Raises `InputError` if there is none."""
        return self._read().has_gold

    def _read(self) -> Run:
        file = self.path / RUN_FILE
        if not file.is_file():
            raise InputError(f"{self.path}: is not the folder of a run: it has no {RUN_FILE}.")
        content = read_json(file)
        require_version(content.get("format_version") if isinstance(content, dict) else None, FORMAT_VERSION, file)
        return convert(content, Run, file)

    def note_attempt(self) -> None:
        """Record that a new run is meant to replace the one here, so that if it never does, that is known."""
        with contextlib.suppress(InputError):
            self._read()
            write_atomically(self.path / _ATTEMPT, "A later run into this folder did not get as far as a result.\n")

    @property
    def is_superseded(self) -> bool:
        """Whether a later run into this folder stopped before it could replace the one that is here."""
        return (self.path / _ATTEMPT).exists()

    @contextlib.contextmanager
    def claim(self, inputs: Sequence[Path | None] = ()) -> Iterator[None]:
        """Make the folder ours to write. An earlier run may be replaced, but no other file, and none of `inputs`."""
        self._inputs = inputs
        if is_input(self.path / RUN_FILE, inputs):
            raise InputError(f"{self.path / RUN_FILE}: is an input of this command. Choose another --out.")
        self._parts = _parts(self._read()) if (self.path / RUN_FILE).exists() else set()
        for name in REPORTS.values():
            self.reports.require_replaceable(name, inputs=inputs)
        lock = FileLock(self.path / _LOCK, blocking=False)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock.acquire()
        except Timeout:
            raise InputError(f"{self.path}: another run is writing there. Choose another --out.") from None
        except OSError as error:
            raise InputError.from_os(self.path, "write there", error) from None
        try:
            yield
        finally:
            lock.release()

    def save(self, run: Run) -> None:
        """Write `run.json`, and remove the reports of what it replaces. Once `run` has finished, the rest goes too."""
        for name in REPORTS.values():  # lest one be taken for this run's
            self.reports.remove(name)
        write_atomically(self.path / RUN_FILE, msgspec.json.format(msgspec.json.encode(run), indent=1) + b"\n")
        (self.path / _ATTEMPT).unlink(missing_ok=True)
        if run.finished:
            for name in self._parts - _parts(run):
                self._remove_part(name)

    def add_lines(self, kind: str, title: str, lines: Iterable[StoredExample[Any, Any] | StoredPrediction[Any]]) -> str:
        """Write `lines` to a file named after `title` in the subfolder `kind`, and return its relative path."""
        return self._add(kind, title, "jsonl", msgspec.json.Encoder().encode_lines(lines))

    def add_log(self, title: str, text: str) -> str:
        """Write `text` to a log named after `title`, and return its relative path."""
        return self._add("logs", title, "log", text.encode())

    def _add(self, kind: str, title: str, suffix: str, content: bytes) -> str:
        stem = re.sub(r"[^\w.=-]+", "_", title, flags=re.ASCII)[:100]
        name = f"{kind}/{stem}.{_checksum(content)}.{suffix}"
        write_atomically(self.path / name, content)
        self._parts.add(name)
        return name

    def _remove_part(self, name: str) -> None:
        """Only if it still holds what its name was made from."""
        path, named = self.path / name, _NAMED_BY_CONTENT.fullmatch(name)
        with contextlib.suppress(OSError):
            if named and named[1] == _checksum(path.read_bytes()) and not is_input(path, self._inputs):
                path.unlink()

    def _is_an_old_report(self, name: str, content: bytes) -> bool:
        return (self.path / RUN_FILE).exists() and bool(_OLD_REPORT.match(content))


def _parts(run: Run) -> set[str]:
    """The files of examples, predictions and logs that a run lists."""
    names = {name for _, result in run.results() for name in (result.predictions, result.log) if name}
    return names | {benchmark.examples for benchmark in run.benchmarks}


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
