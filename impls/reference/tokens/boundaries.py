"""A linear classifier that decides, for every gap between two characters, whether a word ends there.

It learns a corpus's own conventions in any language, from the characters nearby and the stretch that they are in.
Where spaces do not part the words, as in Chinese, it also consults the training vocabulary. In English it also
sees what the rule-based tokeniser would do.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from harness.protocol import Example, Span
from impls.reference._arrays import Flags, Integers
from impls.reference._learning.hashed import HashedLinear, Places, places
from impls.reference._saving import Saveable
from impls.reference.tokens._cutting_kernels import cut, find_gaps
from impls.reference.tokens._gap_features import Dictionary, Templates, Text
from impls.reference.tokens._joined import Joined
from impls.reference.tokens._vocabulary import Source, outside_words, training_words
from impls.reference.tokens.rules import compiled_rules

__all__ = ["Boundaries"]

_COST = 0.05
_FOLDS = 10
_UNSPACED = 2  # a language with more words than this between spaces, on average, gets dictionary features
_SPACED_WORDS = 0.001  # the share of words with a space inside, past which spaces need deciding too
_BLOCK = 10_000  # gaps whose features are made at one time, which bounds the memory that they take


class _Batch:
    """Sentences end to end, and the gaps in them to decide. With `spaces_too`, single spaces are among those."""

    def __init__(self, sentences: Sequence[str], spaces_too: bool) -> None:
        self.sentences = sentences
        self.joined = Joined(sentences)
        self.text = Text(self.joined.text)
        self.gaps = find_gaps(self.text.is_space, spaces_too)

    def blocks(self) -> list[Integers]:
        """The gaps, in one block or more."""
        return [self.gaps[start : start + _BLOCK] for start in range(0, max(len(self.gaps), 1), _BLOCK)]

    def ends(self, segmentations: Iterable[Sequence[Span]]) -> Flags:
        """Whether a token ends at each position of the text, given the spans of each sentence's tokens."""
        placed = zip(self.joined.offsets.tolist(), segmentations, strict=False)
        return self.flags([offset + end for offset, spans in placed for _, end in spans])

    def flags(self, positions: Integers | list[int]) -> Flags:
        """Whether each position of the text is one of `positions`."""
        flags = np.zeros(len(self.joined.text) + 1, bool)
        flags[positions] = True
        return flags

    def spans(self, is_cut: Flags) -> list[list[Span]]:
        """Each sentence's tokens, given a decision for each gap."""
        return self.joined.spans(cut(self.text.is_space, self.gaps, is_cut))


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
        self._dictionaries = [Dictionary(self._outside)] if self._outside else []
        if self.lang == "en":
            compiled_rules()  # now, so that `fit` does not pay for it

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from sentences with the spans of their tokens."""
        words = training_words(examples)
        is_unspaced = words.total() > _UNSPACED * sum(len(example.input.split()) for example in examples)
        self._spaces_too = sum(count for word, count in words.items() if " " in word) > _SPACED_WORDS * words.total()
        self._classifier = HashedLinear.train_in_parts(self._folds(examples, words if is_unspaced else None), _COST)
        self._use_vocabulary(words if is_unspaced else None)

    def split(self, sentence: str) -> list[Span]:
        """Return the spans of the tokens of `sentence`."""
        return self.predict([sentence])[0]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence. One call for many is quicker than `split` on each."""
        batch = _Batch(sentences, self._spaces_too)
        templates = self._templates(batch)
        decisions = [self._classifier.decide((each(gaps) for each in templates), len(gaps)) for gaps in batch.blocks()]
        return batch.spans(np.concatenate(decisions))

    def _folds(
        self, examples: Sequence[Example[str, list[Span]]], words: Counter[str] | None
    ) -> Iterator[tuple[Places, Flags]]:
        """The features and the labels of each fold's gaps.

        Each fold's features use the `words` of the other folds, so that it has unknown words as new text will.
        """
        for fold in (examples[start::_FOLDS] for start in range(_FOLDS)):
            self._use_vocabulary(None if words is None else words - training_words(fold))
            batch = _Batch([example.input for example in fold], self._spaces_too)
            yield self._features(batch), batch.ends(example.target for example in fold)[batch.gaps]

    def _features(self, batch: _Batch) -> Places:
        templates = self._templates(batch)
        return np.hstack([places(np.vstack([each(gaps) for each in templates])) for gaps in batch.blocks()])

    def _use_vocabulary(self, words: Mapping[str, float] | None) -> None:
        self._vocabulary = words
        self._own_dictionary = [] if words is None else [Dictionary(words)]

    def _templates(self, batch: _Batch) -> list[Templates]:
        templates = batch.text.templates()
        if self.lang == "en":
            _, tokens = compiled_rules().find(batch.sentences)
            templates += batch.text.hint_templates(batch.flags(tokens[:, 1]))
        for dictionary in (*self._own_dictionary, *self._dictionaries):
            templates += batch.text.dictionary_templates(dictionary)
        return templates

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


# Compile now, or load the compiled code, so that no input pays for it.
_warm = Boundaries("", {"a": 1})
_warm.fit([Example("a", [Span(0, 1)])])
_warm.split("a")
del _warm
