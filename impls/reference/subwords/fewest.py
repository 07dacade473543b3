"""Fewest pieces: choose the vocabulary, and cut each word, so that a text takes as few pieces as possible.

BPE comes near this by greedy steps, but it must keep every piece that a longer one was built from, and its merges may
cut a new word into more pieces than its vocabulary needs. Here a word is cut by the shortest path through its pieces,
and the vocabulary is pruned as a unigram model's is, with one cost for every piece in place of its probability.

A piece is also credited with a share of the cuts that are nearly the shortest. That keeps the parts of a word that is
itself a piece, and they are what unseen words are made of.
"""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from impls.reference.subwords._best_cut import BestCut
from impls.reference.subwords._candidates import Candidates, substring_counts
from impls.reference.subwords._model import SPACE, PiecesAlone

__all__ = ["Fewest"]

_ONE_PIECE_MORE = 0.05  # the weight of a cut, against that of a cut with one piece fewer


def learn_pieces(word_counts: Mapping[str, int], size: int) -> list[str]:
    """Choose pieces that cut words with these counts into few: every character, and more up to `size`.

    *ing* saves two pieces in each of three words, where *in* or *ng* would save one:

    >>> learn_pieces({"ring": 1, "sing": 1, "king": 1}, 7)
    ['r', 'i', 'n', 'g', 's', 'k', 'ing']
    """
    candidates = Candidates(word_counts, size)
    while candidates.are_too_many():
        scores = np.full(len(candidates.pieces), math.log(_ONE_PIECE_MORE))
        candidates.count(scores)
        candidates.prune(scores)
    pieces = list(candidates.pieces)
    return pieces + _spares(word_counts, set(pieces))[: size - len(pieces)] if len(pieces) < size else pieces


def _spares(word_counts: Mapping[str, int], taken: set[str]) -> list[str]:
    """The substrings that are not `taken`, best first, for a text with too few repeated ones to fill a vocabulary.

    Their own counts say little. So short ones come first, and of those the ones that their parts make likeliest.
    """
    counts = substring_counts(word_counts)

    def expected(piece: str) -> float:
        return counts[piece[:-1]] * counts[piece[1:]] / max(1, counts[piece[1:-1]])

    return sorted((piece for piece in counts if piece not in taken), key=lambda piece: (len(piece), -expected(piece)))


class Fewest(BestCut, PiecesAlone):
    """Learns `vocab_size` pieces of at most 16 characters, and cuts each word into as few of them as it can.

    A space leads each word. Of equally short cuts, it takes the one with the longest last piece.

    >>> model = Fewest(vocab_size=11)
    >>> model.learn(["walking talking walking talking"])
    >>> model.segment("talking walk")
    [' talking', ' ', 'w', 'a', 'l', 'k']
    """

    _name = "ref/fewest"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        marked = {SPACE + word: count for word, count in word_counts.items()}
        self._use(learn_pieces(marked, self.vocab_size) if marked else alphabet)

    def _use(self, pieces: Iterable[str]) -> None:
        self._set_scores(dict.fromkeys(pieces, -1.0))


# Compile now, or load the compiled code, so that no learner pays for it.
learn_pieces({" aa": 2}, 2)
