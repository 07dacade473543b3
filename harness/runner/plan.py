"""From a request to a plan: all data read and all names checked before any job starts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import msgspec

from harness.adapters.pipelines.spec import read_pipeline
from harness.adapters.registry import entries
from harness.adapters.specs import Impl, Spec
from harness.data.datasheets import get_datasheet
from harness.data.examples import (
    Examples,
    Source,
    language_of,
    name_of,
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
from harness.runner.request import DEFAULT_TIMEOUT, Request
from harness.runner.sweeps import sweep
from harness.tasks import get_task
from harness.tasks.capabilities.reading import learn_shared


class _Prepared(NamedTuple):
    """What must be known before a benchmark's rows are chosen: its language, and so any test data of the user's."""

    language: Language
    test: Examples | None
    notes: list[str]


@without_garbage_collection()
def plan(request: Request) -> list[Benchmark]:
    """The benchmarks that `request` asks for, each with its data, its language and its rows."""
    specs = [Spec.parse(text) for text in request.impls]
    chosen = _listed(request)
    tasks = list(dict.fromkeys(listed.task for listed in chosen))
    for spec in specs:
        _require_fit(spec, tasks)
    chosen = [each for each in chosen if not specs or any(spec.applies_to(get_task(each.task).name) for spec in specs)]
    prepared = [(listed, _prepare(listed, request)) for listed in chosen]
    lineups = [(listed, known, _lineup(listed, specs, request, known.language.code)) for listed, known in prepared]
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
    return benchmarks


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
        return [BenchmarkSpec(task, request.dataset, train, name_of(request.test)) for task in tasks]
    if sheet and not request.suite:  # a dataset keeps the rows that a built-in suite gives it
        in_suites = {
            (each.task, each.dataset): each
            for name in ("starter", "standard")
            for each in read_suite(name)
            if not each.name
        }
        usual = [in_suites.get((task, sheet.name), BenchmarkSpec(task, sheet.name)) for task in tasks or sheet.tasks]
        return [msgspec.structs.replace(listed, train=train) for listed in usual]
    suite = request.suite or "starter"
    chosen = [each for each in read_suite(suite) if request.dataset in (None, each.dataset)]
    if not chosen:
        raise InputError(f"The suite {suite} does not use the dataset {request.dataset}.")
    if absent := [task for task in tasks if all(each.task != task for each in chosen)]:
        raise InputError(f"The suite {suite} has no benchmark of {absent[0]} here.")
    return [each for each in chosen if each.task in tasks or not tasks]


def _require_fit(spec: Spec, tasks: Sequence[str]) -> None:
    if spec.is_pipeline:
        changes = {name: change for name, change in spec.options.items() if name not in ("lang", "output", "ranker")}
        path = spec.head if spec.head.startswith("@") else (spec.folder or Path()) / spec.head
        read_pipeline(path).changed(changes, spec.options.get("output"))
    if spec.is_own and len(tasks) > 1:
        task = "pipeline" if spec.is_pipeline else tasks[0]
        raise InputError(f"Say which task {spec.head} is for, as in: nlpbench run {task} --impl ...")
    if not any(map(spec.applies_to, tasks)):
        names = (entry.name for task in tasks for entry in entries(task))
        error = InputError.unknown(f"implementation of {' or '.join(tasks)} called", spec.head, names)
        if others := [entry.task for entry in entries() if entry.name == spec.head]:
            advice = f"It is for {' and '.join(others)}. If the data has labels for that: nlpbench run {others[0]} ..."
            raise InputError(f"{str(error).partition('. ')[0]}. {advice}")
        raise error


def _prepare(listed: BenchmarkSpec, request: Request) -> _Prepared:
    language = None
    if given := request.lang or listed.lang:
        language = Language(given, "given")
    elif listed.dataset:
        language = Language(get_datasheet(listed.dataset).language, "datasheet")
    if not listed.test:
        assert language is not None
        return _Prepared(language, None, [])
    source = request.test or Path(listed.test)
    with expecting(language.code if language else None), collecting_notes() as notes:
        test = _read_own(listed, source, request)
    return _Prepared(language or language_of(get_task(listed.task), test, source), test, list(notes.values()))


def _read_own(listed: BenchmarkSpec, source: Source, request: Request) -> Examples:
    task, sheet = get_task(listed.task), get_datasheet(listed.dataset) if listed.dataset else None
    if sheet:
        require_labels(sheet, task)
    columns = parse_columns(request.columns or columns_text(listed.columns))
    return read_own(task, source, request.encoding or listed.encoding, sheet, columns)


def _lineup(listed: BenchmarkSpec, specs: Sequence[Spec], request: Request, lang: str) -> list[Impl]:
    """The benchmark's own rows for the language `lang`, unless the request chooses others."""
    task = get_task(listed.task).name
    own_specs = [Spec.parse(text, Path(request.suite or "").parent) for text in listed.impls]
    for spec in own_specs:
        if spec.head != "*":  # the default, which may match nothing in a task that has no built-in row
            _require_fit(spec, [task])
    rows = [point for spec in own_specs for impl in spec.select(task, lang) for point in sweep(impl, listed)]
    if specs:
        rows = [impl for spec in specs for impl in spec.select(task, lang, rows)]
    by_label: dict[str, Impl] = {}
    for impl in rows:
        first = by_label.setdefault(impl.label, impl)
        if first.pickled != impl.pickled:
            raise InputError(f"Two implementations are called {impl.label}. Name them: impls={{'a': ..., 'b': ...}}")
        by_label[impl.label] = replace(first, named=first.named or impl.named)
    return list(by_label.values())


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
        test=Examples([]),
        train=None,
        seed=request.seed,
        impls=[replace(impl, named=True) for impl in impls],  # so that the exit code tells of it
        missing=f"The dataset could not be downloaded. {failures[listed.dataset]}",
    )


def _split(listed: BenchmarkSpec, request: Request) -> str:
    return "test" if listed.test else listed.split if request.split == "test" else request.split


def _name(listed: BenchmarkSpec, split: str) -> str:
    if listed.test:
        return listed.name or readable(Path(listed.test).resolve().name).strip("<>")
    return listed.name or f"{listed.dataset}{f'.{split}' * (split != 'test')}"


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
    if train and (shared := learn_shared(task, train.cases)) is not None:
        test = replace(test, shared=shared)
    return Benchmark(
        task=task,
        name=_name(listed, split),
        sheet=None if listed.test else sheet,
        split=split,
        lang=language.code,
        lang_source=language.source,
        notes=notes,
        test=test.first(request.limit or listed.limit),
        train=train,
        impls=impls,
        timeout=request.timeout or listed.timeout or DEFAULT_TIMEOUT,
        memory_mb=request.memory,
        seed=request.seed,
        growth=request.growth,
        data_dir=request.data_dir,
    )
