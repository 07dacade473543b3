"""MaxMatch: take the longest known word at each position, or one character if none fits.

It never goes back on a choice, and ignores how frequent a word is. It can run from either end of the text.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from harness.protocol import Span
from impls.reference._trie import Trie
from impls.reference.tokens._vocabulary import DictionarySegmenter

__all__ = ["MaxMatch"]


def _forward(text: str, words: Trie) -> Iterator[Span]:
    """Take the longest word at each position, from the start of the text."""
    start = 0
    while start < len(text):
        end = max(words.longest(text, start), start + 1)
        yield Span(start, end)
        start = end


def _backward(text: str, reversed_words: Trie) -> list[Span]:
    """Take the longest word from the end of the text, by matching reversed words in the reversed text."""
    return [Span(len(text) - end, len(text) - start) for start, end in _forward(text[::-1], reversed_words)][::-1]


def _awkwardness(spans: list[Span]) -> tuple[int, int]:
    """The number of words, and of those with one character. Lower is better."""
    return len(spans), sum(end - start == 1 for start, end in spans)


@dataclass
class MaxMatch(DictionarySegmenter):
    """Cuts text greedily into the longest words of a dictionary.

    `lexicon` is words with their counts, or `"jieba"` for that library's dictionary. Without one, `fit` takes the words
    of the training data.

    `direction` is `forward` from the start, `backward` from the end, or `both`, which takes the cut with fewer words,
    then the one with fewer single characters, and otherwise the backward one.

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
