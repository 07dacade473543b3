"""A baseline: the figures of a good run, and enough about each example to tell later which ones changed."""

import hashlib
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

import msgspec
import tomli_w
from msgspec import Meta, Struct

from harness.errors import InputError
from harness.formats.files import read_file
from harness.formats.records import TomlFile, convert, read_json, require_version
from harness.formats.toml_comments import with_comments_of
from harness.formats.writing import write_atomically
from harness.results.figures import FAILURES, GROWTH, value
from harness.results.record import BenchmarkRecord, MetricInfo, Result
from harness.results.stored import StoredBenchmark, loss
from harness.tasks.mistakes.marking import spell

FORMAT_VERSION = 2
"""Version 2 only adds keys: `signature`, `spread`, and the `workloads` and `growth` of a row's speed."""
DECIMALS = 6

_CHECKSUM_LENGTH = 16
_HEADER = """\
# An nlpbench baseline. Edit [tolerance]; `nlpbench check --update` rewrites the rest.
# A miss reads: example number = "number of mistakes, fingerprint, output".
"""


class Speed(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A row's time, in units of the fixed workload that was timed beside it."""

    host: str
    workloads: Annotated[float, Meta(gt=0)] | None = None
    """For a whole pass."""
    growth: float | None = None
    """Its `growth_exponent`."""
    batches: dict[str, Annotated[float, Meta(gt=0)]] = {}
    """For each batch, by its range of examples, in calibration loops. This is all that version 1 has."""


class Row(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """What a baseline keeps of one implementation on one dataset."""

    task: str
    dataset: str
    impl: str
    data: str
    metric_version: int
    outputs: str
    """One fingerprint of them all."""
    metrics: Annotated[dict[str, float], Meta(min_length=1)]
    train: str | None = None
    signature: str | None = None
    """One hash of the code, the libraries, the options, the seed and the data."""
    spread: dict[str, tuple[float, float]] = {}
    """The lowest and the highest of each metric, over updates that had this signature but other outputs."""
    speed: Speed | None = None
    misses: dict[Annotated[str, Meta(pattern=r"^\d+$")], Annotated[str, Meta(pattern=r"^(\d+|inf) \w+")]] = {}
    """The examples that have a mistake, counting from 1; all the others were right. Of exact outputs, all."""

    @property
    def key(self) -> tuple[str, str, str]:
        """What matches it to a row of a run."""
        return self.task, self.dataset, self.impl

    def miss(self, position: int) -> "Miss":
        """What is kept of the example at `position`, counting from 0."""
        mistakes, fingerprint, output = [*self.misses.get(str(position + 1), "0").split(" ", 2), "", ""][:3]
        return Miss(float(mistakes), fingerprint, output)


class Miss(NamedTuple):
    """One example's number of mistakes, the fingerprint of its output, and the output if it may be quoted."""

    loss: float
    fingerprint: str
    output: str


class Baseline(Struct, forbid_unknown_fields=True):
    """The content of a baseline's file."""

    version: int
    result: Annotated[list[Row], Meta(min_length=1)]
    tolerance: dict[str, Annotated[float, Meta(ge=0)]] = {}


def read_baseline(path: Path) -> Baseline:
    """The baseline at `path`, in TOML or JSON. Raises `InputError` for anything that is not one."""
    if not path.exists():
        raise InputError(f"{path}: there is no such baseline. Make it from a good run, with --update.")
    if is_json(path):
        content = read_json(path)
        require_version(content.get("version") if isinstance(content, dict) else None, FORMAT_VERSION, path)
        baseline = convert(content, Baseline, path)
    else:
        file = TomlFile(path)
        require_version(file.content.get("version", FORMAT_VERSION), FORMAT_VERSION, path)
        baseline = file.convert(Baseline)
    if not all(math.isfinite(figure) for row in baseline.result for figure in row.metrics.values()):
        raise InputError(f"{path}: has a figure that is not a number, against which nothing could fail.")
    return baseline


def write_baseline(path: Path, baseline: Baseline) -> None:
    """Write `baseline` to `path`, keeping the comments of the file that is there."""
    content = {"version": baseline.version, "tolerance": baseline.tolerance} | msgspec.to_builtins(baseline)
    if is_json(path):
        write_atomically(path, msgspec.json.format(msgspec.json.encode(content), indent=2) + b"\n")
    else:
        old = read_file(path).text if path.is_file() else ""
        write_atomically(path, with_comments_of(old, _HEADER + tomli_w.dumps(content), ("task", "dataset", "impl")))


def gated_metrics(benchmark: BenchmarkRecord) -> list[MetricInfo]:
    """The metrics of `benchmark` that a baseline records."""
    return [*benchmark.metrics, FAILURES]


def make_row(stored: StoredBenchmark, result: Result, speed: bool) -> Row:
    """The baseline's row for `result`, which is a row of `stored`; with its timing, if `speed`."""
    benchmark = stored.record
    quotable = not benchmark.provenance.source  # the text of a public corpus is not ours to commit
    fingerprints, misses = [], {}
    for position in range(benchmark.size):
        exact = stored.exact(result, position)
        atoms = stored.atoms(result, position) if exact is None else []
        failed = stored.predictions(result)[position].output is None  # its message may hold a path or an address
        output = "(failed)" if failed else exact or spell(atoms)
        fingerprints.append(_fingerprint([output, *(f"{atom.start}-{atom.end}" for atom in atoms)], 6))
        if (mistakes := stored.mistakes(result, position)) or exact is not None:
            misses[str(position + 1)] = f"{loss(mistakes)} {fingerprints[-1]}" + f" {output}" * quotable
    figures = {metric.name: value(result, metric.name) for metric in gated_metrics(benchmark)}
    train = result.signature and result.signature.train
    return Row(
        task=benchmark.task,
        dataset=benchmark.dataset,
        impl=result.impl,
        data=benchmark.checksum[:_CHECKSUM_LENGTH],
        train=train[:_CHECKSUM_LENGTH] if train else None,
        metric_version=benchmark.metric_version,
        outputs=_fingerprint(fingerprints, _CHECKSUM_LENGTH),
        metrics={name: round(figure, DECIMALS) for name, figure in figures.items() if figure is not None},
        speed=speed_of(result) if speed and result.batches else None,
        signature=result.identity or None,
        misses=misses,
    )


def timed_batches(result: Result) -> dict[str, float]:
    """The time of each batch of `result` in calibration loops, by its range of examples."""
    return {f"{each.start + 1}-{each.end}": _rounded(each.seconds / each.calibration) for each in result.batches}


def speed_of(result: Result) -> Speed:
    """What a baseline keeps of the timing of `result`."""
    if result.timing is None:
        return Speed(result.host, batches=timed_batches(result))
    growth = value(result, GROWTH.name)
    return Speed(result.host, _rounded(result.timing.workloads), None if growth is None else round(growth, 2))


def _rounded(workloads: float) -> float:
    return float(f"{workloads:.4g}")


def _fingerprint(parts: Sequence[str], length: int) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:length]


def is_json(path: Path) -> bool:
    """Whether the baseline at `path` is JSON, and not TOML."""
    return path.suffix.lower() == ".json"
