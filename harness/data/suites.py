"""A suite is a TOML file that lists benchmarks: a task, its data, and the implementations to run."""

from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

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
        if benchmark.dataset is None and benchmark.test is None:
            raise file.error(f"benchmark[{index}]", "a benchmark needs a `dataset` or a `test` file.")
    return [_relative_to(path.parent, benchmark) for benchmark in benchmarks]


def _relative_to(folder: Path, benchmark: BenchmarkSpec) -> BenchmarkSpec:
    return msgspec.structs.replace(
        benchmark,
        train=benchmark.train and str(folder / benchmark.train),
        test=benchmark.test and str(folder / benchmark.test),
    )
