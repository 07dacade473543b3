"""Linear classifiers score each gap between words, and boosted trees then judge it among its neighbours' scores.

The first classifier sees the words as they are written. The others see them without punctuation, with and without
capitals, and so learn from every boundary what an unmarked one looks like. The trees also see how long the two
sentences would be, and the habits of the paragraph's writer. They learn from scores that the classifiers gave to text
that they had not seen.

Where the training text often ends a sentence inside what looks like a word, as Thai does, each letter counts as a word.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from harness.protocol import Example, Span
from impls.reference._arrays import Flags, Integers, Scores
from impls.reference._learning.boosting import Trees, as_probabilities, grow
from impls.reference._learning.hashed import HashedLinear, Places, places
from impls.reference._saving import Saveable
from impls.reference.sentences._choosing import best_cuts
from impls.reference.sentences._detailed_words import DetailedWords
from impls.reference.sentences._gap_features import ParagraphGaps, Templates
from impls.reference.sentences._sieve import Sieve
from impls.reference.sentences._surroundings import surroundings
from impls.reference.sentences._templates import AS_WRITTEN, BARE, CASED, DETAILS, LETTERS, NEAR_LETTERS
from impls.reference.sentences._visible import Visible
from impls.reference.sentences._web_words import NO_WEB_WORDS, web_words
from impls.reference.sentences._word_table import count_lower_case
from impls.reference.sentences.punctuation import cut
from impls.reference.sentences.rules import sentence_ends

__all__ = ["Stacked"]


class _View(NamedTuple):
    """What one linear classifier sees, and the cost of its mistakes in training."""

    templates: Templates
    cost: float


def _view(templates: str, cost: float) -> _View:
    return _View(Templates(templates, DetailedWords.attributes), cost)


_WORD_VIEWS = (_view(AS_WRITTEN + DETAILS, 0.04), _view(BARE, 0.01), _view(CASED, 0.02))
_LETTER_VIEWS = (_view(LETTERS, 0.04), _view(NEAR_LETTERS, 0.01))
_OFTEN = 0.25  # letters count as words if more than this share of boundaries are inside words
_ALMOST_NEVER = 0.002  # a sort of gap that is a boundary less often than this is passed over
_FOLDS, _BLOCKS = 4, 32  # the training text is cut into blocks, which are dealt to the folds in turn
_RULED_OUT = -0.85  # a gap with a lower score as written is not shown to the trees
_SLOPE = 3.5  # turns that score into log odds
_ENOUGH = 2000  # having learned from so many gaps, the trees count as much as that score
_TREES = {
    "max_iter": 120,
    "learning_rate": 0.06,
    "max_leaf_nodes": 16,
    "max_bins": 63,
    "l2_regularization": 5,
    "max_features": 0.3,
}


@dataclass
class Stacked(Saveable):
    """A splitter that learns where sentences end, with or without a mark or a space. Call `fit` or `load` first.

    `lang` is the language's code. In English, German and Spanish it also consults the word clusters and frequencies of
    spacy-lookups-data, unless `clusters` is false.
    """

    _task = "sentences"
    _name = "ref/stacked"

    lang: str = "en"
    clusters: bool = True

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from paragraphs with the spans of their sentences."""
        visible = [Visible(example.input) for example in examples]
        paragraphs = [each.text for each in visible]
        ends = [each.in_text(end for _, end in one.target[:-1]) for each, one in zip(visible, examples, strict=True)]
        self._know(count_lower_case(paragraphs))
        self._by_letter = False
        gaps = self._gaps(paragraphs)
        is_boundary = gaps.starts(ends)
        if is_boundary.sum() < (1 - _OFTEN) * sum(map(len, ends)):
            self._by_letter = True
            gaps = self._gaps(paragraphs)
            is_boundary = gaps.starts(ends)
        self._sieve = Sieve.learn(gaps, is_boundary, _ALMOST_NEVER)
        chosen = self._sieve.worth_weighing(gaps)
        labels = is_boundary[chosen]
        fitted = [_train_and_score(places(gaps.features(chosen, view)), labels, cost) for view, cost in self._views]
        self._classifiers = [classifier for classifier, _ in fitted]
        doubtful, rows = _second_look(gaps, chosen, np.array([scores for _, scores in fitted]))
        self._trees = grow(rows, is_boundary[doubtful], np.ones(len(rows)), **_TREES)
        self._trust = len(rows) / (len(rows) + _ENOUGH)
        found = self._probabilities(rows)[is_boundary[doubtful]].sum() / max(1, labels.sum())
        self._price = float(found**2 / 2)  # about half the F1, since a sentence needs both its ends found

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return self.predict([text])[0]

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph. One call for many is quicker than `split` on each."""
        visible = list(map(Visible, paragraphs))
        gaps = self._gaps([each.text for each in visible])
        chosen = self._sieve.worth_weighing(gaps)
        scores = [
            classifier.score(places(gaps.features(chosen, view.templates)))
            for classifier, view in zip(self._classifiers, self._views, strict=True)
        ]
        doubtful, rows = _second_look(gaps, chosen, np.array(scores))
        probabilities = self._probabilities(rows).tolist()
        cuts = [
            first + at
            for first, last in pairwise(np.searchsorted(doubtful, gaps.bounds).tolist())
            for at in best_cuts(probabilities[first:last], self._price)
        ]
        return [
            list(cut(text, each.in_whole(ends)))
            for text, each, ends in zip(paragraphs, visible, gaps.ends(doubtful[cuts]), strict=True)
        ]

    def _know(self, lower_case: Mapping[str, int]) -> None:
        self._words = DetailedWords(lower_case, web_words(self.lang) if self.clusters else NO_WEB_WORDS)

    def _gaps(self, paragraphs: Sequence[str]) -> ParagraphGaps:
        return ParagraphGaps(paragraphs, self._words, sentence_ends, self._by_letter)

    @property
    def _views(self) -> Sequence[_View]:
        return _LETTER_VIEWS if self._by_letter else _WORD_VIEWS

    def _probabilities(self, rows: Scores) -> Scores:
        """How likely each gap is to be a boundary. The less the trees had to learn from, the less they count."""
        return self._trust * self._trees.probabilities(rows) + (1 - self._trust) * as_probabilities(_SLOPE * rows[:, 0])

    def _state(self) -> dict[str, Any]:
        return {
            "lang": self.lang,
            "clusters": self.clusters,
            "lower_case": self._words.lower_case,
            "by_letter": self._by_letter,
            "hopeless": self._sieve.hopeless.tolist(),
            "classifiers": [each.to_state() for each in self._classifiers],
            "trees": self._trees.state(),
            "trust": self._trust,
            "price": self._price,
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["lang"], state["clusters"])
        model._know(state["lower_case"])
        model._by_letter = bool(state["by_letter"])
        model._sieve = Sieve(np.array(state["hopeless"], np.uint64))
        model._classifiers = [
            HashedLinear.from_state(each) for each, _ in zip(state["classifiers"], model._views, strict=True)
        ]
        _, no_rows = _second_look(model._gaps([]), np.zeros(0, np.int64), np.zeros((len(model._views), 0)))
        model._trees = Trees.restore(state["trees"], width=no_rows.shape[1])
        model._trust, model._price = float(state["trust"]), float(state["price"])
        return model


def _train_and_score(features: Places, labels: Flags, cost: float) -> tuple[HashedLinear, Scores]:
    """A classifier of all the gaps, and each gap's score from one that saw neither it nor the text around it."""
    folds = np.arange(len(labels)) * _BLOCKS // max(1, len(labels)) % _FOLDS
    scores = np.zeros(len(labels))
    for held_out in (folds == fold for fold in range(_FOLDS)):
        classifier = HashedLinear.train(features[:, ~held_out], labels[~held_out], cost)
        scores[held_out] = classifier.score(features[:, held_out])
    return HashedLinear.train(features, labels, cost), scores


def _second_look(gaps: ParagraphGaps, chosen: Integers, scores: Scores) -> tuple[Integers, Scores]:
    """Those of the gaps `chosen` that are still in doubt, and a row about each. `scores` has a row a classifier."""
    kept = scores[0] > _RULED_OUT
    return chosen[kept], surroundings(gaps, chosen[kept], scores[:, kept])
