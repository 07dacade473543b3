"""Which rows a benchmark has: its suite's or the request's, with their sweeps and the datasets that they learn from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from harness.adapters.pipelines.spec import read_pipeline
from harness.adapters.registry import Entry, entries
from harness.adapters.specs import Impl, Spec
from harness.data.datasheets import get_datasheet
from harness.data.suites import BenchmarkSpec
from harness.errors import InputError
from harness.runner.request import Request
from harness.runner.sweeps import sweep
from harness.tasks import get_task


def lineup(listed: BenchmarkSpec, specs: Sequence[Spec], request: Request, lang: str) -> list[Impl]:
    """The rows of the benchmark `listed` for the language `lang`, unless the `specs` of `request` choose others."""
    task = get_task(listed.task).name
    own_specs = [Spec.parse(text, Path(request.suite or "").parent) for text in listed.impls]
    for spec in own_specs:
        if spec.head != "*":  # the default, which may match nothing in a task that has no built-in row
            require_fit(spec, [task])
    rows = [point for spec in own_specs for impl in spec.select(task, lang) for point in sweep(impl, listed)]
    if specs:
        usual = _kept(rows, listed)
        rows = [row for spec in specs for impl in spec.select(task, lang, usual) for row in _trainings(impl, listed)]
    else:
        rows = _kept([row for impl in _kept(rows, listed) for row in _trainings(impl, listed)], listed)
    rows += [row for row in _stored(listed) if not specs or any(fnmatchcase(row.label, spec.head) for spec in specs)]
    by_label: dict[str, Impl] = {}
    for impl in rows:
        first = by_label.setdefault(impl.label, impl)
        if first.predictions != impl.predictions:
            raise InputError(f"{request.suite}: {impl.label} is an implementation. Give the predictions another name.")
        if first.pickled != impl.pickled:
            raise InputError(f"Two implementations are called {impl.label}. Name them: impls={{'a': ..., 'b': ...}}")
        by_label[impl.label] = replace(first, named=first.named or impl.named)
    return list(by_label.values())


def require_fit(spec: Spec, tasks: Sequence[str]) -> None:
    """Raise `InputError` unless `spec` gives a row in one of `tasks`."""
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


def _kept(rows: Sequence[Impl], listed: BenchmarkSpec) -> list[Impl]:
    return [row for row in rows if not any(fnmatchcase(row.label, pattern) for pattern in listed.leave_out)]


def _trainings(impl: Impl, listed: BenchmarkSpec) -> Iterator[Impl]:
    """A learner has a row for the benchmark's own training data, if there is any, and one for each other dataset."""
    others = listed.also_train_on if impl.may_learn else []
    if not others or listed.train or (listed.dataset and "train" in get_datasheet(listed.dataset).splits):
        yield impl
    yield from (replace(impl, trained_on=name) for name in others)


def _stored(listed: BenchmarkSpec) -> Iterator[Impl]:
    """The rows whose predictions were made elsewhere."""
    if isinstance(listed.predictions, dict):
        for name, path in listed.predictions.items():
            yield Impl(Entry(listed.task, name, ""), named=True, predictions=Path(path))
        return
    for name in listed.predictions:
        sheet = get_datasheet(str(listed.dataset))
        known = {name: outputs for split in sheet.splits.values() for name, outputs in split.outputs.items()}
        if name not in known:
            raise InputError.unknown(f"stored output of {sheet.name} called", name, known)
        entry = Entry(listed.task, f"stored/{name}", "", known[name].summary, pretrained_on=known[name].pretrained_on)
        yield Impl(entry, named=True, predictions=name)
