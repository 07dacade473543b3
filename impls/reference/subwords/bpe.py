"""Byte-pair encoding over characters (Sennrich, Haddow and Birch, 2016): join the most frequent pair, and repeat.

Merges stay inside words. Each word ends in a symbol of its own, so that a final *er* can differ from the one in
*era*. Among pairs that are equally frequent, the one that was seen first wins.
"""

import heapq
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, pairwise
from typing import Any, Self

from harness.protocol import Unknown
from impls.reference.subwords._merging import Pair, learn_pairs
from impls.reference.subwords._model import SPACE, WordByWord

__all__ = ["BPE", "END", "Segmenter", "learn_merges"]

END = SPACE


def learn_merges(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Merges, best first, until every word is one symbol.

    >>> merges = learn_merges({"low": 5, "lowest": 2, "newer": 6, "wider": 3, "new": 2})
    >>> [next(merges) for _ in range(4)]
    [('e', 'r'), ('er', ' '), ('n', 'e'), ('ne', 'w')]
    """
    return learn_pairs({word + END: count for word, count in word_counts.items()}, lambda count, *_: count)


class Segmenter:
    """Applies merges in the order in which they were learned.

    >>> Segmenter([("e", "r"), ("er", END), ("l", "o"), ("lo", "w")]).segment("lower")
    ['low', 'er ']
    """

    def __init__(self, merges: Iterable[Pair]) -> None:
        self._ranks: dict[Pair, int] = {}
        for rank, pair in enumerate(merges):
            self._ranks.setdefault(pair, rank)

    def segment(self, word: str) -> list[str]:
        rank_of = self._ranks.get
        symbols = [*word, END, ""]  # each at the place of its first character; "" once merged away
        previous = list(range(-1, len(word) + 1))
        queue = [(rank, place) for place, rank in enumerate(map(rank_of, pairwise(symbols))) if rank is not None]
        heapq.heapify(queue)
        while queue:
            rank, place = heapq.heappop(queue)
            left = symbols[place]
            right = symbols[place + len(left)]
            if rank_of((left, right)) != rank:  # one of the two has been merged since
                continue
            symbols[place] = joined = left + right
            symbols[place + len(left)] = ""
            before, after = previous[place], place + len(joined)
            previous[after] = place
            if (rank_before := rank_of((symbols[before], joined))) is not None:
                heapq.heappush(queue, (rank_before, before))
            if (rank_after := rank_of((joined, symbols[after]))) is not None:
                heapq.heappush(queue, (rank_after, place))
        return [symbol for symbol in symbols if symbol]


class BPE(WordByWord):
    _name = "ref/bpe"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        self._use(alphabet, list(islice(learn_merges(word_counts), max(0, self.vocab_size - len(alphabet)))))

    def _use(self, alphabet: Iterable[str], merges: list[Pair]) -> None:
        self.merges = merges
        self.vocabulary = {*alphabet, *map("".join, merges)}
        self._segmenter = Segmenter(merges)
        # A word that merges made into one piece in training becomes that piece again.
        self._pieces = {piece[:-1]: [piece] for piece in self.vocabulary if piece.endswith(END)}

    def _cut(self, word: str) -> list[str]:
        pieces = self._segmenter.segment(word)
        if not self.vocabulary.issuperset(pieces):
            pieces = [piece if piece in self.vocabulary else Unknown(piece) for piece in pieces]
        return pieces

    def _state(self) -> dict[str, Any]:
        alphabet = sorted(piece for piece in self.vocabulary if len(piece) == 1)
        return {"vocab_size": self.vocab_size, "alphabet": alphabet, "merges": self.merges}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use(state["alphabet"], [(left, right) for left, right in state["merges"]])
        return model
