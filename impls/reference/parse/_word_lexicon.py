"""Which subcategories of a tag a word prefers, even if it is rare or unseen.

The estimate starts from all the tag's words, and is refined by the words of the same shape, ending, broad cluster and
exact cluster, and last by the word itself. At each step, the estimate so far counts as a few observations.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix

from impls.reference._arrays import NONE, Integers, Scores
from impls.reference.parse._split_merge import affinities_of, shares_of, usual_shares

_CLASS_PRIOR, _WORD_PRIOR = 4.0, 2.0
_RARE = 2

Entry = tuple[int, str, str, str, str, str]
"""The number of a tag, four ever narrower classes of a word, and the word. A class may be empty."""

_LEVELS = 5


class WordClasses:
    """The classes that the training `entries` fall in, for each tag."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self._numbers: dict[tuple[int, int, object], int] = {}
        for tag, *classes in entries:
            for level, name in enumerate(classes):
                if name:
                    self._numbers.setdefault((tag, level, name), len(self._numbers))
        self._own = self.numbers(entries)
        shape = len(self._numbers) + 1, len(entries)  # the last row is that of `NONE`, and stays empty
        levels, columns = np.nonzero(self._own != NONE)
        self._members = csr_matrix((np.ones(len(columns)), (self._own[levels, columns], columns)), shape)
        self._is_word = np.array([level == _LEVELS - 1 for _, level, _ in self._numbers] + [False])

    def numbers(self, entries: Sequence[Entry]) -> Integers:
        """For each level, the number of each entry's class, or `NONE` if no training word with its tag was in it."""
        find = self._numbers.get
        return np.array(
            [[find((each[0], level, each[level + 1]), NONE) for each in entries] for level in range(_LEVELS)]
        )

    def counts(self, seen: Scores) -> Scores:
        """Each class's counts by subcategory, given those of each entry."""
        counts: Scores = np.where(self._is_word[:, None], self._members @ seen, self._members @ _damped(seen))
        return counts

    def leave_one_out(self, seen: Scores, usual: Scores) -> Scores:
        """The `Estimator` for EM. A rare word is judged by the others in its classes alone, as an unseen one will be.

        If it had a say, EM would learn it by heart.
        """
        of_classes = self.counts(seen)[self._own]
        of_classes[:-1] = np.maximum(of_classes[:-1] - _damped(seen), 0)
        of_classes[-1] *= of_classes[-1].sum(axis=1, keepdims=True) > _RARE + 0.5
        return _refine(usual, of_classes)


class WordLexicon:
    """Words' affinities under several grammars. `seen` has each grammar's counts, and `sizes` its subcategories."""

    def __init__(self, classes: WordClasses, seen: Sequence[Scores], sizes: Sequence[Integers]) -> None:
        self._classes, tags = classes, np.array([entry[0] for entry in classes.entries])
        widest = max(each.shape[1] for each in seen)
        seen = [np.pad(each, [(0, 0), (0, widest - each.shape[1])]) for each in seen]
        self._counts = np.stack([classes.counts(each) for each in seen], axis=1).astype(np.float32)
        self._usual = np.stack([usual_shares(tags, *pair) for pair in zip(sizes, seen, strict=True)], axis=1)

    def affinities(self, entries: Sequence[Entry]) -> Scores:
        """For each entry, grammar and subcategory x of the entry's tag: P(word | x) over P(word | tag)."""
        usual = self._usual[[entry[0] for entry in entries]]
        return affinities_of(_refine(usual, self._counts[self._classes.numbers(entries)].astype(float)), usual)


def _damped(seen: Scores) -> Scores:
    """Counts that add up to the root of their sum, so that a common word does not speak for its whole class."""
    damped: Scores = seen / np.sqrt(np.maximum(seen.sum(axis=1, keepdims=True), 1))
    return damped


def _refine(shares: Scores, of_classes: Scores) -> Scores:
    for counts in of_classes[:-1]:
        shares = shares_of(counts + _CLASS_PRIOR * shares)
    return shares_of(of_classes[-1] + _WORD_PRIOR * shares)
