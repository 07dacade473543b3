"""The most probable way to cut a text into words, if each word is drawn by its frequency alone.

First find every known word at every position, which makes a lattice. Then, from the end of the text backwards, find
the score of the best cut of what follows each position (the Viterbi algorithm):

    best[start] = max(log P(word) + best[start + len(word)] for each word that starts there)

Ties go to the longer word. Left out: any model of unknown words, which fall apart into single characters.
"""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from impls.reference._lattice import PieceFinder, best_path
from impls.reference.tokens._vocabulary import DictionarySegmenter
from impls.reference.tokens._word_probabilities import log_probabilities

__all__ = ["BestPath"]


class BestPath(DictionarySegmenter):
    """Cuts text into its most probable words. Unlike MaxMatch, it can give up a long word for a better whole.

    `lexicon` is words with their counts, or `"jieba"` for that library's dictionary. Without one, `fit` takes the words
    of the training data. Words of over 16 characters are not used.

    >>> segmenter = BestPath({"the": 50, "theta": 1, "table": 5})
    >>> [span.of("thetable") for span in segmenter.split("thetable")]
    ['the', 'table']
    """

    _name = "ref/best-path"

    def _use(self, word_counts: Mapping[str, float]) -> None:
        super()._use(word_counts)
        self._finder = PieceFinder(list(word_counts))
        self._scores, self._unknown = log_probabilities(word_counts)

    def _segment(self, stretch: str) -> Iterable[tuple[int, int]]:
        starts = best_path(self._finder.lattice(stretch), self._scores, self._unknown)
        return pairwise([*starts.tolist(), len(stretch)])
