"""Learning a vocabulary by joining pairs of symbols, best first. BPE and WordPiece differ in what is best."""

import heapq
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from impls.reference._arrays import NONE, code_points
from impls.reference.subwords._merging_kernels import Corpus, Pairs, join, link

Pair = tuple[str, str]

Score = Callable[[int, int, int, int], float]
"""Of the counts of a pair, of its left symbol, of its right symbol, and of all symbols."""


def learn_pairs(word_counts: Mapping[str, int], score: Score) -> Iterator[Pair]:
    """Merges, until every word is one symbol. Of pairs that score alike, the one that was seen first wins.

    A pair is scored when it appears, and again when it comes to the top of the queue. That is exact if scores
    only fall as other pairs are joined, as counts do.
    """
    corpus, spelling = _lay_out(word_counts)
    size = 3 * len(corpus.symbol)  # each join removes a place, and makes at most two occurrences of new pairs
    pairs = Pairs(*np.zeros((len(Pairs._fields), size), np.int64))
    inside = corpus.symbol != NONE
    frequency = np.bincount(corpus.symbol[inside], corpus.weight[inside]).astype(np.int64).tolist()
    total = sum(frequency)
    count, left, right = pairs.frequency.data, pairs.left.data, pairs.right.data  # these give plain ints, quickly

    def entry(pair: int) -> tuple[float, int]:
        return -score(count[pair], frequency[left[pair]], frequency[right[pair]], total), pair

    known = link(corpus, pairs, np.arange(len(corpus.symbol) - 1))
    queue = sorted(map(entry, range(known)))
    while queue:
        priority, pair = heapq.heappop(queue)
        if not count[pair]:
            continue
        if (current := entry(pair))[0] > priority:
            heapq.heappush(queue, current)
            continue
        yield spelling[left[pair]], spelling[right[pair]]
        joined, now_known = join(corpus, pairs, pair, len(spelling))
        spelling.append(spelling[left[pair]] + spelling[right[pair]])
        frequency.append(joined)
        frequency[left[pair]] -= joined
        frequency[right[pair]] -= joined
        total -= joined
        for new in range(known, now_known):
            heapq.heappush(queue, entry(new))
        known = now_known


def _lay_out(word_counts: Mapping[str, int]) -> tuple[Corpus, list[str]]:
    """The distinct words end to end, with an empty place before each and after the last."""
    lengths = np.array([len(word) + 1 for word in word_counts] + [1])
    alphabet, symbols = np.unique(code_points(f" {' '.join(word_counts)} "[: lengths.sum()]), return_inverse=True)
    symbols[np.cumsum(lengths) - lengths] = NONE
    places = np.arange(len(symbols))
    weights = np.repeat([*word_counts.values(), 0], lengths)
    return Corpus(symbols, weights, places - 1, places + 1, np.full_like(places, NONE)), list(map(chr, alphabet))


# Compile now, or load the compiled code, so that no learner pays for it.
list(learn_pairs({"ab": 1}, lambda *_: 0))
