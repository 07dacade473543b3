"""An adapter's segmentation as character spans of its input, whether it returned spans or strings."""

import operator
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from harness.errors import BadOutput, brief, type_name
from harness.formats.aligning import align
from harness.protocol import Span


def to_spans(text: str, output: Sequence[Any]) -> list[Span]:
    """The strings or (start, end) pairs in `output` as spans of `text`: in order, trimmed, and none of them empty.

    Raises `BadOutput` if they overlap, or are not in `text`.

    >>> to_spans('Say "hi"', ["Say", "``", "hi", "''"])
    [Span(start=0, end=3), Span(start=4, end=5), Span(start=5, end=7), Span(start=7, end=8)]
    """
    if all(isinstance(item, str) for item in output):
        output = align(text, output)
    if _are_in_order(text, output):
        return list(output)
    spans = [span for item in output if (span := _trim(text, _as_span(text, item)))]
    for before, after in pairwise(spans):
        if after.start < before.end:
            raise BadOutput(f"the span {tuple(after)} starts before {tuple(before)} ends")
    return spans


def _are_in_order(text: str, output: Sequence[Any]) -> bool:
    """Whether there is nothing to convert, trim or refuse, which is usual and is quick to see."""
    position, size = 0, len(text)
    for span in output:
        if type(span) is not Span:
            return False
        start, end = span
        if not (type(start) is type(end) is int and position <= start < end <= size):
            return False
        if text[start].isspace() or text[end - 1].isspace():
            return False
        position = end
    return True


def _as_span(text: str, item: Any) -> Span:
    try:
        start, end = map(operator.index, item)
    except (TypeError, ValueError):
        if isinstance(item, str | tuple | list):
            raise BadOutput(f"expected all strings or all (start, end) pairs, found {brief(item)}") from None
        raise BadOutput(f"it returned {type_name(item)} objects. Return strings, or (start, end) pairs") from None
    if not 0 <= start <= end <= len(text):
        raise BadOutput(f"({start}, {end}) is not a span of the input's {len(text)} characters")
    return Span(start, end)


def _trim(text: str, span: Span) -> Span | None:
    piece = span.of(text)
    start = span.end - len(piece.lstrip())
    end = span.start + len(piece.rstrip())
    return Span(start, end) if start < end else None
