"""The n-gram models of `nltk.lm`, over the vocabulary that the harness sets.

In each, `order` is the length of the longest n-grams. A sentence is padded with `order - 1` start symbols, which are
never predicted.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nltk import lm

from harness.protocol import END, UNK, Example

_START = "<s>"


class _WithStart(lm.Vocabulary):  # type: ignore[misc]
    """A vocabulary that accepts the start symbol but leaves it out of its size, so that it gets no probability."""

    def __contains__(self, word: str) -> bool:
        return word == _START or bool(super().__contains__(word))


@dataclass
class _Model:
    order: int = 3

    def _make(self, **shared: Any) -> Any:
        raise NotImplementedError

    def set_vocabulary(self, words: Sequence[str]) -> None:
        """Make an untrained model that predicts `words`. Call it before `fit`."""
        vocabulary = _WithStart([word for word in words if word != UNK], unk_label=UNK)
        self._model = self._make(order=self.order, vocabulary=vocabulary)

    def fit(self, examples: Sequence[Example[Sequence[str], None]]) -> None:
        """Count the n-grams of the sentences in `examples`."""
        self._model.fit(
            [ngram[start:] for ngram in self._ngrams(example.input) for start in range(self.order)]
            for example in examples
        )

    def _ngrams(self, words: Sequence[str]) -> list[tuple[str, ...]]:
        padded = (*[_START] * (self.order - 1), *words, END)
        return [padded[start : start + self.order] for start in range(len(words) + 1)]

    def _log(self, word: str, context: Sequence[str]) -> float:
        probability = self._model.score(word, context)
        return math.log(probability) if probability else -math.inf

    def next_word(self, context: Sequence[str], words: Sequence[str]) -> list[float]:
        """The log probability of each of `words` as the next word of a sentence that starts with `context`."""
        before = self._ngrams(context)[-1][:-1]
        return [self._log(word, before) for word in words]

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[float]]:
        """The natural log probability of each word of each sentence, and of its end."""
        return [[self._log(ngram[-1], ngram[:-1]) for ngram in self._ngrams(words)] for words in sentences]


class MaximumLikelihood(_Model):
    """NLTK's `MLE`: the relative frequencies of n-grams of length `order`, with no smoothing."""

    def _make(self, **shared: Any) -> Any:
        return lm.MLE(**shared)


@dataclass
class Lidstone(_Model):
    """NLTK's `Lidstone`, which adds `k` to the count of every n-gram of length `order`."""

    k: float = 0.01

    def _make(self, **shared: Any) -> Any:
        return lm.Lidstone(self.k, **shared)


class WittenBell(_Model):
    """NLTK's interpolated Witten-Bell model, over n-grams of up to `order` words."""

    def _make(self, **shared: Any) -> Any:
        return lm.WittenBellInterpolated(**shared)


@dataclass
class AbsoluteDiscounting(_Model):
    """NLTK's interpolated absolute discounting, which takes `discount` off each count of up to `order` words."""

    discount: float = 0.75

    def _make(self, **shared: Any) -> Any:
        return lm.AbsoluteDiscountingInterpolated(discount=self.discount, **shared)


@dataclass
class KneserNey(_Model):
    """NLTK's interpolated Kneser-Ney model, over n-grams of up to `order` words.

    `discount` is taken off each count. It defaults to the usual 0.75, since NLTK's own 0.1 does much worse.
    """

    discount: float = 0.75

    def _make(self, **shared: Any) -> Any:
        return lm.KneserNeyInterpolated(discount=self.discount, **shared)
