"""Learning a vocabulary from above: start from too many pieces, and drop those that are missed least."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores
from impls.reference._lattice import LONGEST, PieceFinder
from impls.reference.subwords._unigram_kernels import best_without, expected_counts

_MOST_SEEDS = 1_000_000
_KEEP = 0.75  # the share of the pieces that survives a round


class Candidates:
    """The `pieces` that may yet be in a vocabulary of `size`, and their `counts` in words with these counts.

    At first they are every character and every repeated substring. A lattice records where each occurs in the words.
    """

    def __init__(self, word_counts: Mapping[str, int], size: int) -> None:
        seeds = _seeds(substring_counts(word_counts))
        self.pieces, self.counts = np.array(list(seeds), object), np.array(list(seeds.values()), float)
        self._lengths = np.array([len(piece) for piece in seeds])
        self._lattice = PieceFinder(list(seeds)).lattice("".join(word_counts))
        self._weights = np.repeat(np.array(list(word_counts.values()), float), [len(word) for word in word_counts])
        self._size = max(size, int((self._lengths == 1).sum()))

    def are_too_many(self) -> bool:
        """Whether there is more to prune. Characters are never pruned, so more than `size` may remain."""
        return len(self.pieces) > self._size

    def count(self, scores: Scores) -> None:
        """Set `counts` to each piece's uses, averaged over all cuts. A cut's log weight is the sum of its `scores`."""
        self.counts = expected_counts(self._lattice, self._weights, scores)

    def prune(self, scores: Scores) -> None:
        """Drop up to a quarter of the pieces: those that lose the least score if each use takes its next best cut.

        A character has no other cut, so its loss is infinite. A piece's first use is not counted: it is no sign that
        the piece will recur, and counting it would favour long, rare pieces.
        """
        next_best = best_without(self._lattice, scores, self._starts(), self._lengths)
        losses = np.maximum(self.counts - 1, 0.01) * (scores - next_best)
        kept = np.sort(np.argsort(-losses.round(6), kind="stable")[: max(self._size, int(_KEEP * len(losses)))])
        renumbered = np.full(len(losses) + 1, NONE, np.int32)  # the last entry takes NONE to itself
        renumbered[kept] = np.arange(len(kept))
        self._lattice = renumbered[self._lattice]
        self.pieces, self.counts, self._lengths = self.pieces[kept], self.counts[kept], self._lengths[kept]

    def _starts(self) -> Integers:
        """For each piece, one place where it occurs."""
        places, offsets = np.nonzero(self._lattice != NONE)
        starts = np.empty(len(self.pieces), np.int64)
        starts[self._lattice[places, offsets]] = places
        return starts


def substring_counts(word_counts: Mapping[str, int]) -> Counter[str]:
    """How often each substring of up to `LONGEST` characters occurs in words with these counts."""
    counts: Counter[str] = Counter()
    for word, count in word_counts.items():
        size = len(word)
        found = [word[start:end] for start in range(size) for end in range(start + 1, min(size, start + LONGEST) + 1)]
        if count == 1:
            counts.update(found)
        else:
            for substring in found:
                counts[substring] += count
    return counts


def _seeds(counts: Counter[str]) -> dict[str, int]:
    """The first pieces, with their counts: every character, and the longer substrings that occur more than once."""
    repeated = [piece for piece, count in counts.items() if count > 1 and len(piece) > 1]
    # A substring that occurs only inside one longer substring would just take a share of that one's probability.
    inside = {part for piece in repeated for part in (piece[1:], piece[:-1]) if counts[part] == counts[piece]}
    repeated = [piece for piece in repeated if piece not in inside]
    best = sorted(repeated, key=lambda piece: -counts[piece] * len(piece))[:_MOST_SEEDS]
    return {piece: counts[piece] for piece in (*(piece for piece in counts if len(piece) == 1), *best)}
