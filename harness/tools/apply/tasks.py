"""An adapter run over running text, with each piece of its output placed in that text."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from harness.adapters.calling import checked_outputs
from harness.errors import JobError, brief, describe
from harness.formats.passages import Passage, lines, paragraphs, whole
from harness.protocol import Adapter, Span
from harness.tasks.capabilities.applying import AppliesToText, Piece, applicable
from harness.tasks.task import AnyTask


class Applied(NamedTuple):
    passage: Passage
    outputs: list[list[Piece]]
    """One for the passage, or one for each of its words. Offsets are from the start of the whole input."""


class _Unit(NamedTuple):
    passage: Passage
    span: Span
    input: Any


def apply_to(
    task: AnyTask, adapter: Adapter[Any, Any], batches: Iterable[list[str]], name: str
) -> Iterator[list[Applied]]:
    on_text = applicable(task)
    for passages in {"files": whole, "paragraphs": paragraphs}.get(on_text.reads, lines)(batches):
        units = [[_Unit(passage, *each) for each in on_text.inputs_in(passage.text)] for passage in passages]
        outputs = iter(_predict(task, adapter, [unit for each in units for unit in each], name))
        yield [Applied(passage, [next(outputs) for _ in each]) for passage, each in zip(passages, units, strict=True)]


def as_text(task: AppliesToText, applied: Applied) -> str:
    if not task.rewrites:
        return " ".join(map(task.to_text, applied.outputs)) + "\n"
    text, offset = applied.passage.text, applied.passage.offset
    parts: list[str] = []
    position, gaps = 0, []
    for piece in (piece for output in applied.outputs for piece in output):
        gaps.append(text[position : piece.start - offset])
        position = piece.end - offset
        if piece.text:  # where words are gone, one gap stands for them all: none before punctuation that had none
            parts += [gaps[0] if not parts else gaps[-1] or max(gaps) * piece.text[0].isalnum(), piece.text]
            gaps = []
    return "".join(parts) + text[position:] + "\n"


def _predict(task: AnyTask, adapter: Adapter[Any, Any], units: Sequence[_Unit], name: str) -> list[list[Piece]]:
    inputs = [unit.input for unit in units]
    try:
        outputs = checked_outputs(task, adapter, inputs)
    except Exception as error:
        if len(units) == 1:
            passage, span, _ = units[0]
            raise JobError(
                f"{name}:{passage.line}: failed on {brief(span.of(passage.text))}: {describe(error)}"
            ) from error
        middle = len(units) // 2  # to find the input that causes it
        return _predict(task, adapter, units[:middle], name) + _predict(task, adapter, units[middle:], name)
    placed, on_text = [], applicable(task)
    for (passage, span, _), output in zip(units, outputs, strict=True):
        offset, pieces = passage.offset + span.start, on_text.pieces(span.of(passage.text), output)
        placed.append([Piece(text, offset + start, offset + end) for text, start, end in pieces])
    return placed
