"""Parallel text: benchmarks with the same examples in several languages, and what each language costs a row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import msgspec
import numpy as np

from harness.data.suites import BenchmarkSpec
from harness.errors import InputError
from harness.formats.detect import data_members, suffix_of
from harness.formats.files import folder_members
from harness.formats.languages import language_in_name
from harness.metrics.inequality import gini
from harness.metrics.intervals import Array, Bootstrap, by_unit
from harness.results.figures import INEQUALITY, LANGUAGE_COST
from harness.results.record import BenchmarkRecord, Figure, parallel_groups
from harness.runner.benchmark import Benchmark
from harness.tasks.capabilities.scoring import CostsLanguages


def one_for_each_file(listed: BenchmarkSpec) -> list[BenchmarkSpec]:
    """`listed`; or, if it is parallel and its `test` is a folder, a benchmark for each file there."""
    if not (listed.parallel and listed.test and (folder := Path(listed.test)).is_dir()):
        return [_with_language(listed)]
    names = data_members(folder_members(folder), ())
    if len(names) < 2:
        raise InputError(f"{folder}: parallel text needs a file for each of two languages or more.")
    return [_with_language(msgspec.structs.replace(listed, test=str(folder / name), name=name)) for name in names]


def _with_language(listed: BenchmarkSpec) -> BenchmarkSpec:
    """A parallel file is often named by its language alone, as `en.txt`, `news.en` and `eng_Latn.dev` are."""
    if listed.lang or not (listed.parallel and listed.test):
        return listed
    parts = (re.sub(r"^eng(_latn)?$", "en", part) for part in Path(listed.test).name.lower().split("."))
    codes = (language_in_name(f"text.{part}.txt") for part in parts)
    return msgspec.structs.replace(listed, lang=next(filter(None, codes), None))


def aligned(benchmarks: Sequence[Benchmark], limit: int | None) -> list[Benchmark]:
    """`benchmarks`, of which those that are parallel must line up. Each is then cut to its first `limit` examples."""
    firsts: dict[str, Benchmark] = {}
    for benchmark in benchmarks:
        if benchmark.parallel and not benchmark.missing:
            if not isinstance(benchmark.task, CostsLanguages):
                raise InputError(f"Parallel text is for the task encode, and not for {benchmark.task.name}.")
            _require_aligned(firsts.setdefault(benchmark.parallel, benchmark), benchmark)
    return [replace(each, test=each.test.first(limit)) if each.parallel else each for each in benchmarks]


def _require_aligned(first: Benchmark, other: Benchmark) -> None:
    ours, theirs = first.test.cases, other.test.cases
    if all(suffix_of(cases[0].file) in (".txt", ".text") for cases in (ours, theirs)):
        for one, two in zip(ours, theirs, strict=False):
            if one.line != two.line:
                filled, empty = (one, two) if one.line < two.line else (two, one)
                cause = f"this line is empty, and that of {filled.file} is not. Parallel files must match line by line."
                raise InputError.at(empty.file, filled.line, cause)
    if len(ours) != len(theirs):
        short, long = sorted((ours, theirs), key=len)
        cause = f"this is example {len(short) + 1:,}, and {short[-1].file} has only {len(short):,}."
        raise InputError(f"{long[len(short)].where}: {cause} Parallel files must have the same examples, in order.")


def add_language_costs(
    benchmarks: Sequence[Benchmark], records: Sequence[BenchmarkRecord], costs: Mapping[tuple[int, str], Array]
) -> None:
    """Give each row of the parallel `benchmarks` its cost against English, and there its inequality, in `records`.

    `costs` has each example's cost, by the `id` of a record and a row's name. All languages are resampled together.
    """
    benchmark_of = {id(record): benchmark for record, benchmark in zip(records, benchmarks, strict=True)}
    for group in parallel_groups(records):
        base = benchmark_of[id(group[0])]
        for result in group[0].results:
            present = [record for record in group if (id(record), result.impl) in costs]
            if len(present) < 2 or present[0] is not group[0]:
                continue
            table = np.column_stack([costs[id(record), result.impl] for record in present])
            bootstrap = Bootstrap(by_unit(table, base.test.documents), base.seed)
            for column, record in enumerate(present):
                [row] = (each for each in record.results if each.impl == result.impl)
                row.figures[LANGUAGE_COST.name] = Figure(*bootstrap.estimate(partial(_ratio, column)), n=len(table))
            if len(present) == len(group):  # over fewer languages it would not compare with the other rows'
                result.figures[INEQUALITY.name] = Figure(*bootstrap.estimate(gini), n=len(table))


def _ratio(column: int, sums: Array) -> Array:
    return np.asarray(sums[column] / sums[0])
