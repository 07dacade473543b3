"""Tokens in three stages, each made from the one before (Koluh's preprocessing toolkit for English).

Rough tokens are what stands between spaces. Dirty tokens have the punctuation at their edges split off. Clean
tokens drop that punctuation, and join multiword expressions.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from harness.protocol import Lexicon, Span, characters
from impls.reference._english.abbreviations import abbreviation_kind
from impls.reference._english.contractions import expand_clitic
from impls.reference._english.multiwords import EXPRESSIONS
from impls.reference._stand_ins import CAPITAL, REST_OF_SYMBOL, stand_ins
from impls.reference._trie import Trie
from impls.reference.tokens.patterns import Whitespace

__all__ = ["EXPRESSIONS", "Clean", "Dirty", "Rough"]

_INSIDE = re.compile(r"(?:[#@](?=\w))?\w(?:\S*\w)?")
_DOTTED = re.compile(rf"[A-Z{CAPITAL}]|[^\W\d](?:\.[^\W\d])+")


class Rough(Whitespace):
    """The first stage: cuts at white space only."""


class Dirty:
    """The second stage: each punctuation mark at the edge of a rough token becomes a token.

    Punctuation inside a token stays, as in *can't* or a URL, and so does the full stop of an abbreviation.
    """

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        text = stand_ins(text)
        spans = [span for rough in Rough().split(text) for span in _peel(text, rough)]
        return _with_whole_symbols(text, spans) if REST_OF_SYMBOL in text else spans

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
        return [self.split(sentence) for sentence in sentences]


def _peel(text: str, rough: Span) -> Iterator[Span]:
    """Cut a rough token into its leading marks, its inside and its trailing marks."""
    inside = _INSIDE.search(text, *rough)
    start, end = inside.span() if inside else (rough.end, rough.end)
    if inside and text.startswith(".", end) and _is_abbreviation(inside[0]):
        end += 1
    yield from (Span(position, position + 1) for position in range(rough.start, start))
    if inside:
        yield Span(start, end)
    yield from (Span(position, position + 1) for position in range(end, rough.end))


def _with_whole_symbols(text: str, spans: list[Span]) -> list[Span]:
    """Join the code points of each emoji, which `_peel` takes off one by one."""
    joined: list[Span] = []
    for span in spans:
        continues = joined and joined[-1].end == span.start and text[span.start] == REST_OF_SYMBOL
        joined.append(Span(joined.pop().start, span.end) if continues else span)
    return joined


def _is_abbreviation(word: str) -> bool:
    return bool(abbreviation_kind(word.lower()) or _DOTTED.fullmatch(word))


@dataclass
class Clean:
    """The third stage: drops the punctuation tokens, and joins each multiword expression into one token.

    `lexicon` has the expressions to join, in place of `EXPRESSIONS`. They are not joined across a comma or a full stop.

    >>> Clean().words("You'll like New York City, Mr. Li!")
    ['you', 'will', 'like', 'new york city', 'mr.', 'li']
    """

    lexicon: Lexicon | None = None

    def __post_init__(self) -> None:
        expressions = EXPRESSIONS if self.lexicon is None else self.lexicon
        self._expressions = Trie(_keys(each, Dirty().split(each))[1] for each in expressions)

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        spans, keys = _keys(text, Dirty().split(text))
        joined, first = [], 0
        while first < len(spans):
            last = max(first, self._expressions.longest(keys, first) - 1)
            if characters.is_word_like(keys[first]):
                joined.append(Span(spans[first].start, spans[last].end))
            first = last + 1
        return joined

    def words(self, text: str) -> list[str]:
        """Return the tokens of `text` as strings in lower case, with contractions spelled out."""
        tokens = (" ".join(characters.lower(span.of(text)).split()) for span in self.split(text))
        return [word for token in tokens for word in ([token] if " " in token else expand_clitic(token).split())]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
        return [self.split(sentence) for sentence in sentences]


def _keys(text: str, spans: list[Span]) -> tuple[list[Span], list[str]]:
    """The spans to match against the lexicon, and their text. Apostrophes are left out, for *rock 'n' roll*."""
    kept = [span for span in spans if span.of(text) not in "'’"]
    return kept, characters.lower_each([span.of(text) for span in kept])
