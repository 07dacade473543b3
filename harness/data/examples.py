"""A split of a named dataset, or the user's own files, read as one task's examples."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate, groupby, islice, pairwise
from pathlib import Path
from random import Random
from typing import Any

import msgspec

from harness.data.datasheets import Datasheet, Split
from harness.data.fetch import locate
from harness.errors import InputError, readable
from harness.formats.detect import FORMATS, SETS, data_members, detect, detect_set
from harness.formats.files import TextFile, read_files
from harness.formats.gold import annotated_layers, read_as
from harness.formats.languages import Language, infer_language
from harness.formats.notes import collecting_notes
from harness.formats.offsets import read_offset_documents
from harness.formats.raw_text import raw_format
from harness.tasks import all_tasks
from harness.tasks.capabilities.lines import ReadsPredictions
from harness.tasks.capabilities.reading import ReadsAnyText, read_shared, recognises
from harness.tasks.task import AnyCase, AnyTask

Source = Path | TextFile
"""The user's own data: a path, or what they passed from Python."""

_HELD_OUT = 5
_LANGUAGE_SAMPLE = 200


@dataclass(frozen=True)
class Examples:
    """A task's examples in order, with any data that they share."""

    cases: Sequence[AnyCase]
    shared: Any = None
    """What all the examples rest on, such as a collection of documents."""

    @cached_property
    def shared_json(self) -> bytes:
        """`shared`, as a job carries it."""
        return msgspec.json.encode(self.shared)

    @cached_property
    def documents(self) -> list[int]:
        """The number of the document that each example is in."""
        starts = (case.starts_document or case.file != before.file for before, case in pairwise(self.cases))
        return list(accumulate(starts, initial=0))[: len(self.cases)]

    @cached_property
    def labelled(self) -> bytes:
        """Each input with its gold labels, as JSON."""
        return msgspec.json.encode([(case.input, case.gold) for case in self.cases])

    @cached_property
    def checksum(self) -> str:
        """A checksum of the examples and not of the bytes, so a file's name, encoding and layout do not matter."""
        shared = b"" if self.shared is None else self.shared_json
        return hashlib.sha256(self.labelled + msgspec.json.encode(self.documents) + shared).hexdigest()

    def first(self, count: int | None) -> "Examples":
        """The first `count` examples; all of them if it is None."""
        return Examples(self.cases[:count], self.shared)

    def hold_out(self) -> tuple["Examples", "Examples"]:
        """Every fifth document to test on, and the rest to learn from. With few documents, every fifth example."""
        units = self.documents if self.documents[-1] >= 2 * _HELD_OUT else range(len(self.cases))
        held: list[AnyCase] = []
        rest: list[AnyCase] = []
        for case, unit in zip(self.cases, units, strict=True):
            (held if unit % _HELD_OUT == _HELD_OUT - 1 else rest).append(case)
        return Examples(held, self.shared), Examples(rest, self.shared)

    def sample(self, count: int, seed: int) -> "Examples":
        """`count` random examples in their order. With one `seed`, a larger sample contains every smaller one."""
        random = Random(seed)
        draws = [random.random() for _ in self.cases]  # the one method that Python keeps the same in every version
        chosen = sorted(range(len(draws)), key=draws.__getitem__)[:count]
        return Examples([self.cases[position] for position in sorted(chosen)])


def require_labels(sheet: Datasheet, task: AnyTask) -> None:
    """Raise `InputError` unless the dataset of `sheet` has labels for `task`."""
    if isinstance(task, ReadsAnyText) and (sheet.format == "conllu" or "subwords" in sheet.tasks):
        return
    if task.name not in labelled_tasks(sheet):
        raise InputError(f"The dataset {sheet.name} has no labels for {task.name}, only for {', '.join(sheet.tasks)}.")


def labelled_tasks(sheet: Datasheet) -> list[str]:
    """The tasks that the dataset of `sheet` has labels for. Raises `InputError` for a word list, which has none."""
    if not sheet.tasks:
        raise InputError(f"{sheet.name} is a word list with no labels. Use it as an option: lexicon={sheet.name}")
    return sheet.tasks


