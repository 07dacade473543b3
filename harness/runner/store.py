"""A run's folder on disk.

Files of examples and predictions are named by their content, and `run.json` is replaced only once they are
written. So the folder is a whole run at every moment, even while a new run takes the place of an old one.
"""

import contextlib
import hashlib
import re
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from harness.errors import InputError
from harness.formats.records import convert, read_json, require_version, write_atomically
from harness.runner.record import FORMAT_VERSION, Run

RUN_FILE = "run.json"
REPORTS = {"csv": "results.csv", "md": "report.md", "html": "report.html"}

_OUR_FILE = re.compile(r".*\.[0-9a-f]{12}\.(jsonl|log)")


_In = TypeVar("_In")
_Gold = TypeVar("_Gold")
_Out = TypeVar("_Out")


class StoredExample(Struct, Generic[_In, _Gold]):
    file: str
    line: int
    document: int
    input: _In
    gold: _Gold


class StoredPrediction(Struct, Generic[_Out], omit_defaults=True):
    output: _Out
    counts: list[float]
    failure: str | None = None


class RunFolder:
    def __init__(self, path: Path, is_kept: bool = True) -> None:
        self.path = path.parent if path.name == RUN_FILE else path
        self.is_kept = is_kept

    @classmethod
    @contextlib.contextmanager
    def at(cls, path: Path | None) -> Iterator[Self]:
        """The folder at a path or, without one, a temporary folder."""
        if path is not None:
            yield cls(path)
        else:
            with tempfile.TemporaryDirectory(prefix="nlpbench-") as name:
                yield cls(Path(name), is_kept=False)

    @classmethod
    def new(cls, parent: Path) -> Self:
        """A name for a run's folder, by the time. Two runs that start together get two names."""
        return cls(parent / f"{datetime.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:4]}")

    def load(self) -> Run:
        file = self.path / RUN_FILE
        if not file.is_file():
            raise InputError(f"{self.path}: is not the folder of a run: it has no {RUN_FILE}.")
        content = read_json(file)
        require_version(content.get("format_version") if isinstance(content, dict) else None, FORMAT_VERSION, file)
        return convert(content, Run, file)

    @contextlib.contextmanager
    def claim(self) -> Iterator[None]:
        """Make the folder ours to write. An earlier run may be replaced, but nobody else's files."""
        if (self.path / RUN_FILE).exists():
            self.load()
        elif taken := [name for name in REPORTS.values() if (self.path / name).exists()]:
            raise InputError(f"{self.path / taken[0]}: is not from a run, and would be lost. Choose another --out.")
        lock = FileLock(self.path / ".lock", blocking=False)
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
        write_atomically(self.path / RUN_FILE, msgspec.json.format(msgspec.json.encode(run), indent=1) + b"\n")

    def add_lines(self, kind: str, title: str, lines: Iterable[StoredExample[Any, Any] | StoredPrediction[Any]]) -> str:
        return self._add(kind, title, "jsonl", msgspec.json.Encoder().encode_lines(lines))

    def add_log(self, title: str, text: str) -> str:
        return self._add("logs", title, "log", text.encode())

    def _add(self, kind: str, title: str, suffix: str, content: bytes) -> str:
        stem = re.sub(r"[^\w.=-]+", "_", title, flags=re.ASCII)[:100]
        name = f"{kind}/{stem}.{hashlib.sha256(content).hexdigest()[:12]}.{suffix}"
        write_atomically(self.path / name, content)
        return name

    def drop_leftovers(self, run: Run) -> None:
        """Remove the files that only an earlier run in this folder used."""
        used = {board.examples for board in run.boards}
        used |= {name for _, result in run.results() for name in (result.predictions, result.log) if name}
        for kind in ("examples", "predictions", "logs"):
            for path in (self.path / kind).glob("*"):
                if _OUR_FILE.fullmatch(path.name) and f"{kind}/{path.name}" not in used:
                    path.unlink(missing_ok=True)
