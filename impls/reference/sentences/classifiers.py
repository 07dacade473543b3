"""Splitters that look at every `.`, `?`, `!` and their like in any script, and ask a classifier if it ends a sentence.

They learn from gold sentences or, with `labels="rules"`, from what the rule-based splitter finds in the same text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self

from harness.protocol import Example, Span, characters
from impls.reference._english.abbreviations import abbreviation_kind
from impls.reference._learning.named import Method, from_state, to_state, train
from impls.reference._saving import Saveable
from impls.reference._stand_ins import TERMINAL, stand_ins
from impls.reference.sentences._marks import CITATIONS, CLOSERS
from impls.reference.sentences._visible import Visible
from impls.reference.sentences._words import describe
from impls.reference.sentences.punctuation import cut
from impls.reference.sentences.rules import Rules

__all__ = ["Logistic", "WordLogistic", "WordTree", "character_features"]

_MARK = re.compile(f"[.?!{TERMINAL}]{CLOSERS}{CITATIONS}")
_REACH = 40


def character_features(text: str, mark: int) -> dict[str, bool]:
    """The eight yes-or-no features of the punctuation mark at position `mark` of `text`.

    >>> [int(value) for value in character_features("find Mr. Nobody", 7).values()]
    [1, 1, 0, 0, 0, 0, 1, 1]
    """
    before, after = text[mark - 1 : mark] if mark else "", text[mark + 1 : mark + 2]
    return {
        "is a full stop": text[mark] == ".",
        "after lower case": before.islower(),
        "after upper case": before.isupper(),
        "after a digit": before.isdigit(),
        "before a letter": characters.is_letters(after),
        "before a digit": after.isdigit(),
        "before white space": after.isspace(),
        "after an abbreviation": bool(abbreviation_kind(describe(_word_before(text, mark)).core)),
    }


def _word_features(text: str, mark: int, end: int) -> Iterator[str]:
    yield f"mark={text[mark:end][:3]}"
    yield f"spaced={text[end : end + 1].isspace()}"
    for side, written in (("before", _word_before(text, mark) + "."), ("after", _word_after(text, end))):
        word = describe(written)
        yield f"{side} word={word.core}"
        yield f"{side} shape={word.opening}{word.shape}"
        yield f"{side} length={min(len(word.core), 6)}"
        yield f"{side} class={word.kind}"
        yield f"{side} capital={word.shape.startswith('X')}"


def _word_before(text: str, end: int) -> str:
    return "".join(text[max(0, end - _REACH) : end].split()[-1:])


def _word_after(text: str, start: int) -> str:
    return "".join(text[start : start + _REACH].split()[:1])


@dataclass
class _MarkClassifier(Saveable):
    """A splitter that classifies each mark. A subclass chooses the features and the kind of classifier."""

    _task = "sentences"
    _method: ClassVar[Method] = "logistic"

    labels: Literal["gold", "rules"] = "gold"

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Learn from paragraphs with the spans of their sentences."""
        instances, answers = [], []
        for example in examples:
            sentences = example.target if self.labels == "gold" else Rules().split(example.input)
            visible = Visible(example.input)
            ends = set(visible.in_text(end for _, end in sentences))
            for end, features in self._candidates(visible.text):
                instances.append(features)
                answers.append(end in ends)
        self._classifier = train(self._method, instances, answers)

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        visible = Visible(text)
        ends = (end for end, features in self._candidates(visible.text) if self._classifier.decide(features))
        return list(cut(text, visible.in_whole(ends)))

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]

    def _candidates(self, text: str) -> Iterator[tuple[int, list[str]]]:
        """Yield the end and the features of each mark, except one that ends the text and so needs no decision."""
        last, marks = len(text.rstrip()), _MARK.finditer(stand_ins(text))
        return ((mark.end(), self._features(text, *mark.span())) for mark in marks if mark.end() < last)

    def _features(self, text: str, mark: int, end: int) -> list[str]:
        return list(_word_features(text, mark, end))

    def _state(self) -> dict[str, Any]:
        return {"labels": self.labels, "classifier": to_state(self._classifier)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["labels"])
        model._classifier = from_state(state["classifier"])
        return model


class Logistic(_MarkClassifier):
    """Splits sentences by logistic regression on the eight `character_features` of each mark.

    `labels` says what `fit` learns from: the `gold` sentences, or with `rules` those that `Rules` finds.
    """

    _name = "ref/logistic"

    def _features(self, text: str, mark: int, end: int) -> list[str]:
        return [name for name, holds in character_features(text, mark).items() if holds]


class WordLogistic(_MarkClassifier):
    """Splits sentences by logistic regression on the two words around each mark: their shapes, lengths and classes.

    `labels` says what `fit` learns from: the `gold` sentences, or with `rules` those that `Rules` finds.
    """

    _name = "ref/word-logistic"


class WordTree(_MarkClassifier):
    """Splits sentences by a decision tree on the features that `WordLogistic` uses.

    `labels` says what `fit` learns from: the `gold` sentences, or with `rules` those that `Rules` finds.
    """

    _name = "ref/word-tree"
    _method = "tree"
