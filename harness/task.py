"""What a task is: how gold files become examples, what a valid output is, and what to count."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Self, TypeVar

from harness.errors import BadOutput, brief
from harness.formats.files import TextFile
from harness.metrics.metric import Metric
from harness.mistakes.marking import Atom, Exhibit, Mistake
from harness.protocol import Adapter, Example, Span

In = TypeVar("In")
Gold = TypeVar("Gold")
Out = TypeVar("Out")

Counts = tuple[float, ...]


@dataclass(frozen=True)
class Case(Generic[In, Gold]):
    """An input with its gold labels, which adapters never see for test data."""

    input: In
    gold: Gold
    file: str
    line: int
    starts_document: bool = False

    @property
    def where(self) -> str:
        return f"{self.file}:{self.line}"


class Piece(NamedTuple):
    """Part of an output, and the characters of the user's text that it stands for."""

    text: str
    start: int
    end: int


class Task(ABC, Generic[In, Gold, Out]):
    """One stage of a pipeline. `In`, `Gold` and `Out` must be types that msgspec can store as JSON."""

    name: ClassVar[str]
    stage: ClassVar[int]
    """Tasks are listed in this order."""
    summary: ClassVar[str]
    version: ClassVar[int] = 1
    """Raised whenever the same outputs would get other figures."""
    formats: ClassVar[tuple[str, ...]]
    """What `read` accepts. A file of no clear format is read as the last one."""
    reads_together: ClassVar[bool] = False
    """A user's files make sense only as a set, so `read` gets them all at once."""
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

    @abstractmethod
    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[In, Gold]]:
        """The examples in gold files."""

    @abstractmethod
    def size(self, case: Case[In, Gold]) -> int:
        """How much work an example is, for throughput. No output can change it."""

    @abstractmethod
    def check(self, input: In, output: object) -> Out:
        """An adapter's output in the one form that is scored and stored. Raises `BadOutput`."""

    @abstractmethod
    def count(self, case: Case[In, Gold], output: Out | None) -> Counts:
        """What one example adds to the metrics. None is a failure, which must count against the score."""

    def count_all(self, cases: Sequence[Case[In, Gold]], outputs: Sequence[Out | None]) -> list[Counts]:
        """Override this where an example's counts depend on the outputs for other examples."""
        return [self.count(case, output) for case, output in zip(cases, outputs, strict=True)]

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether a file in one of `formats` is meant for this task, when the user names none."""
        return True

    def target(self, gold: Gold) -> object:
        """The gold labels as a learner gets them."""
        return gold

    def present(self, input: In) -> object:
        """An input as an adapter gets it."""
        return input

    def example(self, input: In, gold: Gold) -> Example[Any, Any]:
        return Example(self.present(input), self.target(gold))

    def metrics_for(self, cases: Sequence[Case[In, Gold]]) -> Sequence[Metric]:
        """Those of `metrics` that this kind of gold data allows, headline first."""
        return self.metrics

    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        """Why these figures, by implementation and then by metric, may not be a like-for-like comparison."""
        return []

    def breakdowns(self, cases: Sequence[Case[In, Gold]], outputs: Sequence[Out | None]) -> dict[str, dict[str, float]]:
        """For the report: by title, a figure for each kind of example."""
        return {}

    def exhibits(self, cases: Sequence[Case[In, Gold]], outputs: Sequence[Out | None]) -> list[Exhibit]:
        """For the report: a few outputs to draw beside their gold labels."""
        return []

    def attempt(self, input: In, output: object) -> Out | BadOutput:
        try:
            return self.check(input, output)
        except BadOutput as error:
            return error

    # The background: what all the examples share, such as a collection of documents. It is stored as JSON.

    def background_in(self, format: str, files: Sequence[TextFile]) -> Any:
        return None

    def background_from(self, train: Sequence[Case[In, Gold]]) -> Any:
        return None

    def against(self, background: Any) -> Self:
        """This task, knowing its background."""
        return self

    def introduce(self, adapter: Adapter[Any, Any]) -> None:
        """Give an adapter the background, before any `fit`."""

    def audit(self, adapter: Adapter[Any, Any], inputs: Sequence[In]) -> dict[str, float]:
        """Untimed checks of the model itself. Raises `BadOutput` if its figures would mislead."""
        return {}

    # How a miss is shown.

    @abstractmethod
    def ideal(self, case: Case[In, Gold]) -> Out | None:
        """The gold labels as an output, if there is such a thing."""

    @abstractmethod
    def mistakes(self, case: Case[In, Gold], output: Out) -> list[Mistake]:
        """What keeps an output from the best score. Of two outputs, the one with more of these is the worse."""

    def mistakes_among(
        self, cases: Sequence[Case[In, Gold]], outputs: Sequence[Out | None]
    ) -> list[list[Mistake]] | None:
        """Every example's mistakes, where they depend on the outputs for other examples."""
        return None

    @abstractmethod
    def atoms(self, case: Case[In, Gold], output: Out) -> list[Atom]:
        """An output as it is shown."""

    def band(self, case: Case[In, Gold]) -> str | None:
        """A second way to group mistakes, by their example."""
        return None

    # Programs and files, which deal in lines.

    def to_line(self, input: In) -> str:
        return input if isinstance(input, str) else " ".join(input)  # type: ignore[arg-type]

    def from_line(self, line: str) -> object:
        """An output, as an adapter would return it."""
        return line.split()

    def read_outputs(
        self, inputs: Sequence[In], file: TextFile, format: str | None, one_line_each: bool
    ) -> Sequence[Out | BadOutput] | None:
        """The checked outputs in a file, unless it is to be read as a line for each example."""
        return None

    # Running text, for `apply`.

    reads: ClassVar[Literal["files", "paragraphs", "lines", "words"]] = "lines"
    """What one input is."""
    rewrites: ClassVar[bool] = False
    """Its text output is the input with each piece put in its place."""

    def inputs_in(self, passage: str) -> list[tuple[Span, In]]:
        if self.reads == "words":
            return [(Span(*word.span()), self.from_text(word[0])) for word in re.finditer(r"\S+", passage)]
        return [(Span(0, len(passage)), self.from_text(passage))] if passage.strip() else []

    def from_text(self, text: str) -> In:
        return text  # type: ignore[return-value]

    @abstractmethod
    def pieces(self, text: str, output: Out) -> list[Piece]:
        """The output for `from_text(text)`, placed in `text`."""

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """As `from_line` reads it."""
        return " ".join(piece.text for piece in pieces)


def pieces_of(text: str, spans: Iterable[Span]) -> list[Piece]:
    return [Piece(text[start:end], start, end) for start, end in spans]


def as_list(output: object, expected: str) -> list[Any]:
    if isinstance(output, str | bytes | Mapping | set) or not isinstance(output, Iterable):
        raise BadOutput(f"expected a list of {expected}, found {brief(output)}")
    return list(output)
