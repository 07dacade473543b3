"""WordPiece (Schuster and Nakajima, 2012): join the pair that most raises the likelihood of the training text.

Text is then cut by taking the longest piece that fits, as BERT does. Where BERT writes `##` on the pieces that
continue a word, here a space leads the piece that starts one. An unknown character costs only itself, where BERT
would lose the whole word.
"""

import math
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, Self

from harness.protocol import Unknown
from impls.reference._trie import Trie
from impls.reference.subwords._merging import learn_pairs
from impls.reference.subwords._model import SPACE, WordByWord

__all__ = ["WordPiece", "gain"]


def gain(pair: int, left: int, right: int, total: int) -> float:
    """Roughly what a unigram model's log likelihood gains from a join: its count times its mutual information."""
    return pair * math.log(pair * total / (left * right))


class WordPiece(WordByWord):
    """
    >>> model = WordPiece(vocab_size=12)
    >>> model.learn(["hug hug hugs pug pun bun"])
    >>> model.segment("hugs bug")
    [' hug', 's', ' ', 'b', 'ug']
    """

    _name = "ref/wordpiece"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        merges = learn_pairs({SPACE + word: count for word, count in word_counts.items()}, gain)
        self._use([*alphabet, *map("".join, islice(merges, max(0, self.vocab_size - len(alphabet))))])

    def _use(self, pieces: Iterable[str]) -> None:
        self.vocabulary = set(pieces)
        self._trie = Trie(self.vocabulary)
        self._pieces = {}

    def _cut(self, word: str) -> list[str]:
        marked, pieces, start = SPACE + word, [], 0
        while start < len(marked):
            end = self._trie.longest(marked, start)
            pieces.append(marked[start:end] or Unknown(marked[start]))
            start = max(end, start + 1)
        return pieces

    def _state(self) -> dict[str, Any]:
        return {"vocab_size": self.vocab_size, "pieces": sorted(self.vocabulary)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use(state["pieces"])
        return model