def read_split(task: AnyTask, sheet: Datasheet, name: str, data_dir: Path | None) -> Examples:
    """The examples of `task` in the split `name` of `sheet`. Its files are looked for in `data_dir`, or fetched."""
    split, paths = _split(sheet, name), locate(sheet, data_dir)
    files = [file for each in split.chosen_files(paths, task.name) for file in _read(sheet, split, each, paths[each])]
    cases = _cases(task, sheet, split, files)
    return Examples([cases[position] for position in _kept(split, cases)], read_shared(task, files))


def read_outputs(task: AnyTask, sheet: Datasheet, split_name: str, name: str, data_dir: Path | None) -> list[Any]:
    """The stored predictions called `name`: one for each example that `read_split` gives for the same arguments.

    Each has passed the task's `check`, or is the `BadOutput` that says why it does not fit its example.
    """
    split, paths = _split(sheet, split_name), locate(sheet, data_dir)
    if name not in split.outputs:
        raise InputError.unknown(f"stored output of {sheet.name} called", name, split.outputs)
    cases: list[AnyCase] = []
    outputs: list[Any] = []
    for gold in split.chosen_files(paths, task.name):
        labelled = _cases(task, sheet, split, _read(sheet, split, gold, paths[gold]))
        predicted = split.outputs[name].files[gold]
        [file] = _read(sheet, split, predicted, paths[predicted])
        inputs = [case.input for case in labelled]
        found = task.read_outputs(inputs, file, detect(file), False) if isinstance(task, ReadsPredictions) else None
        if found is None or len(found) != len(inputs):
            raise file.error(1, f"expected a prediction of {task.name} for each of {len(inputs):,} examples.")
        cases += labelled
        outputs += found
    return [outputs[position] for position in _kept(split, cases)]


def _split(sheet: Datasheet, name: str) -> Split:
    if name not in sheet.splits:
        raise InputError.unknown(f"split of {sheet.name} called", name, sheet.splits)
    return sheet.splits[name]


def _read(sheet: Datasheet, split: Split, name: str, path: Path) -> list[TextFile]:
    """What the dataset's file `name` holds, named as the datasheet names it, so that reports hold no local path."""
    return [
        TextFile(f"{sheet.folder}/{name}{file.name.removeprefix(readable(path))}", file.text)
        for file in read_files(path, split.select, None if sheet.location else "utf-8")
    ]


def _cases(task: AnyTask, sheet: Datasheet, split: Split, files: Sequence[TextFile]) -> list[AnyCase]:
    if sheet.format != "sentence-offsets":
        return list(task.read(sheet.format, [split.rows_of(file) for file in files]))
    chosen = [each[key] for each in map(read_offset_documents, files) for key in split.select(list(each))]
    return list(task.read("conllu", chosen))


def _kept(split: Split, cases: Sequence[AnyCase]) -> list[int]:
    """The positions of those `cases` that the limits of `split` leave."""
    short = [at for at, case in enumerate(cases) if split.max_length is None or len(case.input) <= split.max_length]
    by_file = groupby(short, lambda at: cases[at].file)
    return [at for _, same in by_file for at in islice(same, split.first_of_each_file)][: split.first]


def read_test_and_train(
    task: AnyTask, sheet: Datasheet, split: str, data_dir: Path | None, with_train: bool = True
) -> tuple[Examples, Examples | None]:
    """The examples of `split` to score, and those that a learner may then see, if there are any and `with_train`.

    Where a dataset has a train split but no `dev`, that is a held-out part of train, which learners then do not get.
    """
    if split == "dev" and sheet.holds_out_dev:
        return read_split(task, sheet, "train", data_dir).hold_out()
    test = read_split(task, sheet, split, data_dir)
    return test, read_split(task, sheet, "train", data_dir) if with_train and "train" in sheet.splits else None


