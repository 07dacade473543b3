"""WordPiece (Schuster and Nakajima, 2012): merge the pair that most raises the likelihood of the training text.

`learn_merges` is the loop of BPE with `gain` in place of a pair's count. The merges only make the vocabulary: a word
is then cut by taking the longest piece that fits, as BERT cuts it.

Where BERT writes `##` on the pieces that continue a word, here a space leads the piece that starts one. An unknown
character costs only itself, where BERT would lose the whole word. Left out: refitting a language model to score each
merge, for which `gain` is an estimate.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, Self

from harness.protocol import Unknown
from impls.reference._trie import Trie
from impls.reference.subwords._model import SPACE, WordByWord
from impls.reference.subwords.bpe import Pair, PairCounts

__all__ = ["WordPiece", "gain"]


def gain(pair: int, left: int, right: int, total: int) -> float:
    """Estimate what a merge adds to a unigram model's log likelihood: the pair's count times its mutual information.

    The arguments are the counts of the pair, of its left symbol, of its right symbol, and of all symbols. A pair that
    is as frequent as chance would make it gains nothing:

    >>> gain(1, 10, 10, 100), round(gain(10, 10, 10, 100), 1)
    (0.0, 23.0)
    """
    return pair * math.log(pair * total / (left * right))


def learn_merges(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Yield the merges for words with these counts, until every word is one symbol. Ties go to the pair seen first.

    A pair is scored when it appears, and again when it comes to the top of the queue. A gain that rises in between
    is noticed late, so the order is close to best first but not exactly so.

    *aa* is the more frequent pair here, but *q* and *u* occur only together:

    >>> next(learn_merges({"aa": 6, "qu": 5}))
    ('q', 'u')
    """
    # 1. Count the pairs and the symbols.
    pairs = PairCounts(word_counts)
    count, left, right = pairs.count, pairs.left, pairs.right
    frequency = pairs.character_counts()
    total = sum(frequency)

    def entry(pair: int) -> tuple[float, int]:
        return -gain(count[pair], frequency[left[pair]], frequency[right[pair]], total), pair

    queue = sorted(map(entry, range(len(pairs))))
    while queue:
        # 2. Take the pair with the highest gain. If its gain has fallen since it was queued, it goes back.
        queued, best = heapq.heappop(queue)
        if count[best] == 0:
            continue
        if (current := entry(best))[0] > queued:
            heapq.heappush(queue, current)
            continue
        yield pairs.spell(best)
        # 3. Merge it everywhere. Each occurrence of the new symbol uses up one of each of its parts.
        merged, new_pairs = pairs.merge(best)
        frequency.append(merged)
        frequency[left[best]] -= merged
        frequency[right[best]] -= merged
        total -= merged
        # 4. Queue the pairs that the new symbol makes with its neighbours.
        for pair in new_pairs:
            heapq.heappush(queue, entry(pair))


class WordPiece(WordByWord):
    """Learns a vocabulary of `vocab_size` pieces by `gain`, and cuts each word by longest match.

    >>> model = WordPiece(vocab_size=12)
    >>> model.learn(["hug hug hugs pug pun bun"])
    >>> model.segment("hugs bug")
    [' hug', 's', ' ', 'b', 'ug']
    """

    _name = "ref/wordpiece"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        merges = learn_merges({SPACE + word: count for word, count in word_counts.items()})
        self._use([*alphabet, *map("".join, islice(merges, max(0, self.vocab_size - len(alphabet))))])

    def _use(self, pieces: Iterable[str]) -> None:
        self.vocabulary = set(pieces)
        self._trie = Trie(self.vocabulary)
        self._pieces = {}

    def _cut(self, word: str) -> list[str]:
        """Take the longest piece that fits at each position, or one `Unknown` character if none does."""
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
