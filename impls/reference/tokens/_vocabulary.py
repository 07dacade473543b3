"""Where a dictionary-based segmenter gets its words."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

from harness.protocol import Example, Lexicon, Span, Unavailable
from impls.reference._saving import Saveable

Source = Lexicon | Literal["jieba"] | None


def outside_words(source: Source) -> Mapping[str, float]:
    if source != "jieba":
        return source or {}
    try:
        import jieba
    except ImportError:
        raise Unavailable("lexicon=jieba needs jieba. Run: pip install jieba") from None
    with jieba.get_dict_file() as file:
        return {word: int(count) for word, count, *_ in map(str.split, file.read().decode().splitlines())}


def training_words(examples: Iterable[Example[str, list[Span]]]) -> Counter[str]:
    return Counter(example.input[start:end] for example in examples for start, end in example.target)


@dataclass
class DictionarySegmenter(Saveable):
    """Its words are those of `lexicon` or, without one, those of the training data."""

    _task = "tokens"

    lexicon: Source = None

    def __post_init__(self) -> None:
        self._use(outside_words(self.lexicon))

    @property
    def learns(self) -> bool:
        return self.lexicon is None

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        if self.learns:
            self._use(training_words(examples))

    def split(self, text: str) -> list[Span]:
        """No word crosses white space."""
        return [
            Span(stretch.start() + start, stretch.start() + end)
            for stretch in re.finditer(r"\S+", text)
            for start, end in self._segment(stretch[0])
        ]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        return [self.split(sentence) for sentence in sentences]

    def _use(self, word_counts: Mapping[str, float]) -> None:
        self._word_counts = word_counts

    def _segment(self, stretch: str) -> Iterable[tuple[int, int]]:
        raise NotImplementedError

    def _state(self) -> dict[str, Any]:
        return {**{name: getattr(self, name) for name in self.__dataclass_fields__}, "lexicon": dict(self._word_counts)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        return cls(**state)
