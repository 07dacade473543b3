"""Predictions that were made elsewhere, as the outcome of a job."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec

from harness.errors import BadOutput, InputError
from harness.formats.detect import detect
from harness.formats.files import TextFile, read_file
from harness.formats.gold import read_as
from harness.formats.notes import collecting_notes
from harness.formats.tables import is_delimited
from harness.formats.vertical import is_vertical
from harness.runner.job import Dependencies, Outcome
from harness.tasks.capabilities.lines import ReadsPredictions, line_format
from harness.tasks.task import AnyTask, checked


def stored_outcome(
    task: AnyTask, inputs: Sequence[Any], path: Path, encoding: str | None, limit: int | None
) -> Outcome:
    """The predictions for all `inputs` in the user's file at `path`, of which the first `limit` are kept."""
    file = as_predictions(task, read_file(path, encoding), len(inputs))
    return read_predictions(task, inputs, file, limit)


def as_predictions(task: AnyTask, file: TextFile, examples: int) -> TextFile:
    """`file` as a `Treebank` if it has the annotated text of `task` in JSON, in a table or with a token a line.

    Plain lines, one for each of the `examples`, are left as they are.
    """
    if "conllu" not in task.formats or "table" in task.formats or not task.layers or not file.text.strip():
        return file
    has_line_each = sum(bool(line.strip()) for _, line in file.lines()) <= examples
    is_table = detect(file) == "records" or is_delimited(file)
    if not is_table and (detect(file) == "conllu" or has_line_each or not is_vertical(file)):
        return file
    with collecting_notes():
        return read_as(file, task.name, task.formats, task.layers)[1]


def read_predictions(task: AnyTask, inputs: Sequence[Any], file: TextFile, limit: int | None = None) -> Outcome:
    """The outputs of `task` for `inputs` that `file` has: in one of the task's own formats, or else a line each.

    The file must cover all `inputs`, even if only the first `limit` are kept.
    """
    if not file.text.strip():
        raise file.error(1, "the file is empty.")
    lines = [line for _, line in file.lines()]
    while len(lines) > len(inputs) and not lines[-1].strip():
        lines.pop()
    results = None
    if isinstance(task, ReadsPredictions):
        results = task.read_outputs(inputs, file, detect(file), len(lines) == len(inputs))
    if results is None:
        from_line = line_format(task).from_line
        if len(lines) != len(inputs):
            cause = f"found {len(lines):,} lines for {len(inputs):,} examples. Write a line for each, even if blank."
            raise file.error(min(len(lines), len(inputs) + 1), cause)
        results = [checked(task, input, from_line(line)) for input, line in zip(inputs, lines, strict=True)]
    if len(results) != len(inputs):
        raise InputError(f"{file.name}: has {len(results):,} predictions for {len(inputs):,} examples.")
    if all(isinstance(each, BadOutput) for each in results):
        raise file.error(1, f"no prediction fits its example. The first is a bad output: {results[0]}.")
    return as_outcome(results[:limit], file.text.encode())


def as_outcome(results: Sequence[Any], source: bytes | None = None) -> Outcome:
    """`results`, each an output or a `BadOutput`, as the outcome of a job. `source` is what they were read from."""
    outputs = msgspec.json.encode([None if isinstance(each, BadOutput) else each for each in results])
    return Outcome(
        status="ok",
        outputs=outputs,
        failures={
            position: f"bad output: {each}" for position, each in enumerate(results) if isinstance(each, BadOutput)
        },
        dependencies=Dependencies(source=hashlib.sha256(source or outputs).hexdigest()),
    )
