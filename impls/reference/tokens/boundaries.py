"""A linear classifier that decides, for every gap between two characters, whether a word ends there.

It learns a corpus's own conventions in any language, from the characters nearby and the stretch that they are in.
Where spaces do not part the words, as in Chinese, it also consults the training vocabulary. In English it also
sees what the rule-based tokeniser would do.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np

from harness.protocol import Example, Span
from impls.reference._arrays import Flags, Integers
from impls.reference._learning.hashed import HashedLinear, Keys, Places, places
from impls.reference._saving import Saveable
from impls.reference.tokens._gap_features import MARGIN, Text
from impls.reference.tokens._vocabulary import Source, outside_words, training_words
from impls.reference.tokens.best_path import WordModel
from impls.reference.tokens.patterns import as_span
from impls.reference.tokens.rules import Rules

__all__ = ["Boundaries"]

_COST = 0.05
_FOLDS = 10
_UNSPACED = 2  # a language with more words than this between spaces, on average, gets dictionary features
_SPACED_WORDS = 0.001  # the share of words with a space inside, past which spaces need deciding too


class _Batch:
    """Sentences end to end, and the gaps in them to decide. With `spaces_too`, single spaces are among those."""

    def __init__(self, sentences: Sequence[str], spaces_too: bool) -> None:
        margin = "\n" * MARGIN
        self.sentences = sentences
        self.text = Text(margin.join(["", *sentences, ""]) or margin)
        self.offsets = np.array([*accumulate((len(each) + MARGIN for each in sentences), initial=MARGIN)])
        self.characters = np.flatnonzero(~self.text.is_space)
        steps = np.diff(self.characters)
        self.is_open: Flags = (steps == 1) | ((steps == 2) & spaces_too)
        self.gaps: Integers = self.characters[:-1][self.is_open] + 1

    def ends(self, segmentations: Iterable[Sequence[Span]]) -> Flags:
        """Whether a token ends at each position of the text, given the spans of each sentence's tokens."""
        flags = np.zeros(len(self.text.text) + 1, bool)
        flags[
            [
                offset + end
                for offset, spans in zip(self.offsets.tolist(), segmentations, strict=False)
                for _, end in spans
            ]
        ] = True
        return flags

    def spans(self, is_cut: Flags) -> list[list[Span]]:
        """Each sentence's tokens, given a decision for each gap."""
        parts = np.ones(len(self.characters) + 1, bool)
        parts[1:-1][self.is_open] = is_cut
        starts, ends = self.characters[parts[:-1]], self.characters[parts[1:]] + 1
        bounds = np.searchsorted(starts, self.offsets)
        shift = np.repeat(self.offsets[:-1], np.diff(bounds))
        spans = list(map(as_span, zip((starts - shift).tolist(), (ends - shift).tolist(), strict=True)))
        return [spans[first:last] for first, last in pairwise(bounds.tolist())]


@dataclass
class Boundaries(Saveable):
    """A tokeniser that learns where words end. Call `fit` or `load` before using it.

    `lang` is the language's code; `"en"` adds the rule-based tokeniser's decisions as features. `lexicon` is a
    dictionary to consult besides the training data: words with their counts, or `"jieba"` for that library's.
    """

    _task = "tokens"
    _name = "ref/boundaries"

    lang: str = "en"
    lexicon: Source = None

    def __post_init__(self) -> None:
        self._outside = outside_words(self.lexicon)
        self._dictionaries = [WordModel(self._outside)] if self._outside else []

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from sentences with the spans of their tokens."""
        words = training_words(examples)
        is_unspaced = words.total() > _UNSPACED * sum(len(example.input.split()) for example in examples)
        self._spaces_too = sum(count for word, count in words.items() if " " in word) > _SPACED_WORDS * words.total()
        features, labels = [], []
        # Each fold's features use the vocabulary of the other folds, so that it has unknown words as new text will.
        for fold in (examples[start::_FOLDS] for start in range(_FOLDS)):
            self._use_vocabulary(words - training_words(fold) if is_unspaced else None)
            batch = _Batch([example.input for example in fold], self._spaces_too)
            features.append(self._features(batch))
            labels.append(batch.ends(example.target for example in fold)[batch.gaps])
        self._classifier = HashedLinear.train(np.hstack(features), np.concatenate(labels), _COST)
        self._use_vocabulary(words if is_unspaced else None)

    def split(self, sentence: str) -> list[Span]:
        """Return the spans of the tokens of `sentence`."""
        return self.predict([sentence])[0]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence. One call for many is quicker than `split` on each."""
        batch = _Batch(sentences, self._spaces_too)
        return batch.spans(self._classifier.score(self._features(batch)) > 0)

    def _use_vocabulary(self, words: Mapping[str, float] | None) -> None:
        self._vocabulary = words
        self._own_dictionary = [] if words is None else [WordModel(words)]

    def _features(self, batch: _Batch) -> Places:
        return places(np.stack(list(self._templates(batch))))

    def _templates(self, batch: _Batch) -> Iterator[Keys]:
        yield from batch.text.features(batch.gaps)
        if self.lang == "en":
            yield from batch.text.hint_features(batch.gaps, batch.ends(map(Rules().split, batch.sentences)))
        for dictionary in (*self._own_dictionary, *self._dictionaries):
            yield from batch.text.dictionary_features(batch.gaps, dictionary)

    def _state(self) -> dict[str, Any]:
        return {
            "lang": self.lang,
            "lexicon": dict(self._outside),
            "vocabulary": self._vocabulary,
            "spaces_too": self._spaces_too,
            "classifier": self._classifier.to_state(),
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["lang"], state["lexicon"])
        model._use_vocabulary(state["vocabulary"])
        model._spaces_too = state["spaces_too"]
        model._classifier = HashedLinear.from_state(state["classifier"])
        return model
