"""A task's outputs as text or as JSON Lines. A line or paragraph that was read in parts is written as one."""

from collections.abc import Iterable, Iterator

import msgspec

from harness.characters import is_word_like
from harness.formats.passages import Cut
from harness.tasks.capabilities.applying import AppliesToText
from harness.tools.apply.tasks import Applied


def as_text(task: AppliesToText, batches: Iterable[list[Applied]]) -> Iterator[str]:
    """The text for each of `batches`, with a line ending after each line or paragraph of the input."""
    gap = ""
    for batch in batches:
        parts = []
        for applied in batch:
            cut = applied.passage.cut
            text = _rewritten(applied) if task.rewrites else " ".join(map(task.to_text, applied.outputs))
            text = text.removesuffix("\n") if cut is Cut.BETWEEN_WORDS else text
            if text:
                parts += [gap, text]
                is_apart = task.reads != "paragraphs" or applied.passage.text[-1].isspace()
                gap = " " if is_apart and not task.rewrites and not text.endswith("\n") else ""
            if not cut:
                parts.append("\n")
                gap = ""
        yield "".join(parts)


def as_json(_: AppliesToText, batches: Iterable[list[Applied]]) -> Iterator[str]:
    """The JSON for each of `batches`: a record for each line or paragraph of the input, with its pieces."""
    is_open = has_pieces = False
    for batch in batches:
        parts = []
        for (_text, line, _offset, cut), outputs in batch:
            if not is_open:
                parts.append(f'{{"line":{line},"pieces":[')
                has_pieces = False
            if pieces := [piece._asdict() for output in outputs for piece in output]:
                parts += ["," * has_pieces, msgspec.json.encode(pieces).decode()[1:-1]]
                has_pieces = True
            is_open = cut is not None
            parts.append("" if is_open else "]}\n")
        yield "".join(parts)


def _rewritten(applied: Applied) -> str:
    """The passage with each piece in its place."""
    text, offset = applied.passage.text, applied.passage.offset
    parts: list[str] = []
    position, gaps = 0, []
    for piece in (piece for output in applied.outputs for piece in output):
        gaps.append(text[position : piece.start - offset])
        position = piece.end - offset
        if piece.text:  # where words are gone, one gap stands for them all: none before punctuation that had none
            parts += [gaps[0] if not parts else gaps[-1] or max(gaps) * is_word_like(piece.text[0]), piece.text]
            gaps = []
    return "".join(parts) + text[position:]


WRITERS = {"text": as_text, "jsonl": as_json}
