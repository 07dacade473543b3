"""Stop words from a corpus: its most frequent words, in any language and with no labels."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from harness.protocol import Example, characters
from impls.reference._saving import Saveable
from impls.reference.stopwords.lists import StopList

__all__ = ["Frequent"]


@dataclass
class Frequent(StopList, Saveable):
    """Drops the most frequent words of the training text. Call `fit`, `learn` or `load` before using it.

    Give `count`, the number of words, or `percent`, their share of the distinct words. With neither, it takes 100.
    `lang` is the language's code, which decides the lower case of `I`.
    """

    count: int | None = None
    percent: float | None = None
    lang: str = "en"

    _task = "stopwords"
    _name = "ref/frequent"

    def __post_init__(self) -> None:
        if self.count is not None and self.percent is not None:
            raise ValueError("give count or percent, and not both")
        if (self.count or 0) < 0 or not 0 <= (self.percent or 0) <= 100:
            raise ValueError("count must be 0 or more, and percent from 0 to 100")

    def learn(self, words: Iterable[str]) -> None:
        """Choose the stop words from a text's `words`, ignoring case and punctuation. Ties go to the first seen."""
        counts = Counter(characters.lower_each(list(words), self.lang))
        ranked = [word for word, _ in counts.most_common() if characters.is_word_like(word)]
        count = 100 if self.count is None else self.count
        self.words = frozenset(ranked[: count if self.percent is None else math.ceil(len(ranked) * self.percent / 100)])

    def fit(self, examples: Sequence[Example[Sequence[str], Any]]) -> None:
        """Call `learn` on the words of the examples' sentences. Their targets are not used."""
        self.learn(word for example in examples for word in example.input)

    def _state(self) -> dict[str, Any]:
        return {"words": sorted(self.words), "lang": self.lang}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(lang=state.get("lang", "en"))
        model.words = frozenset(state["words"])
        return model
