"""Running text, cut into what a task takes at once: lines, paragraphs between blank lines, or all of it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_LONG_PARAGRAPH = 100_000
_ENDS_SENTENCE = re.compile(r"""[.?!。？！]["'”’)]*\s*$""")


class Passage(NamedTuple):
    text: str
    line: int
    offset: int
    """In characters from the start of the input, counting each line ending as one."""


def lines(batches: Iterable[list[str]]) -> Iterator[list[Passage]]:
    number, offset = 1, 0
    for batch in batches:
        passages = []
        for text in batch:
            passages.append(Passage(text, number, offset))
            number, offset = number + 1, offset + len(text) + 1
        yield passages


def paragraphs(batches: Iterable[list[str]]) -> Iterator[list[Passage]]:
    """So that memory stays bounded, a very long one is cut at a line's end: after a full stop, if one comes soon."""
    open_lines: list[Passage] = []
    for batch in lines(batches):
        closed = []
        for line in batch:
            is_blank = not line.text.strip()
            if not is_blank:
                open_lines.append(line)
            if open_lines and (is_blank or _is_long_enough(open_lines[0], line)):
                closed.append(_join(open_lines))
                open_lines = []
        yield closed
    if open_lines:
        yield [_join(open_lines)]


def whole(batches: Iterable[list[str]]) -> Iterator[list[Passage]]:
    yield [Passage("\n".join(line for batch in batches for line in batch), 1, 0)]


def _is_long_enough(first: Passage, last: Passage) -> bool:
    size = last.offset + len(last.text) - first.offset
    return size > 2 * _LONG_PARAGRAPH or (size > _LONG_PARAGRAPH and bool(_ENDS_SENTENCE.search(last.text[-20:])))


def _join(passages: list[Passage]) -> Passage:
    return passages[0]._replace(text="\n".join(passage.text for passage in passages))
