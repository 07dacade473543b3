"""The two naive splitters: cut after sentence punctuation, or only where a capital letter follows it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from harness.protocol import Span
from impls.reference._stand_ins import CASELESS, TERMINAL, stand_ins
from impls.reference.sentences._marks import CITATIONS, CLOSERS, OPENERS, STOP
from impls.reference.sentences._visible import Visible

__all__ = ["Capital", "Punctuation"]

TERMINATOR = re.compile(rf"{STOP}{STOP}*+{CLOSERS}{CITATIONS}")
"""Sentence punctuation, with any quotes and brackets that it closes and any marks of citation."""

_NEXT_WORD = re.compile(rf"\s++{OPENERS}(.)")


def cut(text: str, ends: Iterable[int]) -> Iterator[Span]:
    """Cut `text` at the positions `ends`, and yield the spans between, trimmed of white space and never empty."""
    start = 0
    for end in (*ends, len(text)):
        stretch = text[start:end].lstrip()
        if stretch:
            first = end - len(stretch)
            yield Span(first, first + len(stretch.rstrip()))
        start = end


def split_by(find_ends: Callable[[str], Iterable[int]], text: str) -> list[Span]:
    """The sentences of `text`, given a function that finds where they end in the `stand_ins` of its visible part."""
    if text.isascii():
        return list(cut(text, find_ends(text)))
    visible = Visible(text)
    return list(cut(text, visible.in_whole(find_ends(stand_ins(visible.text)))))


def _every_mark(text: str) -> Iterator[int]:
    return map(re.Match.end, TERMINATOR.finditer(text))


def _marks_before_capitals(text: str) -> Iterator[int]:
    for mark in TERMINATOR.finditer(text):
        word = _NEXT_WORD.match(text, mark.end())
        if (word and (word[1].isupper() or word[1] == CASELESS)) or TERMINAL in mark[0]:
            yield mark.end()


class Punctuation:
    """Ends a sentence at every run of `.`, `?`, `!` or their like in any script, even inside *U.S.* or *3.14*."""

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return split_by(_every_mark, text)

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]


class Capital:
    """Ends a sentence at punctuation that a space and a capital follow, and so wrongly inside *Mr. Brown*.

    A letter of a script without case counts as a capital, and a mark such as `。` or `।` needs none.
    """

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return split_by(_marks_before_capitals, text)

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]
