"""The unigram language model (Kudo, 2018): start from too many pieces, and prune those that are missed least.

Each piece has a probability, and a cut of a word has the product of its pieces'. `learn_pieces` alternates EM, which
fits the probabilities, with pruning. `Unigram` cuts each word in its most probable way. Learning works on a lattice: a
table of every piece that occurs at each position of a text.

As in the paper, single characters are never pruned, so any word of known characters can be cut. The loss from pruning
a piece is estimated from its next best cut, and the first pieces are counted directly, with no suffix array. Left out:
sampling other cuts, which the paper uses to regularise.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores
from impls.reference._lattice import LONGEST, Lattice, PieceFinder, best_path
from impls.reference.subwords._best_cut import BestCut
from impls.reference.subwords._model import SPACE
from impls.reference.subwords._unigram_kernels import best_without, expected_counts

__all__ = ["Unigram", "learn_pieces"]

_MOST_SEEDS = 1_000_000
_EM_STEPS = 2  # between two rounds of pruning
_KEEP = 0.75  # the share of the pieces that survives a round
_LEAST_COUNT = 1.0  # keeps a piece usable while longer ones take all its uses, since they may be pruned
_UNKNOWN_SCORE = -100.0


def learn_pieces(word_counts: Mapping[str, int], size: int) -> dict[str, float]:
    """Learn pieces and their natural log probabilities from word counts: every character, and more up to `size`.

    With room for one piece beyond the six letters, the ending that all the words share is kept:

    >>> list(learn_pieces({"ring": 1, "sing": 1, "king": 1}, 7))
    ['r', 'i', 'n', 'g', 's', 'k', 'ing']
    """
    # 1. Start from every repeated substring, and find where each occurs in the words.
    seeds = _seeds(word_counts)
    pieces, counts = np.array(list(seeds), object), np.array(list(seeds.values()), float)
    lengths = np.array([len(piece) for piece in seeds])
    lattice = PieceFinder(list(seeds)).lattice("".join(word_counts))
    weights = np.repeat(np.array(list(word_counts.values()), float), [len(word) for word in word_counts])
    size = max(size, int((lengths == 1).sum()))
    while True:
        # 2. EM: turn counts into probabilities (M), and count the pieces over all cuts by their probability (E).
        for _ in range(_EM_STEPS):
            counts = expected_counts(lattice, weights, _log_shares(counts))
        scores = _log_shares(counts)
        if len(pieces) <= size:
            return dict(zip(pieces, scores.tolist(), strict=True))
        # 3. Keep the pieces whose removal would cost the most likelihood, and go round again.
        losses = _losses(lattice, counts, scores, lengths)
        kept = np.sort(np.argsort(-losses.round(6), kind="stable")[: max(size, int(_KEEP * len(pieces)))])
        lattice = _with_only(kept, lattice, len(pieces))
        pieces, counts, lengths = pieces[kept], counts[kept], lengths[kept]


def _losses(lattice: Lattice, counts: Scores, scores: Scores, lengths: Integers) -> Scores:
    """The log likelihood lost by removing each piece, if each of its uses falls back on its next best cut.

    A character has no other cut, so its loss is infinite. A piece's first use is not counted: it is no sign that the
    piece will recur, and counting it would favour long, rare pieces.
    """
    losses: Scores = np.maximum(counts - 1, 0.01) * (scores - best_without(lattice, scores, _starts(lattice), lengths))
    return losses


def _with_only(kept: Integers, lattice: Lattice, size: int) -> Lattice:
    """The lattice with only the `kept` of its `size` pieces, numbered again from 0."""
    renumbered = np.full(size + 1, NONE, np.int32)  # the last entry takes NONE to itself
    renumbered[kept] = np.arange(len(kept))
    return renumbered[lattice]


def _seeds(word_counts: Mapping[str, int]) -> dict[str, int]:
    """The first pieces, with their counts: every character, and the longer substrings that occur more than once."""
    counts: Counter[str] = Counter()
    for word, count in word_counts.items():
        size = len(word)
        found = [word[start:end] for start in range(size) for end in range(start + 1, min(size, start + LONGEST) + 1)]
        if count == 1:
            counts.update(found)
        else:
            for substring in found:
                counts[substring] += count
    repeated = [piece for piece, count in counts.items() if count > 1 and len(piece) > 1]
    # A substring that occurs only inside one longer substring would just take a share of that one's probability.
    inside = {part for piece in repeated for part in (piece[1:], piece[:-1]) if counts[part] == counts[piece]}
    repeated = [piece for piece in repeated if piece not in inside]
    best = sorted(repeated, key=lambda piece: -counts[piece] * len(piece))[:_MOST_SEEDS]
    return {piece: counts[piece] for piece in (*(piece for piece in counts if len(piece) == 1), *best)}


def _log_shares(counts: Scores) -> Scores:
    """Turn counts into log probabilities."""
    floored = np.maximum(counts, _LEAST_COUNT)
    scores: Scores = np.log(floored / floored.sum())
    return scores


def _starts(lattice: Lattice) -> Integers:
    """For each piece, one place where it occurs."""
    places, offsets = np.nonzero(lattice != NONE)
    starts = np.empty(lattice.max() + 1, np.int64)
    starts[lattice[places, offsets]] = places
    return starts


class Unigram(BestCut):
    """Learns `vocab_size` pieces with their `log_probabilities`, and cuts each word in its most probable way.

    A space leads each word, so a piece that has a space starts a word. Of two equally probable cuts, such as
    `.` `..` and `..` `.`, it takes the one that `tokenizers` takes.

    >>> model = Unigram(vocab_size=14)
    >>> model.learn(["walking talking making baking"])
    >>> model.segment("waking")[-1]
    'aking'
    """

    _name = "ref/unigram"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        marked = {SPACE + word: count for word, count in word_counts.items()}
        self._use(learn_pieces(marked, self.vocab_size) if marked else {SPACE: 0.0})

    def _use(self, log_probabilities: dict[str, float], ties: str = "forward") -> None:
        self.log_probabilities, self._ties = log_probabilities, ties
        self._set_scores(log_probabilities)
        if ties == "backward":
            self._finder = PieceFinder(["", *self._spelling[1:]])
            self._unrounded = np.array([log_probabilities.get(piece, 0.0) for piece in self._ids])

    def _cut(self, text: str) -> tuple[Integers, Integers]:
        """A saved model that does not name its `ties` searches backward, and so keeps the cuts that it has given."""
        if self._ties == "forward":
            return super()._cut(text)
        lattice = self._finder.lattice(text)
        starts = best_path(lattice, self._unrounded, _UNKNOWN_SCORE)
        return starts, lattice[starts, np.diff(starts, append=len(text)) - 1].clip(0).astype(np.int64)

    def _state(self) -> dict[str, Any]:
        return {"vocab_size": self.vocab_size, "log_probabilities": self.log_probabilities, "ties": self._ties}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use(state["log_probabilities"], state.get("ties", "backward"))
        return model


# Compile now, or load the compiled code, so that no learner pays for it.
learn_pieces({" aa": 2}, 2)