def read_own(
    task: AnyTask,
    path: Source,
    encoding: str | None,
    like: Datasheet | None = None,
    columns: Mapping[str, str] | None = None,
) -> Examples:
    """The examples of `task` at `path`, which is in `encoding` if that is known. `columns` is what `--columns` says.

    Files in the format of the dataset `like` are read as its own are: with their tags, for one.
    """
    files = [replace(file, columns=columns or {}) for file in own_files(task, path, encoding)]
    if _is_a_set(task):
        if columns:
            raise InputError(f"--columns does not apply to {task.name}, whose files name their columns themselves.")
        if not (together := list(task.read(task.formats[-1], files))):
            raise InputError(f"{name_of(path)}: has no examples. Expected {FORMATS[task.formats[-1]].title}.")
        return Examples(together, read_shared(task, files))
    cases: list[AnyCase] = []
    converted = (_in_its_format(task, file) for file in files)
    for format, same in groupby(converted, lambda each: each[0]):
        alike = [file for _, file in same]
        found = list(task.read(like.format if like and like.format == f"{format}-tagged" else format, alike))
        if blank := next((file for file in alike if not found or not file.text.strip()), None):
            state = "has no examples" if blank.text.strip() else "is empty"
            raise blank.error(1, f"the file {state}. Expected {FORMATS[format].title}.")
        cases += found
    return Examples(cases)


def _in_its_format(task: AnyTask, file: TextFile) -> tuple[str, TextFile]:
    if isinstance(task, ReadsAnyText):
        return raw_format(file), file
    return read_as(file, task.name, task.formats, task.layers)


def name_of(source: Source) -> str:
    """What messages call `source`."""
    return source.name if isinstance(source, TextFile) else str(source)


def own_files(task: AnyTask, path: Source, encoding: str | None) -> list[TextFile]:
    """The files at `path` that may hold examples of `task`, decoded by `encoding` if that is known."""
    takes_all = _is_a_set(task) or isinstance(task, ReadsAnyText)
    return _files(path, () if takes_all else (*task.formats, "records", "vertical"), encoding)


def _files(source: Source, formats: Sequence[str], encoding: str | None) -> list[TextFile]:
    if isinstance(source, TextFile):
        return [source]
    return read_files(source, partial(data_members, formats=formats), encoding)


def language_of(task: AnyTask, examples: Examples, source: Source) -> Language:
    """The language of the `examples` of `task`, going by the name of their `source` and by their script."""
    spread = examples.cases[:: max(1, len(examples.cases) // _LANGUAGE_SAMPLE)]
    texts = (_text_in(case.gold if "pages" in task.formats else case.input)[:500] for case in spread)
    names = [str(source.absolute()), examples.cases[0].file] if isinstance(source, Path) else []
    return infer_language(names, " ".join(texts))


def _text_in(value: object) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(_text_in, getattr(value, "forms", value)))  # the words, and not their tags
    return value if isinstance(value, str) else ""


def tasks_for(path: Source, encoding: str | None, columns: Mapping[str, str] | None = None) -> list[AnyTask]:
    """The tasks that can be scored on the user's files at `path`. `encoding` and `columns` are as in `read_own`."""
    files = _files(path, (), encoding)
    if (format := detect_set(files)) is not None:
        return [task for task in all_tasks() if format in task.formats]
    name = data_members([each.name for each in files], FORMATS)[0] if len(files) > 1 else files[0].name
    file = replace(next(each for each in files if each.name == name), columns=columns or {})
    if not file.text.strip():
        raise file.error(1, "the file is empty.")
    format = detect(file)
    if (layers := annotated_layers(file)) & {"tokens", "sentences", "tree"}:
        tasks = [task for task in all_tasks() if _can_use(task, layers, file)]
    else:
        format = "table" if format == "records" and not layers else format
        tasks = [task for task in all_tasks() if format and not layers and recognises(task, format, file)]
    if not tasks:
        cause = f"cannot tell what this file holds. Name the task: nlpbench run TASK --test {name_of(path)}"
        raise file.error(1, cause)
    return tasks


def _can_use(task: AnyTask, layers: set[str], file: TextFile) -> bool:
    if isinstance(task, ReadsAnyText):
        return False
    if "trees" in task.formats or "conllu" not in task.formats:
        return "trees" in task.formats and "tree" in layers
    if not layers.issuperset(task.layers or ["tokens"]):
        return False
    try:
        with collecting_notes():
            format, converted = read_as(file, task.name, task.formats, task.layers)
    except InputError:
        return "text" in task.formats  # so that reading it names the fault
    return format == "conllu" and recognises(task, format, converted)


def _is_a_set(task: AnyTask) -> bool:
    """Whether the task's files make sense only together, as pages do with their texts."""
    return task.formats[-1] in SETS
