"""An adapter's segmentation as character spans of its input, whether it returned spans or strings."""

import html
import operator
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

from harness.errors import BadOutput, brief
from harness.protocol import Span

_DOUBLE_QUOTES = ('"', "''", "``", "“", "”", "„", "«", "»")
_REWRITTEN = {
    "``": _DOUBLE_QUOTES,
    "''": _DOUBLE_QUOTES,
    '"': _DOUBLE_QUOTES,
    "`": ("'", "‘"),
    "-LRB-": ("(",),
    "-RRB-": (")",),
    "-LSB-": ("[",),
    "-RSB-": ("]",),
    "-LCB-": ("{",),
    "-RCB-": ("}",),
}
"""What Treebank-style tokenisers write, and what it may stand for in the input."""


def to_spans(text: str, output: Sequence[Any]) -> list[Span]:
    """Ordered, disjoint spans, trimmed of white space, without empty ones.

    >>> to_spans('Say "hi"', ["Say", "``", "hi", "''"])
    [Span(start=0, end=3), Span(start=4, end=5), Span(start=5, end=7), Span(start=7, end=8)]
    """
    if all(isinstance(item, str) for item in output):
        return _align(text, output)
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
        raise BadOutput(f"expected all strings or all (start, end) pairs, found {brief(item)}") from None
    if not 0 <= start <= end <= len(text):
        raise BadOutput(f"({start}, {end}) is not a span of the input's {len(text)} characters")
    return Span(start, end)


def _trim(text: str, span: Span) -> Span | None:
    piece = span.of(text)
    start = span.end - len(piece.lstrip())
    end = span.start + len(piece.rstrip())
    return Span(start, end) if start < end else None


def _align(text: str, strings: Sequence[str]) -> list[Span]:
    """White space is ignored on both sides, since tokenisers drop it and splitters rewrite it."""
    offsets = [offset for offset, character in enumerate(text) if not character.isspace()]
    squeezed = "".join(text.split())
    pieces = [piece for string in strings if (piece := "".join(string.split()))]
    if "".join(pieces) == squeezed:
        found = list(pairwise(accumulate(map(len, pieces), initial=0)))
    else:
        found = list(_search(squeezed, pieces))
    return [Span(offsets[start], offsets[end - 1] + 1) for start, end in found]


def _search(text: str, pieces: list[str]) -> Iterator[tuple[int, int]]:
    """Find each piece after the one before it. Text may be left out, and a piece may have been rewritten."""
    position = 0
    for piece in pieces:
        if text.startswith(piece, position):
            start, position = position, position + len(piece)
        else:
            forms = dict.fromkeys([piece, *_REWRITTEN.get(piece, ()), html.unescape(piece), html.escape(piece)])
            match = re.compile("|".join(map(re.escape, forms)), re.IGNORECASE).search(text, position)
            if match is None:
                raise BadOutput(f"{brief(piece)} is not in the rest of the input, {brief(text[position:])}")
            start, position = match.span()
        yield start, position
