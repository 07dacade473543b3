"""The two naive splitters: cut after sentence punctuation, or only where a capital letter follows it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from harness.protocol import Span

__all__ = ["Capital", "Punctuation"]

TERMINATOR = re.compile(r"""[.?!…]++["'”’»)\]]*+""")
"""Sentence punctuation, with any quotes and brackets that it closes."""

_NEXT_WORD = re.compile(r"""\s++["'“‘«(\[]*+(.)""")


def cut(text: str, ends: Iterable[int]) -> Iterator[Span]:
    """Cut `text` at the positions `ends`, and yield the spans between, trimmed of white space and never empty."""
    start = 0
    for end in (*ends, len(text)):
        stretch = text[start:end].lstrip()
        if stretch:
            first = end - len(stretch)
            yield Span(first, first + len(stretch.rstrip()))
        start = end


class Punctuation:
    """Ends a sentence at every run of `.`, `?` or `!`, even inside *U.S.* or *3.14*."""

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return list(cut(text, (mark.end() for mark in TERMINATOR.finditer(text))))

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]


class Capital:
    """Ends a sentence at punctuation that a space and a capital follow, and so wrongly inside *Mr. Brown*."""

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        ends = (mark.end() for mark in TERMINATOR.finditer(text))
        return list(cut(text, (end for end in ends if (word := _NEXT_WORD.match(text, end)) and word[1].isupper())))

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]
