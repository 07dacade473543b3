"""Capabilities for outputs that arrive as text: from a program, or in a file of predictions."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.tasks.task import AnyTask


@runtime_checkable
class HasLineFormat(Protocol):
    """An input and an output can each be written on one line. `score` and `cmd:` programs need this."""

    def to_line(self, input: Any, /) -> str:
        """An input as a program reads it. By default a string is itself, and words have spaces between them."""
        return input if isinstance(input, str) else " ".join(input)

    def from_line(self, line: str) -> object:
        """A line as the output that an adapter would return. By default, its words."""
        return line.split()


@runtime_checkable
class ReadsPredictions(Protocol):
    """Predictions may also come in a format of the task's own, such as CoNLL-U."""

    @abstractmethod
    def read_outputs(
        self, inputs: Sequence[Any], file: TextFile, format: str | None, one_line_each: bool
    ) -> Sequence[Any] | None:
        """A checked output or a `BadOutput` for each of `inputs`; or None, to read `file` as a line for each.

        `format` is what the file looks like, and `one_line_each` says that it has as many lines as there are inputs.
        """


def line_format(task: AnyTask) -> HasLineFormat:
    """The task itself. Raises `InputError` without `HasLineFormat`."""
    if not isinstance(task, HasLineFormat):
        raise InputError(f"The task {task.name} has no text format for outputs, so it runs only Python code.")
    return task
