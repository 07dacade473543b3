"""The capability of running on a user's own text, which `nlpbench apply` needs."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Literal, NamedTuple, Protocol, runtime_checkable

from harness.errors import InputError
from harness.protocol import Span
from harness.tasks.task import AnyTask


class Piece(NamedTuple):
    """Part of an output, and the characters of the user's text that it stands for."""

    text: str
    start: int
    end: int


@runtime_checkable
class AppliesToText(Protocol):
    """The task can find its inputs in running text, and place its outputs there."""

    reads: ClassVar[Literal["files", "paragraphs", "lines", "words"]] = "lines"
    """What one input is."""
    rewrites: ClassVar[bool] = False
    """Its text output is the input with each piece put in its place."""

    def inputs_in(self, passage: str) -> list[tuple[Span, Any]]:
        """The inputs in a line, a paragraph or a file, each with its span in that `passage`."""
        if self.reads == "words":
            return [(Span(*word.span()), self.from_text(word[0])) for word in re.finditer(r"\S+", passage)]
        return [(Span(0, len(passage)), self.from_text(passage))] if passage.strip() else []

    def from_text(self, text: str) -> Any:
        """The input that `text` stands for. By default, the text itself."""
        return text

    @abstractmethod
    def pieces(self, text: str, output: Any) -> list[Piece]:
        """The `output` for `from_text(text)`, with each part placed in `text`."""

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """One output's `pieces` as `apply` prints them. By default, with spaces between them."""
        return " ".join(piece.text for piece in pieces)


def applicable(task: AnyTask) -> AppliesToText:
    """The task itself. Raises `InputError` without `AppliesToText`."""
    if not isinstance(task, AppliesToText):
        raise InputError(f"The task {task.name} can be scored, but not applied to running text.")
    return task


def pieces_of(text: str, spans: Iterable[Span]) -> list[Piece]:
    """A piece for each of `spans`, with the part of `text` that it covers."""
    return [Piece(text[start:end], start, end) for start, end in spans]
