"""A split of a named dataset, or the user's own files, read as one task's examples."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, pairwise
from pathlib import Path
from random import Random
from typing import Any

import msgspec

from harness.data.datasheets import Datasheet
from harness.data.fetch import locate
from harness.errors import InputError, readable
from harness.formats.detect import FORMATS, data_members, detect
from harness.formats.files import TextFile, read_files
from harness.task import Case
from harness.tasks import AnyTask, all_tasks


@dataclass(frozen=True)
class Examples:
    cases: Sequence[Case[Any, Any]]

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
        return hashlib.sha256(self.labelled + msgspec.json.encode(self.documents)).hexdigest()

    def first(self, count: int | None) -> "Examples":
        return Examples(self.cases[:count])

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
        for each in split.files
        for file in read_files(paths[each], split.select, "utf-8")
    ]
    cases = task.read(sheet.format, files)
    limit = split.max_length
    return Examples([case for case in cases if limit is None or len(case.input) <= limit]).first(split.first)


def read_own(task: AnyTask, path: Path, encoding: str | None) -> Examples:
    cases: list[Case[Any, Any]] = []
    for file in read_files(path, partial(data_members, formats=task.formats), encoding):
        format = _format(task, file)
        if not (found := list(task.read(format, [file]))):
            state = "has no examples" if file.text.strip() else "is empty"
            raise file.error(1, f"the file {state}. Expected {FORMATS[format].title}.")
        cases += found
    return Examples(cases)


def tasks_for(path: Path, encoding: str | None) -> list[AnyTask]:
    """The tasks that can be scored on a user's files, going by their format."""
    file = read_files(path, partial(data_members, formats=FORMATS), encoding)[0]
    if not file.text.strip():
        raise file.error(1, "the file is empty.")
    format = detect(file)
    if format is None:
        raise file.error(1, f"cannot tell what this file holds. Name the task: nlpbench run TASK --test {path}")
    return [task for task in all_tasks() if format in task.formats and task.recognises(format, file)]


def _format(task: AnyTask, file: TextFile) -> str:
    format = detect(file) or task.formats[-1]
    if format not in task.formats:
        wanted = " or ".join(FORMATS[name].title for name in task.formats if name in FORMATS)
        raise file.error(1, f"this looks like {FORMATS[format].title}, but {task.name} needs {wanted}.")
    return format
