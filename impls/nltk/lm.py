"""`nltk.lm`, over the harness's vocabulary. It pads a sentence with `order - 1` starts, which are never predicted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nltk import lm

from harness.protocol import END, UNK, Example

_START = "<s>"


class _WithStart(lm.Vocabulary):  # type: ignore[misc]
    """It knows the start symbol without counting it, or that would get a share of the probability."""

    def __contains__(self, word: str) -> bool:
        return word == _START or bool(super().__contains__(word))


@dataclass
class _Model:
    order: int = 3

    def _make(self, **shared: Any) -> Any:
        raise NotImplementedError

    def set_vocabulary(self, words: Sequence[str]) -> None:
        vocabulary = _WithStart([word for word in words if word != UNK], unk_label=UNK)
        self._model = self._make(order=self.order, vocabulary=vocabulary)

    def fit(self, examples: Sequence[Example[Sequence[str], None]]) -> None:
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
        before = self._ngrams(context)[-1][:-1]
        return [self._log(word, before) for word in words]

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[float]]:
        return [[self._log(ngram[-1], ngram[:-1]) for ngram in self._ngrams(words)] for words in sentences]


class MaximumLikelihood(_Model):
    def _make(self, **shared: Any) -> Any:
        return lm.MLE(**shared)


@dataclass
class Lidstone(_Model):
    k: float = 0.01

    def _make(self, **shared: Any) -> Any:
        return lm.Lidstone(self.k, **shared)


class WittenBell(_Model):
    def _make(self, **shared: Any) -> Any:
        return lm.WittenBellInterpolated(**shared)


@dataclass
class AbsoluteDiscounting(_Model):
    discount: float = 0.75

    def _make(self, **shared: Any) -> Any:
        return lm.AbsoluteDiscountingInterpolated(discount=self.discount, **shared)


@dataclass
class KneserNey(_Model):
    """The usual discount is the default here. NLTK's own is 0.1, which does much worse."""

    discount: float = 0.75

    def _make(self, **shared: Any) -> Any:
        return lm.KneserNeyInterpolated(discount=self.discount, **shared)
