"""Tokenisers that are one regular expression each."""

import re
from collections.abc import Sequence
from typing import ClassVar

from harness.protocol import Span

__all__ = ["Regex", "Whitespace", "WordCharacters"]


class _Matches:
    pattern: ClassVar[re.Pattern[str]]

    def split(self, text: str) -> list[Span]:
        return [Span(*match.span()) for match in self.pattern.finditer(text)]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        return [self.split(sentence) for sentence in sentences]


class Whitespace(_Matches):
    """Whatever stands between spaces, with its punctuation."""

    pattern = re.compile(r"\S+")


class WordCharacters(_Matches):
    """Runs of letters and digits. Punctuation is dropped."""

    pattern = re.compile(r"\w+")


class Regex(_Matches):
    """The textbook expression from the NLTK book (Bird, Klein and Loper). What it does not match is dropped.

    Its order is kept, though it means that a number is read as a word unless `$` leads it: *82%* gives *82*.

    >>> text = "That U.S.A. poster-print costs $12.40..."
    >>> [span.of(text) for span in Regex().split(text)]
    ['That', 'U.S.A.', 'poster-print', 'costs', '$12.40', '...']
    """

    _ABBREVIATION = r"(?:[A-Z]\.)+"
    _HYPHENATED_WORD = r"\w+(?:-\w+)*"
    _AMOUNT = r"\$?\d+(?:\.\d+)?%?"
    _ELLIPSIS = r"\.\.\."
    _PUNCTUATION = r"""[\[\].,;"'()?:_`-]"""

    pattern = re.compile("|".join([_ABBREVIATION, _HYPHENATED_WORD, _AMOUNT, _ELLIPSIS, _PUNCTUATION]))
