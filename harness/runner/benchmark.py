"""A benchmark that is ready to run: implementations of one task that all get the same data."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import msgspec

from harness.adapters.finding_models import model_of
from harness.adapters.registry import Entry
from harness.adapters.specs import Impl
from harness.data.datasheets import Datasheet
from harness.data.examples import Examples
from harness.data.fetch import DownloadError
from harness.data.own_text import size_of
from harness.errors import InputError, readable
from harness.formats.languages import Source
from harness.metrics.metric import Metric
from harness.protocol import Unavailable
from harness.runner.job import Job, Outcome
from harness.runner.request import DEFAULT_MEMORY_MB, DEFAULT_TIMEOUT
from harness.tasks.capabilities.scoring import metrics_for
from harness.tasks.task import AnyCase, AnyTask


@dataclass(frozen=True, kw_only=True)
class Benchmark:
    """One task on one dataset, with its examples read, its rows chosen and its limits set."""

    task: AnyTask
    name: str
    sheet: Datasheet | None
    """Of the test data; None for the user's own."""
    split: str
    lang: str
    lang_source: Source = "given"
    notes: Sequence[str] = ()
    """What a reader must know about this data, for the report."""
    has_gold: bool = True
    """False for the user's own text, on which rows are compared with one another and not scored."""
    trained_on: str = ""
    """Without gold: what the report calls `train`."""
    is_home: bool = False
    parallel: str = ""
    """The name of the parallel text that it is one language of."""
    test: Examples
    train: Examples | None
    elsewhere: Mapping[str, Examples | DownloadError] = field(default_factory=dict)
    """The train splits of the other datasets that rows learn from, or why one could not be had."""
    stored: Mapping[str, Outcome] = field(default_factory=dict)
    """The outcomes of the rows that are read and not run, by their labels."""
    impls: list[Impl]
    timeout: float = DEFAULT_TIMEOUT
    memory_mb: float = DEFAULT_MEMORY_MB
    seed: int = 0
    growth: bool = False
    with_slow_rows: bool = False
    missing: str = ""
    """Why it has no examples, if its dataset could not be had."""
    data_dir: Path | None = None

    @cached_property
    def metrics(self) -> Sequence[Metric]:
        """Those of the task's metrics that this data allows, headline first."""
        return self.task.metrics if self.missing else metrics_for(self.task, self.test.cases)

    @property
    def unit(self) -> str:
        """What `size` counts, in the plural."""
        return self.task.unit if self.has_gold else "characters"

    def size(self, cases: Iterable[AnyCase]) -> int:
        """How many of `unit` the `cases` are, for throughput."""
        return sum(self.task.size(case) if self.has_gold else size_of(case.input) for case in cases)

    @property
    def files(self) -> list[Path]:
        """The paths that its examples come from, and any that its rows' options may name."""
        names = {case.file for examples in filter(None, (self.test, self.train)) for case in examples.cases}
        names |= {str(impl.predictions) for impl in self.impls if isinstance(impl.predictions, Path)}
        return list(map(Path, names | {value for impl in self.impls for value in impl.options.values()}))

    @cached_property
    def leaked(self) -> float:
        """The share of the test inputs that are also training inputs."""
        seen = {case.input for case in self.train.cases} if self.train else set()
        return sum(case.input in seen for case in self.test.cases) / len(self.test.cases)

    @cached_property
    def _inputs(self) -> bytes:
        return msgspec.json.encode([case.input for case in self.test.cases])

    def seed_for(self, impl: Impl) -> int:
        """The seed of the row `impl`: its own in a sweep, and otherwise the run's."""
        return self.seed if impl.seed is None else impl.seed

    def train_for(self, impl: Impl) -> Examples | None:
        """The examples that the row `impl` may learn from, which in a sweep are a sample."""
        if impl.trained_on:
            if isinstance(other := self.elsewhere[impl.trained_on], DownloadError):
                raise Unavailable(f"{impl.learns_from}, which it learns from, could not be downloaded. {other}")
            return other
        if self.train is None or not impl.may_learn:
            return None
        if impl.train_size is None:
            return self.train
        available = len(self.train.cases)
        count = impl.train_size if isinstance(impl.train_size, int) else max(1, round(impl.train_size * available))
        if count > available:
            raise InputError(f"{impl.label}: the train split of {self.name} has only {available:,} examples.")
        return self.train.sample(count, self.seed_for(impl))

    def job(self, impl: Impl) -> Job:
        """All that a process needs to run the row `impl`. Raises `Unavailable` for one that is not worth starting."""
        entry = impl.entry
        if missing := self.missing or entry.missing():
            raise Unavailable(missing)
        if not (impl.named or self.with_slow_rows) and (cause := self._why_too_slow(entry)):
            spec = entry.name + f":{impl.written_options}" * bool(impl.options)
            raise Unavailable(f"{cause}. To run it anyway: --impl {spec}")
        folder = (impl.folder or Path()).resolve()
        search_path = [folder, *(sys.path if impl.pickled else ())] if impl.folder else []
        train = self.train_for(impl)
        return Job(
            task=self.task.name,
            target=readable(entry.target),
            is_built_in=entry.is_built_in,
            options={name: readable(value) for name, value in impl.options.items()},
            model=model_of(impl),
            pickled=impl.pickled,
            folder=readable(folder),
            search_path=list(map(readable, search_path)),
            variables=list(entry.environment),
            lang=self.lang,
            seed=self.seed_for(impl),
            inputs=self._inputs,
            train=train.labelled if train else None,
            shared=self.test.shared_json,
            data_dir=readable(self.data_dir.resolve()) if self.data_dir and ".toml:" in entry.target else None,
            timeout=self.timeout,
            memory_mb=self.memory_mb,
        )

    def _why_too_slow(self, entry: Entry) -> str:
        """Why a pattern should not start `entry` on this data; empty if it may."""
        if entry.learns_slowly:
            return "It can take minutes to learn"
        if entry.max_length and (longest := max(len(case.input) for case in self.test.cases)) > entry.max_length:
            return f"It is too slow for inputs longer than {entry.max_length}, and the longest here is {longest}"
        trains = [each for each in (self.train, *self.elsewhere.values()) if isinstance(each, Examples)]
        work = max([len(self.test.cases), *(len(each.cases) // 10 for each in trains if entry.learns)])
        if entry.max_examples and work > entry.max_examples:
            training = f" or {10 * entry.max_examples:,} training ones" * entry.learns
            return f"It is too slow for more than {entry.max_examples:,} test examples{training}"
        return ""
