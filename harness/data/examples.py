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
from harness.formats.detect import FORMATS, data_members, detect, detect_set
from harness.formats.files import TextFile, read_files
from harness.task import Case
from harness.tasks import AnyTask, all_tasks


@dataclass(frozen=True)
class Examples:
    cases: Sequence[Case[Any, Any]]
    background: Any = None

    @cached_property
    def shared(self) -> bytes:
        return msgspec.json.encode(self.background)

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
        shared = b"" if self.background is None else self.shared
        return hashlib.sha256(self.labelled + msgspec.json.encode(self.documents) + shared).hexdigest()

    def first(self, count: int | None) -> "Examples":
        return Examples(self.cases[:count], self.background)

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
    return Examples(short, task.background_in(sheet.format, files)).first(split.first)


def read_own(task: AnyTask, path: Path, encoding: str | None, like: Datasheet | None = None) -> Examples:
    """Files in the format of the dataset `like` are read as its own are: with their tags, for one."""
    files = own_files(task, path, encoding)
    if task.reads_together:
        if not (together := list(task.read(task.formats[-1], files))):
            raise InputError(f"{path}: has no examples. Expected {FORMATS[task.formats[-1]].title}.")
        return Examples(together, task.background_in(task.formats[-1], files))
    cases: list[Case[Any, Any]] = []
    for format, same in groupby(files, partial(_format, task)):
        alike = list(same)
        found = list(task.read(like.format if like and like.format == f"{format}-tagged" else format, alike))
        if blank := next((file for file in alike if not found or not file.text.strip()), None):
            state = "has no examples" if blank.text.strip() else "is empty"
            raise blank.error(1, f"the file {state}. Expected {FORMATS[format].title}.")
        cases += found
    return Examples(cases)


def own_files(task: AnyTask, path: Path, encoding: str | None) -> list[TextFile]:
    return read_files(path, partial(data_members, formats=() if task.reads_together else task.formats), encoding)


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
    return [task for task in all_tasks() if format in task.formats and task.recognises(format, file)]


def _format(task: AnyTask, file: TextFile) -> str:
    format = detect(file) or task.formats[-1]
    if format == "table" and format not in task.formats and task.formats[-1] in ("text", "messages"):
        return task.formats[-1]  # a tab proves little
    if format not in task.formats:
        wanted = " or ".join(FORMATS[name].title for name in task.formats if name in FORMATS)
        raise file.error(1, f"this looks like {FORMATS[format].title}, but {task.name} needs {wanted}.")
    return format
