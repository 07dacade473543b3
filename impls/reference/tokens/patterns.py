"""Tokenisers that are one regular expression each."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import ClassVar

from harness.protocol import Span

__all__ = ["Regex", "Whitespace", "WordCharacters"]

as_span = partial(tuple.__new__, Span)  # what `Span._make` does, without a call to Python for each token


def first_that_matches(rules: Iterable[str]) -> re.Pattern[str]:
    """One pattern that skips white space and, anywhere else, tries the regular expressions `rules` in order."""
    return re.compile(rf"(?!\s)(?:{'|'.join(rules)})")


class Matches:
    """A tokeniser whose tokens are the matches of its subclass's `_pattern`."""

    _pattern: ClassVar[re.Pattern[str]]

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        return list(map(as_span, map(re.Match.span, self._pattern.finditer(text))))

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
        return [self.split(sentence) for sentence in sentences]


class Whitespace(Matches):
    """Cuts at white space only, so punctuation stays on its word."""

    _pattern = re.compile(r"\S+")


class WordCharacters(Matches):
    """Takes each run of letters, digits and underscores as a token. Punctuation is dropped."""

    _pattern = re.compile(r"\w+")


class Regex(Matches):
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

    _pattern = re.compile("|".join([_ABBREVIATION, _HYPHENATED_WORD, _AMOUNT, _ELLIPSIS, _PUNCTUATION]))
