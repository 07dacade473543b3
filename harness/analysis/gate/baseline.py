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
from harness.results.figures import FAILURES, value
from harness.results.record import BenchmarkRecord, MetricInfo, Result
from harness.results.stored import StoredBenchmark, loss
from harness.tasks.mistakes.marking import spell

FORMAT_VERSION = 1
DECIMALS = 6

_CHECKSUM_LENGTH = 16
_HEADER = """\
# An nlpbench baseline. Edit [tolerance]; `nlpbench check --update` rewrites the rest.
# A miss reads: example number = "number of mistakes, fingerprint, output".
"""


class Speed(Struct, forbid_unknown_fields=True):
    host: str
    batches: dict[str, Annotated[float, Meta(gt=0)]]
    """The time of each batch in calibration workloads, by its range of examples."""


class Row(Struct, forbid_unknown_fields=True, omit_defaults=True):
    task: str
    dataset: str
    impl: str
    data: str
    metric_version: int
    outputs: str
    """One fingerprint of them all."""
    metrics: Annotated[dict[str, float], Meta(min_length=1)]
    train: str | None = None
    speed: Speed | None = None
    misses: dict[Annotated[str, Meta(pattern=r"^\d+$")], Annotated[str, Meta(pattern=r"^(\d+|inf) \w+")]] = {}
    """The examples that have a mistake, counting from 1. All the others were right."""

    @property
    def key(self) -> tuple[str, str, str]:
        return self.task, self.dataset, self.impl

    def miss(self, position: int) -> "Miss":
        mistakes, fingerprint, output = [*self.misses.get(str(position + 1), "0").split(" ", 2), "", ""][:3]
        return Miss(float(mistakes), fingerprint, output)


class Miss(NamedTuple):
    loss: float
    fingerprint: str
    output: str


class Baseline(Struct, forbid_unknown_fields=True):
    version: int
    result: Annotated[list[Row], Meta(min_length=1)]
    tolerance: dict[str, Annotated[float, Meta(ge=0)]] = {}


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise InputError(f"{path}: there is no such baseline. Make it from a good run, with --update.")
    if _is_json(path):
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
    content = {"version": baseline.version, "tolerance": baseline.tolerance} | msgspec.to_builtins(baseline)
    if _is_json(path):
        write_atomically(path, msgspec.json.format(msgspec.json.encode(content), indent=2) + b"\n")
    else:
        old = read_file(path).text if path.is_file() else ""
        write_atomically(path, with_comments_of(old, _HEADER + tomli_w.dumps(content), ("task", "dataset", "impl")))


def gated_metrics(benchmark: BenchmarkRecord) -> list[MetricInfo]:
    return [*benchmark.metrics, FAILURES]


def make_row(stored: StoredBenchmark, result: Result, speed: bool) -> Row:
    benchmark = stored.record
    quotable = not benchmark.provenance.source  # the text of a public corpus is not ours to commit
    fingerprints, misses = [], {}
    for position in range(benchmark.size):
        atoms = stored.atoms(result, position)
        failed = stored.predictions(result)[position].output is None  # its message may hold a path or an address
        output = "(failed)" if failed else spell(atoms)
        fingerprints.append(_fingerprint([output, *(f"{atom.start}-{atom.end}" for atom in atoms)], 6))
        if mistakes := stored.mistakes(result, position):
            misses[str(position + 1)] = f"{loss(mistakes)} {fingerprints[-1]}" + f" {output}" * quotable
    figures = {metric.name: value(result, metric.name) for metric in gated_metrics(benchmark)}
    train = result.signature and result.signature.train
    batches = {
        f"{each.start + 1}-{each.end}": float(f"{each.seconds / each.calibration:.4g}") for each in result.batches
    }
    return Row(
        task=benchmark.task,
        dataset=benchmark.dataset,
        impl=result.impl,
        data=benchmark.checksum[:_CHECKSUM_LENGTH],
        train=train[:_CHECKSUM_LENGTH] if train else None,
        metric_version=benchmark.metric_version,
        outputs=_fingerprint(fingerprints, _CHECKSUM_LENGTH),
        metrics={name: round(figure, DECIMALS) for name, figure in figures.items() if figure is not None},
        speed=Speed(result.host, batches) if speed and batches else None,
        misses=misses,
    )


def _fingerprint(parts: Sequence[str], length: int) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:length]


def _is_json(path: Path) -> bool:
    return path.suffix.lower() == ".json"
