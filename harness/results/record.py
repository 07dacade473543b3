"""What `run.json` holds. It describes itself, so a report never depends on today's tasks and datasheets."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any, Literal

import msgspec
from msgspec import Struct

from harness.data.datasheets import Labels
from harness.formats.languages import Source
from harness.metrics.metric import Better
from harness.results.timings import Batch, Status, Timing
from harness.tasks.mistakes.marking import Exhibit

FORMAT_VERSION = 2
"""Version 2 adds benchmarks without gold. A run that has none is still written as version 1."""


class MetricInfo(Struct, frozen=True):
    """What a report needs to know of a metric: its meaning, which way is better, and how to round it."""

    name: str
    meaning: str
    better: Better
    decimals: int


class Figure(Struct, frozen=True, omit_defaults=True):
    """A metric's value, its 95% interval, and the number of examples that it is about. What is undefined is None."""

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
        """A short hash of it all."""
        return hashlib.sha256(msgspec.json.encode(self, order="sorted")).hexdigest()[:12]


class Result(Struct, kw_only=True):
    """One row of a benchmark: how its job ended, its figures, and what they rest on."""

    impl: str
    status: Status
    reason: str = ""
    """Why there are no figures or, beside figures, the first failure on an example."""
    named: bool = False
    learned: bool = False
    is_floor: bool = False
    is_baseline: bool = False
    """It was not made for the task."""
    barred: str = ""
    """Why it cannot win, whatever its score, as words to follow its name."""
    is_stored: bool = False
    """Its outputs were read from a file, so it has no speed."""
    learned_from: str = ""
    """The dataset that it learned from, if that is not the benchmark's own. `impl` then ends in `@train=` and this."""
    pretrained_on: str = ""
    lexicon: str = ""
    borrows_lexicon: bool = False
    """Its lexicon is another library's, or was given as an option."""
    sweep: dict[str, str] = {}
    """Its place in a sweep: the value of each option, `train` size and `seed` that varies."""
    figures: dict[str, Figure] = {}
    breakdowns: dict[str, dict[str, float]] = {}
    exhibits: list[Exhibit] = []
    p_holm: float | None = None
    """Of the paired test against the best row on the headline metric."""
    batches: list[Batch] = []
    timing: Timing | None = None
    """None if it was timed only by itself."""
    timing_problem: str = ""
    """Why it could not be timed beside the other rows."""
    is_repeatable: bool = True
    """False if it is known to give other outputs each time that it learns."""
    host: str = ""
    shared: bool = False
    """In a run that timed its rows one after another: other jobs may have been loading meanwhile."""
    reused: bool = False
    """The outputs and timings are those of an earlier run with the same signature."""
    signature: Signature | None = None
    identity: str = ""
    """A hash of the signature and of the environment variables read; empty if not all could be watched."""
    predictions: str | None = None
    log: str | None = None
    """Like `predictions`, a path inside the run's folder."""

    @property
    def is_failure(self) -> bool:
        """Whether it makes the command exit with code 3."""
        return self.status in ("error", "timeout") or (self.status == "unavailable" and self.named)


class Provenance(Struct, frozen=True, kw_only=True):
    """Where a benchmark's data comes from, and on what terms."""

    title: str
    labels: Labels
    credit: str = ""
    terms: str = ""
    source: str = ""


class RowPair(Struct, frozen=True):
    """How far the outputs of two rows agree."""

    a: str
    b: str
    agreement: Figure
    differing: int
    """On how many inputs they differ."""
    kinds: dict[str, int]
    """At how many places they differ, by kind, the commonest first."""


class Disagreement(Struct, frozen=True):
    """An example's `file:line`, and each way that it comes out, after the names of the rows that give it."""

    where: str
    lines: list[tuple[list[str], str]]


class KindOfDisagreement(Struct, frozen=True):
    """In how many inputs some two rows differ in this way, with a few examples."""

    name: str
    inputs: int
    examples: list[Disagreement]


class Agreement(Struct, frozen=True, kw_only=True):
    """What a benchmark without gold has in place of scores. It has no pairs until its run has finished."""

    inputs: str
    """What its inputs are called."""
    parts: str
    """What agreement is the percentage of."""
    trained_on: str = ""
    """What its learners were given."""
    differing: int = 0
    """On how many inputs the rows do not all agree."""
    pairs: list[RowPair] = []
    kinds: list[KindOfDisagreement] = []


class BenchmarkRecord(Struct, kw_only=True):
    """The results of one task on one dataset."""

    task: str
    dataset: str
    split: str
    lang: str
    lang_source: Source = "given"
    is_home: bool = False
    """The task's other datasets are compared with this one, on which implementations were developed."""
    parallel: str = ""
    """The name of the parallel text that it is one language of."""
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
    agreement: Agreement | None = None
    """Set if there is no gold. `metrics` then only describe the outputs, and no row is better than another."""

    @property
    def title(self) -> str:
        """How reports and messages name it."""
        return f"{self.task} on {self.dataset}"


class Environment(Struct, frozen=True, kw_only=True):
    """The machine and the software that started a run."""

    nlpbench: str
    python: str
    system: str
    processor: str
    cores: int
    memory_mb: int
    host: str = ""


class Run(Struct, kw_only=True):
    """The content of `run.json`."""

    format_version: int = 1
    started: str
    finished: str | None = None
    command: str
    seed: int
    environment: Environment
    benchmarks: list[BenchmarkRecord] = msgspec.field(name="boards")

    @property
    def has_gold(self) -> bool:
        """False for a run on the user's own text, which has agreement and no scores."""
        return all(benchmark.agreement is None for benchmark in self.benchmarks)

    def results(self) -> Iterator[tuple[BenchmarkRecord, Result]]:
        """Every row, with its benchmark."""
        return ((benchmark, result) for benchmark in self.benchmarks for result in benchmark.results)


def parallel_groups(benchmarks: Iterable[BenchmarkRecord]) -> list[list[BenchmarkRecord]]:
    """Those of `benchmarks` that are languages of one text, text by text. English comes first, if it is known."""
    groups: dict[str, list[BenchmarkRecord]] = {}
    for benchmark in sorted(benchmarks, key=lambda each: each.lang != "en" or each.lang_source == "assumed"):
        groups.setdefault(benchmark.parallel, []).append(benchmark)
    return [group for name, group in groups.items() if name and len(group) > 1]
