"""A split of a named dataset, or the user's own files, read as one task's examples."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from random import Random
from typing import Any

import msgspec

from harness.data.datasheets import Datasheet
from harness.data.fetch import locate
from harness.errors import InputError, readable
from harness.formats.detect import FORMATS, SETS, data_members, detect, detect_set
from harness.formats.files import TextFile, read_files
from harness.tasks import all_tasks
from harness.tasks.capabilities.reading import read_shared, recognises
from harness.tasks.task import AnyCase, AnyTask

_HELD_OUT = 5


@dataclass(frozen=True)
class Examples:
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
        return list(accumulate(starts, initial=0))

    @cached_property
    def labelled(self) -> bytes:
        """Each input with its gold labels, as JSON."""
        return msgspec.json.encode([(case.input, case.gold) for case in self.cases])

    @cached_property
    def checksum(self) -> str:
        """Of the examples and not of the bytes, so a file's name, encoding and line endings do not matter."""
        shared = b"" if self.shared is None else self.shared_json
        return hashlib.sha256(self.labelled + msgspec.json.encode(self.documents) + shared).hexdigest()

    def first(self, count: int | None) -> "Examples":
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
        """In their original order. With one seed, a larger sample contains every smaller one."""
        random = Random(seed)
        draws = [random.random() for _ in self.cases]  # the one method that Python keeps the same in every version
        chosen = sorted(range(len(draws)), key=draws.__getitem__)[:count]
        return Examples([self.cases[position] for position in sorted(chosen)])


def require_labels(sheet: Datasheet, task: AnyTask) -> None:
    if task.name not in sheet.tasks:
        raise InputError(f"The dataset {sheet.name} has no labels for {task.name}, only for {', '.join(sheet.tasks)}.")


def read_split(task: AnyTask, sheet: Datasheet, name: str, data_dir: Path | None) -> Examples:
    if name not in sheet.splits:
        raise InputError.unknown(f"split of {sheet.name} called", name, sheet.splits)
    split, paths = sheet.splits[name], locate(sheet, data_dir)
    files = [  # named as the datasheet names them, so that reports hold no path of this machine
        TextFile(f"{sheet.folder}/{each}{file.name.removeprefix(readable(paths[each]))}", file.text)
        for each in split.chosen_files(paths)
        for file in read_files(paths[each], split.select, "utf-8")
    ]
    cases = task.read(sheet.format, [split.rows_of(file) for file in files])
    limit = split.max_length
    short = [case for case in cases if limit is None or len(case.input) <= limit]
    return Examples(short, read_shared(task, files)).first(split.first)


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


def read_own(task: AnyTask, path: Path, encoding: str | None, like: Datasheet | None = None) -> Examples:
    """Files in the format of the dataset `like` are read as its own are: with their tags, for one."""
    files = own_files(task, path, encoding)
    if _is_a_set(task):
        if not (together := list(task.read(task.formats[-1], files))):
            raise InputError(f"{path}: has no examples. Expected {FORMATS[task.formats[-1]].title}.")
        return Examples(together, read_shared(task, files))
    cases: list[AnyCase] = []
    for format, same in groupby(files, partial(_format, task)):
        alike = list(same)
        found = list(task.read(like.format if like and like.format == f"{format}-tagged" else format, alike))
        if blank := next((file for file in alike if not found or not file.text.strip()), None):
            state = "has no examples" if blank.text.strip() else "is empty"
            raise blank.error(1, f"the file {state}. Expected {FORMATS[format].title}.")
        cases += found
    return Examples(cases)


def own_files(task: AnyTask, path: Path, encoding: str | None) -> list[TextFile]:
    return read_files(path, partial(data_members, formats=() if _is_a_set(task) else task.formats), encoding)


def tasks_for(path: Path, encoding: str | None) -> list[AnyTask]:
    """The tasks that can be scored on a user's files, going by their format."""
    files = read_files(path, partial(data_members, formats=()), encoding)
    if (format := detect_set(files)) is not None:
        return [task for task in all_tasks() if format in task.formats]
    name = data_members([each.name for each in files], FORMATS)[0] if len(files) > 1 else files[0].name
    file = next(each for each in files if each.name == name)
    if not file.text.strip():
        raise file.error(1, "the file is empty.")
    format = detect(file)
    if format is None:
        raise file.error(1, f"cannot tell what this file holds. Name the task: nlpbench run TASK --test {path}")
    return [task for task in all_tasks() if recognises(task, format, file)]


def _is_a_set(task: AnyTask) -> bool:
    """Whether the task's files make sense only together, as pages do with their texts."""
    return task.formats[-1] in SETS


def _format(task: AnyTask, file: TextFile) -> str:
    format = detect(file) or task.formats[-1]
    if format == "table" and format not in task.formats and task.formats[-1] in ("text", "messages"):
        return task.formats[-1]  # a tab proves little
    if format not in task.formats:
        wanted = " or ".join(FORMATS[name].title for name in task.formats if name in FORMATS)
        raise file.error(1, f"this looks like {FORMATS[format].title}, but {task.name} needs {wanted}.")
    return format
