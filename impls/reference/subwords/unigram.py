"""The unigram language model (Kudo, 2018): start from too many pieces, and prune those that are missed least.

Each piece has a probability, and a cut of a word has the product of its pieces'. `learn_pieces` alternates EM, which
fits the probabilities, with pruning. `Unigram` cuts each word in its most probable way. Learning works on a lattice: a
table of every piece that occurs at each position of a text.

As in the paper, single characters are never pruned, so any word of known characters can be cut. The loss from pruning
a piece is estimated from its next best cut, and the first pieces are counted directly, with no suffix array. Left out:
sampling other cuts, which the paper uses to regularise.
"""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from impls.reference._arrays import Integers, Scores
from impls.reference._lattice import PieceFinder, best_path
from impls.reference.subwords._best_cut import BestCut
from impls.reference.subwords._candidates import Candidates
from impls.reference.subwords._model import SPACE

__all__ = ["Unigram", "learn_pieces"]

_EM_STEPS = 2  # between two rounds of pruning
_LEAST_COUNT = 1.0  # keeps a piece usable while longer ones take all its uses, since they may be pruned
_UNKNOWN_SCORE = -100.0


def learn_pieces(word_counts: Mapping[str, int], size: int) -> dict[str, float]:
    """Learn pieces and their natural log probabilities from word counts: every character, and more up to `size`.

    With room for one piece beyond the six letters, the ending that all the words share is kept:

    >>> list(learn_pieces({"ring": 1, "sing": 1, "king": 1}, 7))
    ['r', 'i', 'n', 'g', 's', 'k', 'ing']
    """
    # 1. Start from every repeated substring, and find where each occurs in the words.
    candidates = Candidates(word_counts, size)
    while True:
        # 2. EM: turn counts into probabilities (M), and count the pieces over all cuts by their probability (E).
        for _ in range(_EM_STEPS):
            candidates.count(_log_shares(candidates.counts))
        scores = _log_shares(candidates.counts)
        if not candidates.are_too_many():
            return dict(zip(candidates.pieces, scores.tolist(), strict=True))
        # 3. Keep the pieces whose removal would cost the most likelihood, and go round again.
        candidates.prune(scores)


def _log_shares(counts: Scores) -> Scores:
    """Turn counts into log probabilities."""
    floored = np.maximum(counts, _LEAST_COUNT)
    scores: Scores = np.log(floored / floored.sum())
    return scores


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
