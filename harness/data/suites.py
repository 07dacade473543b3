"""A suite is a TOML file that lists benchmarks: a task, its data, and the implementations to run."""

from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from harness.data.datasheets import dataset_text
from harness.data.locations import BUNDLED
from harness.errors import InputError
from harness.formats.records import TomlFile, require_version

FORMAT_VERSION = 1


class BenchmarkSpec(Struct, frozen=True, forbid_unknown_fields=True):
    """One `[[benchmark]]` of a suite: a task, its data, and the implementations to run."""

    task: str
    dataset: str | None = None
    train: str | None = None
    test: str | None = None
    name: str | None = None
    """What the `dataset` column says, if not the name of the dataset or of the test file."""
    split: str = "test"
    lang: str | None = None
    encoding: str | None = None
    impls: list[str] = msgspec.field(default_factory=lambda: ["*"])
    limit: Annotated[int, Meta(ge=1)] | None = None
    timeout: Annotated[float, Meta(gt=0)] | None = None
    grid: dict[str, Annotated[list[bool | int | float | str], Meta(min_length=1)]] = {}
    train_sizes: list[Annotated[int, Meta(ge=1)] | Annotated[float, Meta(gt=0, le=1)]] = []
    """Numbers of examples, or shares of them."""
    seeds: list[Annotated[int, Meta(ge=0, lt=2**32)]] = []
    columns: str | dict[str, str | int] | list[str] | None = None
    """What the columns of `train` and `test` hold, as `--columns` says it."""
    leave_out: list[str] = []
    """Patterns of the rows not to run, such as `spacy/*`."""
    with_slow_rows: bool = False
    """Patterns also start the rows that are otherwise too slow to run unless they are named in full."""
    also_train_on: list[str] = []
    """Other datasets. Each learner gets a further row for each, which learns from its train split."""
    parallel: str = ""
    """Benchmarks with the same name here have the same examples in other languages. So do the files of one folder."""
    home: bool = False
    """The task's other datasets are compared with this one."""
    predictions: dict[str, str] | list[str] = []
    """Rows that are read and not run: files by the names of their rows, or outputs that come with the dataset."""


class _Suite(Struct, forbid_unknown_fields=True):
    benchmark: Annotated[list[BenchmarkSpec], Meta(min_length=1)]
    version: int = 1


def suite_names() -> list[str]:
    """The names of the built-in suites."""
    return sorted(path.stem for path in (BUNDLED / "suites").glob("*.toml"))


def read_suite(name: str | Path) -> list[BenchmarkSpec]:
    """The benchmarks of the built-in suite or the file `name`. Paths in a file are relative to it."""
    path = BUNDLED / "suites" / f"{name}.toml" if name in suite_names() else Path(name)
    if not path.suffix and not path.exists():
        raise InputError.unknown("suite", str(name), suite_names())
    file = TomlFile(path)
    require_version(file.content.get("version", 1), FORMAT_VERSION, path)
    benchmarks = file.convert(_Suite).benchmark
    for index, benchmark in enumerate(benchmarks):
        if fault := _fault(benchmark, benchmarks[:index]):
            raise file.error(f"benchmark[{index}]", fault)
    return [_relative_to(path.parent, benchmark) for benchmark in benchmarks]


def _fault(benchmark: BenchmarkSpec, earlier: list[BenchmarkSpec]) -> str:
    """Why the keys of `benchmark` do not go together, or with those of the `earlier` ones; empty if they do."""
    if benchmark.dataset is None and benchmark.test is None:
        return "a benchmark needs a `dataset` or a `test` file."
    if benchmark.also_train_on and benchmark.train_sizes:
        return "`train_sizes` cannot go with `also_train_on`. Use two benchmarks."
    if benchmark.dataset in benchmark.also_train_on and not benchmark.train:
        return "`also_train_on` is for datasets other than the benchmark's own."
    if benchmark.home and any(other.home and other.task == benchmark.task for other in earlier):
        return f"{benchmark.task} already has a benchmark with `home = true`."
    if benchmark.test and benchmark.predictions and isinstance(benchmark.predictions, list):
        return 'with a `test` file, name each row and its file: predictions = { theirs = "output.txt" }'
    return ""


def _relative_to(folder: Path, benchmark: BenchmarkSpec) -> BenchmarkSpec:
    stored = benchmark.predictions
    return msgspec.structs.replace(
        benchmark,
        dataset=benchmark.dataset and dataset_text(benchmark.dataset, folder),
        also_train_on=[dataset_text(other, folder) for other in benchmark.also_train_on],
        predictions={name: str(folder / path) for name, path in stored.items()} if isinstance(stored, dict) else stored,
        train=benchmark.train and str(folder / benchmark.train),
        test=benchmark.test and str(folder / benchmark.test),
    )
