"""Sentences with no paragraph or document marks, cut into blocks so that there are examples to resample."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from harness.formats.notes import note

T = TypeVar("T")

FEWEST_TO_CUT = 40
_BLOCKS, _SHORTEST, _LONGEST = 20, 10, 50
_MANY_FILES, _LONG_FILE = 10, 1000


def block_size(sentences: int, files: int) -> int:
    """How many sentences go in a block, for an unmarked file of `sentences` that is one of `files`.

    Each cut gives a boundary away, so a short file stays whole, as do files that are many enough to resample.

    >>> block_size(30, 1), block_size(456, 1), block_size(456, 12), block_size(50_000, 12)
    (30, 22, 456, 50)
    """
    if sentences < (FEWEST_TO_CUT if files < _MANY_FILES else _LONG_FILE):
        return sentences
    return min(max(sentences // _BLOCKS, _SHORTEST), _LONGEST)


def in_blocks(sentences: list[T], name: str, files: int) -> list[list[T]]:
    """The `sentences` of the unmarked file `name`, which is one of `files`, in even blocks. A cut is announced."""
    count = len(sentences) // block_size(len(sentences), files)
    if count > 1:
        note(
            "%s has no paragraphs to go by, so it is cut into %d blocks of sentences, which the interval is over. "
            "An implementation that is run on them is given %d of the %d sentence boundaries (%.1f%%).",
            *(name, count, count - 1, len(sentences) - 1, 100 * (count - 1) / (len(sentences) - 1)),
        )
    return [sentences[start:end] for start, end in pairwise(len(sentences) * at // count for at in range(count + 1))]


def as_paragraphs(marked: Sequence[list[T]], name: str, files: int) -> Sequence[list[T]]:
    """The paragraphs to split, given those that are `marked` in the file `name`, which is one of `files`."""
    sentences = [sentence for paragraph in marked for sentence in paragraph]
    inside = len(sentences) - len(marked)
    if len(marked) > 1 and not inside:
        note("Every paragraph of %s is one sentence, which leaves no boundary to find, so they are joined.", name)
    elif len(marked) != 1:
        if 10 * inside < len(marked):
            cause = "Most paragraphs of %s are one sentence: %d sentences leave only %d boundaries to find."
            note(cause, name, len(sentences), inside)
        return marked
    return in_blocks(sentences, name, files)
