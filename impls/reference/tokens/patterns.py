"""Tokenisers that are one regular expression each."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import ClassVar

from harness.protocol import Span, characters
from impls.reference._stand_ins import CAPITAL, REST_OF_SYMBOL, stand_ins

__all__ = ["Regex", "Whitespace", "WordCharacters"]

as_span = partial(tuple.__new__, Span)  # what `Span._make` does, without a call to Python for each token

ANY_CHARACTER = rf"\S{REST_OF_SYMBOL}*+"
"""One character as a reader sees it, which for an emoji may be several code points."""


def first_that_matches(rules: Iterable[str]) -> re.Pattern[str]:
    """One pattern that skips white space and, anywhere else, tries the regular expressions `rules` in order."""
    return re.compile(rf"(?!\s)(?:{'|'.join(rules)})")


class Matches:
    """A tokeniser whose tokens are the matches of its subclass's `_pattern` in the `stand_ins` of the text."""

    _pattern: ClassVar[re.Pattern[str]]

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        matches = self._pattern.finditer(text if text.isascii() else stand_ins(text))
        return list(map(as_span, map(re.Match.span, matches)))

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
        return [self.split(sentence) for sentence in sentences]


class Whitespace(Matches):
    """Cuts at white space only, so punctuation stays on its word."""

    _pattern = re.compile(r"\S+")


class WordCharacters(Matches):
    """Takes each run of letters with their marks, digits and underscores as a token. Punctuation is dropped.

    In a script that puts no spaces between words, each character is a token.
    """

    _pattern = re.compile(r"\w+")

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        spans = map(re.Match.span, self._pattern.finditer(text)) if text.isascii() else characters.word_spans(text)
        return list(map(as_span, spans))


class Regex(Matches):
    """The textbook expression from the NLTK book (Bird, Klein and Loper). What it does not match is dropped.

    Its order is kept, though it means that a number is read as a word unless `$` leads it: *82%* gives *82*.

    >>> text = "That U.S.A. poster-print costs $12.40..."
    >>> [span.of(text) for span in Regex().split(text)]
    ['That', 'U.S.A.', 'poster-print', 'costs', '$12.40', '...']
    """

    _ABBREVIATION = rf"(?:[A-Z{CAPITAL}]\.)+"
    _HYPHENATED_WORD = r"\w+(?:-\w+)*"
    _AMOUNT = r"\$?\d+(?:\.\d+)?%?"
    _ELLIPSIS = r"\.\.\."
    _PUNCTUATION = r"""[\[\].,;"'()?:_`-]"""

    _pattern = re.compile("|".join([_ABBREVIATION, _HYPHENATED_WORD, _AMOUNT, _ELLIPSIS, _PUNCTUATION]))
