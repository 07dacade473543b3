"""From a request to a plan: all data read and all names checked before any job starts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import msgspec

from harness.data.datasheets import get_datasheet
from harness.data.examples import read_own, read_split, require_labels, tasks_for
from harness.data.suites import Benchmark, read_suite
from harness.errors import InputError, readable
from harness.pipelines.recipe import read_recipe
from harness.registry import entries
from harness.runner.collector import uncollected
from harness.runner.contest import Contest
from harness.runner.request import DEFAULT_TIMEOUT, Request
from harness.runner.specs import Impl, Spec
from harness.runner.sweeps import sweep
from harness.tasks import get_task


@uncollected()
def plan(request: Request) -> list[Contest]:
    specs = [Spec.parse(text) for text in request.impls]
    benchmarks = _benchmarks(request)
    tasks = list(dict.fromkeys(benchmark.task for benchmark in benchmarks))
    for spec in specs:
        _require_fit(spec, tasks)
    lineups = [(benchmark, _lineup(benchmark, specs, request)) for benchmark in benchmarks]
    contests = [_contest(benchmark, impls, request) for benchmark, impls in lineups if impls]
    if not contests:
        raise InputError("Nothing to run: none of these implementations is for this language. See: nlpbench list impls")
    for (task, name), times in Counter((contest.task.name, contest.name) for contest in contests).items():
        if times > 1:
            raise InputError(f"{request.suite}: {task} on {name} is listed twice. Give one of them a `name`.")
    return contests


def plan_data(request: Request) -> Contest:
    """The data of a request for one task, with no implementation to run on it."""
    return _contest(_benchmarks(request)[0], [], request)


def _benchmarks(request: Request) -> list[Benchmark]:
    tasks = [get_task(name).name for name in dict.fromkeys(request.tasks)]
    sheet = get_datasheet(request.dataset) if request.dataset else None
    train = str(request.train) if request.train else None
    if request.test:
        tasks = tasks or [task.name for task in tasks_for(request.test, request.encoding)]
        return [Benchmark(task, request.dataset, train, str(request.test)) for task in tasks]
    if sheet and not request.suite:  # a dataset keeps the rows that a built-in suite gives it
        listed = {
            (each.task, each.dataset): each
            for name in ("starter", "standard")
            for each in read_suite(name)
            if not each.name
        }
        usual = [listed.get((task, sheet.name), Benchmark(task, sheet.name)) for task in tasks or sheet.tasks]
        return [msgspec.structs.replace(benchmark, train=train) for benchmark in usual]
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
        read_recipe(path).changed(changes, spec.options.get("output"))
    if spec.is_own and len(tasks) > 1:
        task = "pipeline" if spec.is_pipeline else tasks[0]
        raise InputError(f"Say which task {spec.head} is for, as in: nlpbench run {task} --impl ...")
    if not any(map(spec.applies_to, tasks)):
        names = (entry.name for task in tasks for entry in entries(task))
        raise InputError.unknown(f"implementation of {' or '.join(tasks)} called", spec.head, names)


def _language(benchmark: Benchmark, request: Request) -> str:
    of_dataset = benchmark.dataset and get_datasheet(benchmark.dataset).language
    return request.lang or benchmark.lang or of_dataset or "en"


def _lineup(benchmark: Benchmark, specs: Sequence[Spec], request: Request) -> list[Impl]:
    """The benchmark's own rows, unless the request chooses others."""
    task, lang = get_task(benchmark.task).name, _language(benchmark, request)
    listed = [Spec.parse(text, Path(request.suite or "").parent) for text in benchmark.impls]
    for spec in listed:
        _require_fit(spec, [task])
    rows = [point for spec in listed for impl in spec.select(task, lang) for point in sweep(impl, benchmark)]
    if specs:
        rows = [impl for spec in specs for impl in spec.select(task, lang, rows)]
    by_label: dict[str, Impl] = {}
    for impl in rows:
        first = by_label.setdefault(impl.label, impl)
        if first.pickled != impl.pickled:
            raise InputError(f"Two implementations are called {impl.label}. Name them: impls={{'a': ..., 'b': ...}}")
        by_label[impl.label] = replace(first, named=first.named or impl.named)
    return list(by_label.values())


def _contest(benchmark: Benchmark, impls: list[Impl], request: Request) -> Contest:
    task = get_task(benchmark.task)
    sheet = get_datasheet(benchmark.dataset) if benchmark.dataset else None
    if sheet:
        require_labels(sheet, task)
    encoding = request.encoding or benchmark.encoding
    if benchmark.test:
        test = read_own(task, Path(benchmark.test), encoding, like=sheet)
        name = readable(Path(benchmark.test).resolve().name)
    else:
        assert sheet is not None
        test = read_split(task, sheet, request.split, request.data_dir)
        name = sheet.name if request.split == "test" else f"{sheet.name}.{request.split}"
    train = None
    if benchmark.train:
        train = read_own(task, Path(benchmark.train), encoding, like=sheet)
    elif sheet and "train" in sheet.splits and any(impl.may_learn for impl in impls):
        train = read_split(task, sheet, "train", request.data_dir)
    if train and (background := task.background_from(train.cases)) is not None:
        test = replace(test, background=background)
    return Contest(
        task=task,
        name=benchmark.name or name,
        sheet=None if benchmark.test else sheet,
        split="test" if benchmark.test else request.split,
        lang=_language(benchmark, request),
        test=test.first(request.limit or benchmark.limit),
        train=train,
        impls=impls,
        timeout=request.timeout or benchmark.timeout or DEFAULT_TIMEOUT,
        memory_mb=request.memory,
        seed=request.seed,
        data_dir=request.data_dir,
    )
