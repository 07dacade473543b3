"""MaxMatch: take the longest known word at each position, or one character if none fits."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from harness.protocol import Span
from impls.reference._trie import Trie
from impls.reference.tokens._vocabulary import DictionarySegmenter

__all__ = ["MaxMatch"]


def _forward(text: str, words: Trie) -> Iterator[Span]:
    start = 0
    while start < len(text):
        end = max(words.longest(text, start), start + 1)
        yield Span(start, end)
        start = end


def _backward(text: str, reversed_words: Trie) -> list[Span]:
    return [Span(len(text) - end, len(text) - start) for start, end in _forward(text[::-1], reversed_words)][::-1]


def _awkwardness(spans: list[Span]) -> tuple[int, int]:
    return len(spans), sum(end - start == 1 for start, end in spans)


@dataclass
class MaxMatch(DictionarySegmenter):
    """`both` takes the direction that gives fewer words, then fewer single characters, and otherwise backward.

    >>> words = dict.fromkeys(["the", "theta", "table"], 1)
    >>> for direction in ("forward", "both"):
    ...     print([span.of("thetable") for span in MaxMatch(words, direction).split("thetable")])
    ['theta', 'b', 'l', 'e']
    ['the', 'table']
    """

    _name = "ref/maxmatch"

    direction: Literal["forward", "backward", "both"] = "forward"

    def _use(self, word_counts: Mapping[str, float]) -> None:
        super()._use(word_counts)
        self._words = Trie(word_counts if self.direction != "backward" else ())
        self._reversed_words = Trie((word[::-1] for word in word_counts) if self.direction != "forward" else ())

    def _segment(self, stretch: str) -> Iterable[Span]:
        if self.direction == "forward":
            return _forward(stretch, self._words)
        backward = _backward(stretch, self._reversed_words)
        if self.direction == "backward":
            return backward
        return min(backward, list(_forward(stretch, self._words)), key=_awkwardness)
