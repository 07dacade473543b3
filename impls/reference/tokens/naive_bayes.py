"""Naive Bayes over eight features of each character, which decides whether the character splits tokens.

A character splits if P(splits) · Π P(feature | splits) is higher than the same product for not splitting, where a
feature counts whether it holds or not. scikit-learn estimates the probabilities. A token is a run of characters that
do not split, or one splitting character that is not white space.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, Literal, Self

from harness.protocol import Example, Span
from impls.reference._learning.named import Classifier, from_state, to_state, train
from impls.reference._saving import Saveable
from impls.reference._stand_ins import stand_ins
from impls.reference.tokens.toolkit import Dirty

__all__ = ["NaiveBayes", "character_features"]

_KINDS = "a0 @."  # one character to stand for each kind that the features can tell apart


def character_features(before: str, character: str, after: str) -> dict[str, bool]:
    """The eight yes-or-no features of `character`, given the characters `before` and `after` it.

    >>> [int(value) for value in character_features("n", "'", "t").values()]
    [0, 0, 0, 1, 1, 0, 0, 1]
    """
    before, character, after = map(stand_ins, (before, character, after))
    between = before.isalnum() and after.isalnum()
    punctuation = not character.isalnum() and not character.isspace()
    return {
        "letter": character.isalpha(),
        "digit": character.isdigit(),
        "white space": character.isspace(),
        "between alphanumerics": between,
        "punctuation": punctuation,
        "next to a digit": before.isdigit() or after.isdigit(),
        "at sign": character == "@",
        "punctuation between alphanumerics": punctuation and between,
    }


@cache
def _features(window: tuple[str, ...]) -> list[str]:
    return [name for name, holds in character_features(*window).items() if holds]


@cache
def _kind(character: str) -> str:
    if character.isalnum():
        return "a" if character.isalpha() else "0"
    return " " if character.isspace() else "@" if character == "@" else "."


def _windows(text: str) -> list[tuple[str, ...]]:
    """For each character, the kinds of the one before, of itself and of the one after."""
    kinds = f" {''.join(map(_kind, text))} "
    return list(zip(kinds, kinds[1:], kinds[2:], strict=False))


@dataclass
class NaiveBayes(Saveable):
    """A tokeniser that learns which characters split tokens. Call `fit` or `load` before using it.

    `labels` says what it learns from: the `gold` tokens, or with `rules` those that `Dirty` finds in the same text.
    """

    _task = "tokens"
    _name = "ref/naive-bayes"

    labels: Literal["gold", "rules"] = "gold"

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from sentences with the spans of their tokens."""
        instances: list[list[str]] = []
        answers: list[bool] = []
        for example in examples:
            text = stand_ins(example.input)
            alone = set(example.target if self.labels == "gold" else Dirty().split(example.input))
            instances += map(_features, _windows(text))
            answers += (
                each.isspace() or (not each.isalnum() and (at, at + 1) in alone) for at, each in enumerate(text)
            )
        self._use(train("naive-bayes", instances, answers))

    def _use(self, classifier: Classifier) -> None:
        """Decide every window now: three characters of five kinds make only 125."""
        self._classifier = classifier
        windows = product(_KINDS, repeat=3)
        self._splitters = {window for window in windows if window[1] == " " or classifier.decide(_features(window))}

    def split(self, text: str) -> list[Span]:
        """Return the spans of the tokens of `text`."""
        spans, start = [], 0
        for position, window in enumerate(_windows(stand_ins(text) + " ")):
            if window in self._splitters:
                if start < position:
                    spans.append(Span(start, position))
                if window[1] != " ":
                    spans.append(Span(position, position + 1))
                start = position + 1
        return spans

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
        return [self.split(sentence) for sentence in sentences]

    def _state(self) -> dict[str, Any]:
        return {"labels": self.labels, "classifier": to_state(self._classifier)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["labels"])
        model._use(from_state(state["classifier"]))
        return model
