"""What every task must say: how gold files become examples, what a valid output is, and what to count.

All that a task may do besides is in `capabilities`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar, get_args

from harness.errors import BadOutput, brief
from harness.formats.files import TextFile
from harness.metrics.metric import Metric

In = TypeVar("In")
Gold = TypeVar("Gold")
Out = TypeVar("Out")

Counts = tuple[float, ...]


@dataclass(frozen=True)
class Case(Generic[In, Gold]):
    """An input, its gold labels, and the file and line that they come from. Adapters never see a test case's labels."""

    input: In
    gold: Gold
    file: str
    line: int
    starts_document: bool = False

    @property
    def where(self) -> str:
        """Its place, as `file:line`."""
        return f"{self.file}:{self.line}"


class Task(ABC, Generic[In, Gold, Out]):
    """One stage of text processing, with the types of its input, its gold labels and its output.

    All three must be types that msgspec can store as JSON.
    """

    name: ClassVar[str]
    """The same as its module's."""
    summary: ClassVar[str]
    stage: ClassVar[int] = 1000
    """Tasks are listed in this order."""
    corrections: ClassVar[tuple[str, ...]] = ()
    """A sentence for each time that the same files and outputs came to give other figures, saying why. Never cut."""
    formats: ClassVar[tuple[str, ...]]
    """What `read` accepts, by the names in `formats.detect`. A file of no clear format is read as the last one."""
    layers: ClassVar[tuple[str, ...]] = ()
    """Which of `sentences`, `tokens` and `lemmas` a table or JSON must have, to be read in place of CoNLL-U."""
    unit: ClassVar[str]
    """What `size` counts, in the plural."""
    counts: ClassVar[Any]
    """The named tuple that `count` returns."""
    metrics: ClassVar[tuple[Metric, ...]]
    """The headline first, then the one that the terminal shows beside it."""
    warm_up: Sequence[In]
    """Inputs of no dataset, to set off lazy imports and compilation before the clock starts."""

    input_type: ClassVar[Any]
    gold_type: ClassVar[Any]
    output_type: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        """Take the three types from `Task[In, Gold, Out]`, so that a task states them once."""
        super().__init_subclass__()
        if bases := cls.__dict__.get("__orig_bases__"):
            cls.input_type, cls.gold_type, cls.output_type = get_args(bases[0])

    @property
    def version(self) -> int:
        """The version of its metrics, which each correction raises."""
        return 1 + len(self.corrections)

    @abstractmethod
    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[In, Gold]]:
        """The examples in gold `files`, which are all in `format`. Raises `InputError`, with a file and a line."""

    @abstractmethod
    def size(self, case: Case[In, Gold]) -> int:
        """How many of `unit` the example is, for throughput. No output can change it."""

    @abstractmethod
    def check(self, input: In, output: object) -> Out:
        """An adapter's `output` for `input`, in the one form that is scored and stored. Raises `BadOutput`."""

    @abstractmethod
    def count(self, case: Case[In, Gold], output: Out | None) -> Counts:
        """What one example adds to the metrics. An `output` of None is a failure, and must count against the score."""


AnyTask = Task[Any, Any, Any]
AnyCase = Case[Any, Any]


def checked(task: Task[In, Any, Out], input: In, output: object) -> Out | BadOutput:
    """What `task.check` returns or, in place of raising it, its error."""
    try:
        return task.check(input, output)
    except BadOutput as error:
        return error


def as_list(output: object, expected: str) -> list[Any]:
    """The items of an output. Raises `BadOutput`, which names the `expected` items, if it has no order or is text."""
    if isinstance(output, str | bytes | Mapping | set) or not isinstance(output, Iterable):
        raise BadOutput(f"expected a list of {expected}, found {brief(output)}")
    return list(output)
