"""The plan of a run on the user's own text: its inputs, its rows, and what those may learn from."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from harness.adapters.calling import checked_outputs
from harness.adapters.registry import Entry, entries
from harness.adapters.setup import Setup
from harness.adapters.specs import Impl, Spec
from harness.data.datasheets import get_datasheet
from harness.data.examples import Examples, name_of, read_own, read_split, require_labels
from harness.data.own_text import inputs_of, language_of_texts, read_texts
from harness.data.suites import BenchmarkSpec
from harness.errors import InputError, readable
from harness.formats.columns import parse_columns
from harness.formats.languages import Language, expecting
from harness.formats.notes import collecting_notes, note
from harness.results.outputs import TASKS, view_of
from harness.runner.benchmark import Benchmark
from harness.runner.lineup import lineup, require_fit
from harness.runner.request import DEFAULT_TIMEOUT, Request
from harness.tasks import get_task
from harness.tasks.capabilities.applying import applicable
from harness.tasks.capabilities.reading import learn_shared
from harness.tasks.task import AnyTask

NEED_NO_LABELS = ("subwords", "encode", "lm")
"""The tasks that learn from plain text, and that `--test` can score on it."""


def plan_text(request: Request) -> list[Benchmark]:
    """A benchmark without gold for each task of `request`, on its `text`."""
    if not request.tasks:
        raise InputError(f"Name a task, as in: nlpbench run tokens --text ... Choose from {', '.join(TASKS)}.")
    tasks = [get_task(name) for name in dict.fromkeys(request.tasks)]
    for task in tasks:
        view_of(task.name)
    specs = [Spec.parse(given) for given in request.impls]
    for spec in specs:
        require_fit(spec, [task.name for task in tasks])
    return [_benchmark(task, specs, request) for task in tasks]


def _benchmark(task: AnyTask, specs: Sequence[Spec], request: Request) -> Benchmark:
    assert request.text is not None
    stated = Language(request.lang, "given") if request.lang else None
    if request.dataset and not stated:
        stated = Language(get_datasheet(request.dataset).language, "datasheet")
    with expecting(stated.code if stated else None), collecting_notes() as notes:
        wants_pages = applicable(task).reads == "files"
        texts = read_texts(request.text, request.encoding, _columns(request, of_text=True), wants_pages)
        language = stated or language_of_texts(texts, request.text)
        whole = inputs_of(task, texts, language.code, partial(_tokenised, language.code))
        inputs = whole.first(request.limit)
        if len(inputs.cases) < len(whole.cases):
            note("Only the first %d of %d %s are used.", len(inputs.cases), len(whole.cases), view_of(task.name).inputs)
        if task.name in NEED_NO_LABELS:
            note("The task %s can be scored without gold labels, too: give the text as --test.", task.name)
    impls = _rows(task, specs, request, language)
    with expecting(None if language.source == "assumed" else language.code):
        train, trained_on = _training(task, request, inputs) if any(impl.may_learn for impl in impls) else (None, "")
    return Benchmark(
        task=task,
        name=readable(Path(name_of(request.text)).resolve().name).strip("<>"),
        sheet=None,
        split="text",
        lang=language.code,
        lang_source=language.source,
        notes=list(notes.values()),
        has_gold=False,
        trained_on=trained_on,
        test=replace(inputs, shared=learn_shared(task, train.cases)) if train else inputs,
        train=train,
        impls=impls,
        timeout=request.timeout or DEFAULT_TIMEOUT,
        memory_mb=request.memory,
        seed=request.seed,
        growth=request.growth,
        data_dir=request.data_dir,
    )


def _tokenised(lang: str, lines: list[str]) -> list[str]:
    """`lines` with a space between every two tokens."""
    impl = "ref/rules" if lang == "en" else "ref/word-characters"
    note("The text is not tokenised, so %s cut it into words first.", impl)
    task, adapter = Setup(impl=impl, lang=lang).prepare(get_task("tokens"))
    outputs = checked_outputs(task, adapter, lines)
    return [" ".join(span.of(line) for span in each.words) for line, each in zip(lines, outputs, strict=True)]


def _columns(request: Request, of_text: bool) -> dict[str, str]:
    """What `--columns` says of the text or else of the training data, which has the columns besides `text`."""
    columns = parse_columns(request.columns)
    if not request.train and (others := [name for name in columns if name != "text"]):
        raise InputError(f"With --text, --columns names the column of text. Write --columns text={others[0]}")
    if of_text:
        return {name: column for name, column in columns.items() if name == "text"}
    return columns if columns.keys() - {"text"} or request.train == request.text else {}


def _training(task: AnyTask, request: Request, inputs: Examples) -> tuple[Examples | None, str]:
    """What learners get, and what the report calls it."""
    if request.train and request.train != request.text:
        train = read_own(task, request.train, request.encoding, columns=_columns(request, of_text=False))
        return train, readable(Path(name_of(request.train)).resolve().name).strip("<>")
    if request.dataset and not request.train:
        require_labels(sheet := get_datasheet(request.dataset), task)
        return read_split(task, sheet, "train", request.data_dir), f"the train split of {sheet.name}"
    if task.name in NEED_NO_LABELS:
        return inputs, "this text itself"
    if request.train:
        return read_own(task, request.train, request.encoding, columns=_columns(request, of_text=False)), "this text"
    return None, ""


def _rows(task: AnyTask, specs: Sequence[Spec], request: Request, language: Language) -> list[Impl]:
    if specs:
        rows = lineup(BenchmarkSpec(task.name, test="text"), specs, request, language.code)
        cause = f"none of these implementations is for {task.name} in this language ({language})"
    else:
        may_learn = bool(request.train or request.dataset) or task.name in NEED_NO_LABELS
        rows = _one_of_each_library(task.name, language.code, may_learn)
        cause = f"no implementation of {task.name} for this language ({language}) can run"
        cause += "" if may_learn else " without --train or --dataset to learn from"
    if not rows:
        raise InputError(f"Nothing to run: {cause}. See: nlpbench list impls {task.name}")
    return rows


def _one_of_each_library(task: str, lang: str, may_learn: bool) -> list[Impl]:
    """Of each library that is installed, its default or else its first implementation that is made for `task`.

    Every row is compared with every other, so all that there are would be too many to read.
    """
    by_library: dict[str, list[Entry]] = {}
    for entry in entries(task):
        is_left_out = entry.is_floor or entry.is_baseline or entry.learns_slowly or entry.model_files
        if entry.speaks(lang) and (may_learn or not entry.learns) and not is_left_out and not entry.missing():
            by_library.setdefault(entry.name.partition("/")[0], []).append(entry)
    chosen = (
        min(each, key=lambda entry: (not entry.is_default, entry.is_default and entry.learns != may_learn))
        for each in by_library.values()
    )
    return [next(row for row in Spec("*").select(task, lang) if row.entry == entry) for entry in chosen]
