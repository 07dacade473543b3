"""The n-gram models of `nltk.lm`, over the vocabulary that the harness sets.

In each, `order` is the length of the longest n-grams. A sentence is padded with a start symbol, which is never
predicted.
"""

import math
from collections import Counter
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar

from nltk import lm, ngrams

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
            [ngram[start:] for ngram in self._ngrams(example.input) for start in range(len(ngram))]
            for example in examples
        )

    def _ngrams(self, words: Sequence[str]) -> list[tuple[str, ...]]:
        """For each of `words`, and for the end, the longest n-gram that ends with it."""
        padded = (*self._padding(), *words, END)
        return [padded[max(0, end - self.order) : end] for end in range(len(padded) - len(words), len(padded) + 1)]

    def _padding(self) -> list[str]:
        """One start symbol, as in ours. With more, the count of a first word would be smoothed several times over."""
        return [_START]

    def _log(self, word: str, context: tuple[str, ...]) -> float:
        probability = self._model.unmasked_score(word, context)  # the harness has already put UNK where it belongs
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


class _ByLength:
    """NLTK's smoothing takes one discount. This holds one of its `smoothers` for each length of context, from 1 up."""

    def __init__(self, smoothers: Sequence[Any]) -> None:
        self._smoothers = smoothers
        self.unigram_score = smoothers[0].unigram_score

    def alpha_gamma(self, word: str, context: tuple[str, ...]) -> Any:
        """The share that `word` keeps after `context`, and the weight of the shorter context."""
        return self._smoothers[len(context) - 1].alpha_gamma(word, context)


@dataclass
class _Discounting(_Model):
    counts_continuations: ClassVar[bool]
    discount: float = 0.75
    estimate: bool = False

    def fit(self, examples: Sequence[Example[Sequence[str], None]]) -> None:
        """Count the n-grams of the sentences in `examples` and, with `estimate`, take the discounts from them."""
        super().fit(examples)
        if self.estimate and self.order > 1:
            padded = [(_START, *example.input, END) for example in examples]
            smoothers = [copy(self._model.estimator) for _ in range(1, self.order)]
            for length, smoother in enumerate(smoothers, start=2):
                times = Counter(self._counts(padded, length).values())
                if times[1] and times[2]:
                    smoother.discount = times[1] / (times[1] + 2 * times[2])
            self._model.estimator = _ByLength(smoothers)

    def _counts(self, padded: Sequence[tuple[str, ...]], length: int) -> Counter[tuple[str, ...]]:
        """The counts that are discounted, of the n-grams of `length` words in the `padded` sentences."""
        if length == self.order or not self.counts_continuations:
            return Counter(ngram for words in padded for ngram in ngrams(words, length))
        longer = {ngram for words in padded for ngram in ngrams(words, length + 1)}
        openings = (words[:length] for words in padded if len(words) >= length)  # no word comes before these
        return Counter(ngram[1:] for ngram in longer) + Counter(openings)


class AbsoluteDiscounting(_Discounting):
    """NLTK's interpolated absolute discounting, which takes `discount` off each count of up to `order` words.

    With `estimate`, each n-gram length gets the discount that `ref/absolute` estimates for it: n1 / (n1 + 2·n2), where
    n1 n-grams were seen once and n2 twice. `discount` stays for a length where either is 0.
    """

    counts_continuations = False

    def _make(self, **shared: Any) -> Any:
        return lm.AbsoluteDiscountingInterpolated(discount=self.discount, **shared)


class KneserNey(_Discounting):
    """NLTK's interpolated Kneser-Ney model, over n-grams of up to `order` words.

    `discount` is taken off each count. It defaults to the usual 0.75, since NLTK's own 0.1 does much worse. With
    `estimate`, each n-gram length gets the discount that `ref/kneser-ney` estimates for it.
    """

    counts_continuations = True

    def _padding(self) -> list[str]:
        """NLTK divides by zero in a context that is shorter than the longest and that no word precedes."""
        return [_START] * (self.order - 1)

    def _make(self, **shared: Any) -> Any:
        return lm.KneserNeyInterpolated(discount=self.discount, **shared)
