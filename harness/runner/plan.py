"""From a request to a plan: all data read and all names checked before any job starts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import msgspec

from harness.adapters.specs import Impl, Spec
from harness.data.datasheets import Datasheet, get_datasheet
from harness.data.examples import (
    Examples,
    Source,
    labelled_tasks,
    language_of,
    name_of,
    read_outputs,
    read_own,
    read_split,
    read_test_and_train,
    require_labels,
    tasks_for,
)
from harness.data.fetch import DownloadError
from harness.data.suites import BenchmarkSpec, read_suite
from harness.errors import InputError, readable
from harness.formats.columns import columns_text, parse_columns
from harness.formats.languages import Language, expecting
from harness.formats.notes import collecting_notes
from harness.garbage_collection import without_garbage_collection
from harness.runner.benchmark import Benchmark
from harness.runner.job import Outcome
from harness.runner.lineup import lineup, require_fit
from harness.runner.parallel import aligned, one_for_each_file
from harness.runner.plan_text import plan_text
from harness.runner.predictions import as_outcome, stored_outcome
from harness.runner.request import DEFAULT_TIMEOUT, Request
from harness.tasks import get_task
from harness.tasks.capabilities.reading import learn_shared
from harness.tasks.capabilities.scoring import CostsLanguages
from harness.tasks.task import AnyTask

_SUITES_BY_RISING_PRECEDENCE = ("languages", "domains", "starter", "standard")


class _Prepared(NamedTuple):
    """What must be known before a benchmark's rows are chosen: its language, and so any test data of the user's."""

    language: Language
    test: Examples | None
    notes: list[str]


@without_garbage_collection()
def plan(request: Request) -> list[Benchmark]:
    """The benchmarks that `request` asks for, each with its data, its language and its rows."""
    if request.text:
        return plan_text(request)
    specs = [Spec.parse(text) for text in request.impls]
    chosen = [each for listed in _listed(request) for each in one_for_each_file(listed)]
    tasks = list(dict.fromkeys(listed.task for listed in chosen))
    for spec in specs:
        require_fit(spec, tasks)
    chosen = [each for each in chosen if not specs or any(spec.applies_to(get_task(each.task).name) for spec in specs)]
    prepared = [(listed, _prepare(listed, request)) for listed in chosen]
    lineups = [(listed, known, lineup(listed, specs, request, known.language.code)) for listed, known in prepared]
    failures: dict[str | None, str] = {}
    benchmarks = [_unless_missing(listed, known, impls, request, failures) for listed, known, impls in lineups if impls]
    if benchmarks and all(benchmark.missing for benchmark in benchmarks):
        raise DownloadError("\n".join(failures.values()))
    if not benchmarks:
        languages = "; ".join(dict.fromkeys(str(known.language) for _, known in prepared))
        cause = f"none of these implementations is for this language ({languages})"
        raise InputError(f"Nothing to run: {cause}. See: nlpbench list impls")
    for (task, name), times in Counter((benchmark.task.name, benchmark.name) for benchmark in benchmarks).items():
        if times > 1:
            raise InputError(f"{request.suite}: {task} on {name} is listed twice. Give one of them a `name`.")
    return aligned(benchmarks, request.limit)


def plan_data(request: Request) -> Benchmark:
    """The data of a request for one task, with no implementation to run on it."""
    listed = _listed(request)[0]
    return _benchmark(listed, _prepare(listed, request), [], request)


def _listed(request: Request) -> list[BenchmarkSpec]:
    tasks = [get_task(name).name for name in dict.fromkeys(request.tasks)]
    sheet = get_datasheet(request.dataset) if request.dataset else None
    train = name_of(request.train) if request.train else None
    if request.test:
        with expecting(request.lang):
            tasks = tasks or [
                task.name for task in tasks_for(request.test, request.encoding, parse_columns(request.columns))
            ]
        test = name_of(request.test)
        parallel = readable(Path(test).resolve().name) * request.parallel
        return [BenchmarkSpec(task, request.dataset, train, test, parallel=parallel) for task in tasks]
    if request.dataset and sheet and not request.suite:
        usual = _usual(tasks or labelled_tasks(sheet), request.dataset, sheet, request.split)
        return [msgspec.structs.replace(each, train=train, also_train_on=[]) for each in usual] if train else usual
    suite = request.suite or "starter"
    chosen = [each for each in read_suite(suite) if request.dataset in (None, each.dataset)]
    if not chosen:
        raise InputError(f"The suite {suite} does not use the dataset {request.dataset}.")
    if absent := [task for task in tasks if all(each.task != task for each in chosen)]:
        raise InputError(f"The suite {suite} has no benchmark of {absent[0]} here.")
    return [each for each in chosen if each.task in tasks or not tasks]


def _usual(tasks: Sequence[str], dataset: str, sheet: Datasheet, split: str) -> list[BenchmarkSpec]:
    """A dataset keeps the rows that a built-in suite gives it. Otherwise it has all that there are."""
    in_suites = {
        each.task: each
        for name in _SUITES_BY_RISING_PRECEDENCE
        for each in read_suite(name)
        if each.dataset == dataset and not each.name
    }
    stored = list(sheet.splits[split].outputs) if split in sheet.splits else []
    return [
        in_suites.get(task) or BenchmarkSpec(task, dataset, also_train_on=sheet.learn_from, predictions=stored)
        for task in tasks
    ]


def _prepare(listed: BenchmarkSpec, request: Request) -> _Prepared:
    language = None
    if given := request.lang or listed.lang:
        language = Language(given, "given")
    elif listed.dataset:
        language = Language(get_datasheet(listed.dataset).language, "datasheet")
    if not listed.test:
        assert language is not None
        return _Prepared(language, None, [])
    source = request.test if request.test and not listed.parallel else Path(listed.test)
    with expecting(language.code if language else None), collecting_notes() as notes:
        test = _read_own(listed, source, request)
    return _Prepared(language or language_of(get_task(listed.task), test, source), test, list(notes.values()))


def _read_own(listed: BenchmarkSpec, source: Source, request: Request) -> Examples:
    task, sheet = get_task(listed.task), get_datasheet(listed.dataset) if listed.dataset else None
    if sheet:
        require_labels(sheet, task)
    columns = parse_columns(request.columns or columns_text(listed.columns))
    return read_own(task, source, request.encoding or listed.encoding, sheet, columns)


def _unless_missing(
    listed: BenchmarkSpec, known: _Prepared, impls: list[Impl], request: Request, failures: dict[str | None, str]
) -> Benchmark:
    """A dataset that cannot be downloaded costs only its own rows. It is noted in `failures`, and not tried again."""
    if listed.dataset not in failures:
        try:
            return _benchmark(listed, known, impls, request)
        except DownloadError as error:
            failures[listed.dataset] = str(error)
    split = _split(listed, request)
    return Benchmark(
        task=get_task(listed.task),
        name=_name(listed, split),
        sheet=None if listed.test else get_datasheet(str(listed.dataset)),
        split=split,
        lang=known.language.code,
        is_home=listed.home,
        parallel=_parallel(listed),
        test=Examples([]),
        train=None,
        seed=request.seed,
        impls=[replace(impl, named=True) for impl in impls],  # so that the exit code tells of it
        missing=f"The dataset could not be downloaded. {failures[listed.dataset]}",
    )


def _parallel(listed: BenchmarkSpec) -> str:
    if listed.parallel or listed.test or not isinstance(get_task(listed.task), CostsLanguages):
        return listed.parallel
    return get_datasheet(str(listed.dataset)).parallel


def _split(listed: BenchmarkSpec, request: Request) -> str:
    return "test" if listed.test else listed.split if request.split == "test" else request.split


def _name(listed: BenchmarkSpec, split: str) -> str:
    if listed.test:
        return listed.name or readable(Path(listed.test).resolve().name).strip("<>")
    return listed.name or get_datasheet(str(listed.dataset)).name + f".{split}" * (split != "test")


def _benchmark(listed: BenchmarkSpec, known: _Prepared, impls: list[Impl], request: Request) -> Benchmark:
    task = get_task(listed.task)
    sheet = get_datasheet(listed.dataset) if listed.dataset else None
    if sheet:
        require_labels(sheet, task)
    language, notes = known.language, known.notes
    split = _split(listed, request)
    wants_train = not listed.train and any(impl.may_learn for impl in impls)
    if known.test:
        test, train = known.test, None
        if sheet and "train" in sheet.splits and wants_train:
            train = read_split(task, sheet, "train", request.data_dir)
    else:
        assert sheet is not None
        with collecting_notes() as found:
            test, train = read_test_and_train(task, sheet, split, request.data_dir, wants_train)
        notes = list(found.values())
    if listed.train:
        with expecting(None if language.source == "assumed" else language.code):
            train = _read_own(listed, request.train or Path(listed.train), request)
    elsewhere = {name: _other_train(task, name, request) for name in {impl.trained_on for impl in impls} if name}
    trains = [each for each in (train, *map(elsewhere.get, listed.also_train_on)) if isinstance(each, Examples)]
    if trains and (shared := learn_shared(task, trains[0].cases)) is not None:
        test = replace(test, shared=shared)
    with expecting(None if language.source == "assumed" else language.code):
        stored = {impl.label: _stored(listed, impl.predictions, test, request) for impl in impls if impl.predictions}
    return Benchmark(
        task=task,
        name=_name(listed, split),
        sheet=None if listed.test else sheet,
        split=split,
        lang=language.code,
        lang_source=language.source,
        notes=notes,
        is_home=listed.home,
        parallel=_parallel(listed),
        test=test
        if request.limit and _parallel(listed)
        else test.first(request.limit or listed.limit),  # see `aligned`
        train=train,
        elsewhere=elsewhere,
        stored=stored,
        impls=impls,
        timeout=request.timeout or listed.timeout or DEFAULT_TIMEOUT,
        memory_mb=request.memory,
        seed=request.seed,
        growth=request.growth,
        with_slow_rows=listed.with_slow_rows,
        data_dir=request.data_dir,
    )


def _other_train(task: AnyTask, dataset: str, request: Request) -> Examples | DownloadError:
    """The train split of `dataset`. If that cannot be had, only the rows that learn from it are lost."""
    sheet = get_datasheet(dataset)
    require_labels(sheet, task)
    try:
        with collecting_notes():
            return read_split(task, sheet, "train", request.data_dir)
    except DownloadError as error:
        return error


def _stored(listed: BenchmarkSpec, predictions: str | Path, test: Examples, request: Request) -> Outcome:
    """The outputs for `test` that are in the file `predictions`, or that come with the dataset under that name."""
    task, limit = get_task(listed.task), request.limit or listed.limit
    if isinstance(predictions, Path):
        inputs = [case.input for case in test.cases]
        return stored_outcome(task, inputs, predictions, request.encoding or listed.encoding, limit)
    sheet = get_datasheet(str(listed.dataset))
    return as_outcome(read_outputs(task, sheet, _split(listed, request), predictions, request.data_dir)[:limit])
