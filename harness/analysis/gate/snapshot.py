"""A snapshot: the baseline of a run without gold, which keeps every output under a fingerprint of its input."""

import contextlib
import hashlib
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
import tomli_w
from msgspec import Meta, Struct

from harness.analysis.gate.baseline import Speed, is_json, speed_of
from harness.errors import InputError
from harness.formats.files import read_file
from harness.formats.records import TomlFile, convert, read_json, require_version
from harness.formats.toml_comments import with_comments_of
from harness.formats.writing import write_atomically
from harness.results.disagreements import FAILED, outputs_of
from harness.results.outputs import view_of
from harness.results.record import Result
from harness.results.stored import StoredBenchmark

FORMAT_VERSION = 1

_HEADER = """\
# An nlpbench snapshot of outputs on text without gold labels. `nlpbench check --update` rewrites it.
# An output reads: fingerprint of the input = "fingerprint of the output, output".
"""


class SnapshotRow(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """What a snapshot keeps of one implementation."""

    task: str
    dataset: str
    """Only to name it in messages: the text is known by its inputs, so its file may be renamed."""
    impl: str
    train: str | None = None
    libraries: dict[str, str] = {}
    speed: Speed | None = None
    outputs: dict[str, Annotated[str, Meta(pattern=r"^[0-9a-f]{6}( |$)")]] = {}
    """In the order of the text. An input that is repeated is here once."""

    @property
    def key(self) -> tuple[str, str]:
        """What matches it to a row of a run."""
        return self.task, self.impl


class Snapshot(Struct, forbid_unknown_fields=True):
    """The content of a snapshot's file."""

    kind: Literal["snapshot"]
    version: int
    tolerance: dict[Literal["slowdown"], Annotated[float, Meta(ge=1)]] = {}
    result: list[SnapshotRow] = []


def is_snapshot(path: Path) -> bool:
    """Whether the file at `path` says that it is a snapshot."""
    with contextlib.suppress(InputError):
        return path.is_file() and _content(path).get("kind") == "snapshot"
    return False


def read_snapshot(path: Path) -> Snapshot:
    """The snapshot at `path`, in TOML or JSON. Raises `InputError` for anything that is not one."""
    if not path.exists():
        raise InputError(f"{path}: there is no such baseline. Make it from this run, with --update.")
    content = _content(path)
    if content.get("kind") != "snapshot":
        what = "is the baseline of a run with gold labels" if "result" in content else "is not a baseline"
        raise InputError(f"{path}: {what}, and this run was on --text. Give it a --baseline of its own.")
    require_version(content.get("version"), FORMAT_VERSION, path)
    snapshot = convert(content, Snapshot, path)
    if not snapshot.result or not all(row.outputs for row in snapshot.result):
        raise InputError(f"{path}: lacks outputs, so nothing could fail against it. Delete it, and use --update.")
    return snapshot


def write_snapshot(path: Path, snapshot: Snapshot) -> None:
    """Write `snapshot` to `path`, keeping the comments of the file that is there."""
    content = msgspec.to_builtins(snapshot)
    if is_json(path):
        write_atomically(path, msgspec.json.format(msgspec.json.encode(content), indent=2) + b"\n")
    else:
        old = read_file(path).text if path.is_file() else ""
        write_atomically(path, with_comments_of(old, _HEADER + tomli_w.dumps(content), ("task", "impl")))


def input_keys(stored: StoredBenchmark) -> list[str]:
    """The fingerprint of each input of `stored`."""
    return [_fingerprint(case.input, 12) for case in stored.cases]


def make_snapshot_row(stored: StoredBenchmark, result: Result, speed: bool) -> SnapshotRow:
    """The snapshot's row for `result`, which is a row of `stored`; with its timing, if `speed`."""
    view, record = view_of(stored.record.task), stored.record
    seen: dict[str, set[tuple[str, str]]] = {}  # an implementation with a memory may answer a repeat differently
    for key, case, output in zip(input_keys(stored), stored.cases, outputs_of(stored, result), strict=True):
        text = FAILED if output is None else view.spelled(case.input, output)
        offsets = "failed" if output is None else " ".join(f"{a}-{b}" for a, b in view.offsets(case.input, output))
        seen.setdefault(key, set()).add((text, offsets))
    signature = result.signature
    return SnapshotRow(
        task=record.task,
        dataset=record.dataset,
        impl=result.impl,
        train=signature.train[:16] if signature and signature.train else None,
        libraries=dict(sorted(signature.libraries.items())) if signature else {},
        speed=speed_of(result) if speed and result.batches else None,
        outputs={
            key: f"{_fingerprint(sorted(each), 6)} {' (or) '.join(text for text, _ in sorted(each))}"
            for key, each in seen.items()
        },
    )


def _content(path: Path) -> dict[str, Any]:
    content = read_json(path) if is_json(path) else TomlFile(path).content
    return content if isinstance(content, dict) else {}


def _fingerprint(value: object, length: int) -> str:
    return hashlib.sha256(msgspec.json.encode(value)).hexdigest()[:length]
