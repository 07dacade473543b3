"""A linear classifier over the gaps between words, since web text often ends a sentence with no punctuation.

It sees three words on each side, and the sentence that the rules for plain prose put the gap in. For speed it passes
over the sorts of gap that training showed almost never to be a boundary, such as the one in *the cat*.
"""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from harness.protocol import Example, Span
from impls.reference._learning.hashed import HashedLinear, places
from impls.reference._saving import Saveable
from impls.reference.sentences._gap_features import ParagraphGaps, Templates
from impls.reference.sentences._prose import prose_ends
from impls.reference.sentences._sieve import Sieve
from impls.reference.sentences._templates import AS_WRITTEN
from impls.reference.sentences._visible import Visible
from impls.reference.sentences._word_table import Words, count_lower_case
from impls.reference.sentences.punctuation import cut

__all__ = ["Gaps"]

_TEMPLATES = Templates(AS_WRITTEN, Words.attributes)
_COST = 0.04
_ALMOST_NEVER = 0.005  # a sort of gap that is a boundary less often than this is passed over


class Gaps(Saveable):
    """A splitter that learns which gaps between words end a sentence. Call `fit` or `load` before using it."""

    _task = "sentences"
    _name = "ref/gaps"

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from paragraphs with the spans of their sentences."""
        visible = [Visible(example.input) for example in examples]
        paragraphs = [each.text for each in visible]
        self._words = Words(count_lower_case(paragraphs))
        gaps = ParagraphGaps(paragraphs, self._words, prose_ends)
        is_boundary = gaps.starts(
            each.in_text(end for _, end in example.target) for each, example in zip(visible, examples, strict=True)
        )
        self._sieve = Sieve.learn(gaps, is_boundary, _ALMOST_NEVER)
        chosen = self._sieve.worth_weighing(gaps)
        self._classifier = HashedLinear.train(places(gaps.features(chosen, _TEMPLATES)), is_boundary[chosen], _COST)

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return self.predict([text])[0]

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph. One call for many is quicker than `split` on each."""
        visible = list(map(Visible, paragraphs))
        gaps = ParagraphGaps([each.text for each in visible], self._words, prose_ends)
        chosen = self._sieve.worth_weighing(gaps)
        boundaries = chosen[self._classifier.score(places(gaps.features(chosen, _TEMPLATES))) > 0]
        return [
            list(cut(text, each.in_whole(ends)))
            for text, each, ends in zip(paragraphs, visible, gaps.ends(boundaries), strict=True)
        ]

    def _state(self) -> dict[str, Any]:
        return {
            "lower_case": self._words.lower_case,
            "hopeless": self._sieve.hopeless.tolist(),
            "classifier": self._classifier.to_state(),
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls()
        model._words = Words(state["lower_case"])
        model._sieve = Sieve(np.array(state["hopeless"], np.uint64))
        model._classifier = HashedLinear.from_state(state["classifier"])
        return model
