"""What `run.json` holds. It describes itself, so a report never depends on today's tasks and datasheets."""

import hashlib
from collections.abc import Iterator
from typing import Any, Literal

import msgspec
from msgspec import Struct

from harness.data.datasheets import Labels
from harness.formats.languages import Source
from harness.metrics.metric import Better
from harness.results.timings import Batch, Status
from harness.tasks.mistakes.marking import Exhibit

FORMAT_VERSION = 1


class MetricInfo(Struct, frozen=True):
    name: str
    meaning: str
    better: Better
    decimals: int


class Figure(Struct, frozen=True, omit_defaults=True):
    """A value that is not defined is None, and so are the ends of an interval that there is not."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    n: int | None = None


class Signature(Struct, frozen=True, kw_only=True):
    """Every setting behind a result."""

    data: str
    split: str
    train: str | None
    options: dict[str, Any]
    libraries: dict[str, str]
    source: str
    metric_version: int
    seed: int

    @property
    def digest(self) -> str:
        return hashlib.sha256(msgspec.json.encode(self, order="sorted")).hexdigest()[:12]


class Result(Struct, kw_only=True):
    impl: str
    status: Status
    reason: str = ""
    """Why there are no figures or, beside figures, the first failure on an example."""
    named: bool = False
    learned: bool = False
    is_floor: bool = False
    pretrained_on: str = ""
    lexicon: str = ""
    sweep: dict[str, str] = {}
    """Its place in a sweep: the value of each option, `train` size and `seed` that varies."""
    figures: dict[str, Figure] = {}
    breakdowns: dict[str, dict[str, float]] = {}
    exhibits: list[Exhibit] = []
    p_holm: float | None = None
    """Of the paired test against the best row on the headline metric."""
    batches: list[Batch] = []
    host: str = ""
    shared: bool = False
    reused: bool = False
    """The outputs and timings are those of an earlier run with the same signature."""
    signature: Signature | None = None
    predictions: str | None = None
    log: str | None = None
    """Like `predictions`, a path inside the run's folder."""

    @property
    def is_failure(self) -> bool:
        """What gives exit code 3."""
        return self.status in ("error", "timeout") or (self.status == "unavailable" and self.named)


class Provenance(Struct, frozen=True, kw_only=True):
    title: str
    labels: Labels
    credit: str = ""
    terms: str = ""
    source: str = ""


class BenchmarkRecord(Struct, kw_only=True):
    """The results of one task on one dataset."""

    task: str
    dataset: str
    split: str
    lang: str
    lang_source: Source = "given"
    provenance: Provenance
    checksum: str
    size: int
    """How many examples."""
    units: int
    unit: str
    resampled: Literal["documents", "examples"]
    metrics: list[MetricInfo]
    """The task's own, headline first."""
    metric_version: int = 1
    counts: list[str]
    examples: str
    """A path inside the run's folder."""
    caveats: list[str] = []
    results: list[Result] = []

    @property
    def title(self) -> str:
        """How reports and messages name it."""
        return f"{self.task} on {self.dataset}"


class Environment(Struct, frozen=True, kw_only=True):
    nlpbench: str
    python: str
    system: str
    processor: str
    cores: int
    memory_mb: int
    host: str = ""


class Run(Struct, kw_only=True):
    format_version: int = FORMAT_VERSION
    started: str
    finished: str | None = None
    command: str
    seed: int
    environment: Environment
    benchmarks: list[BenchmarkRecord] = msgspec.field(name="boards")

    def results(self) -> Iterator[tuple[BenchmarkRecord, Result]]:
        return ((benchmark, result) for benchmark in self.benchmarks for result in benchmark.results)
