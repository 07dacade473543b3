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
    """The words and counts that a `lexicon` option stands for: its own, jieba's, or none."""
    if source != "jieba":
        return source or {}
    try:
        import jieba
    except ImportError:
        raise Unavailable("lexicon=jieba needs jieba. Run: pip install jieba") from None
    with jieba.get_dict_file() as file:
        return {word.decode(): int(count) for word, count, *_ in map(bytes.split, file)}


def training_words(examples: Iterable[Example[str, list[Span]]]) -> Counter[str]:
    """Count the gold tokens of the examples."""
    return Counter(example.input[start:end] for example in examples for start, end in example.target)


@dataclass
class DictionarySegmenter(Saveable):
    """A tokeniser that cuts text into the words of a dictionary. A subclass says how, in `_segment`.

    `lexicon` is words with their counts, or `"jieba"` for that library's dictionary. Without one, `fit` takes the words
    of the training data.
    """

    _task = "tokens"

    lexicon: Source = None

    def __post_init__(self) -> None:
        self._use(outside_words(self.lexicon))

    @property
    def learns(self) -> bool:
        """Whether it needs training data, which it does if it has no `lexicon`."""
        return self.lexicon is None

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Take the examples' gold tokens as the dictionary. With a `lexicon`, do nothing."""
        if self.learns:
            self._use(training_words(examples))

    def split(self, text: str) -> list[Span]:
        """Return the spans of the words of `text`. No word crosses white space."""
        return [
            Span(stretch.start() + start, stretch.start() + end)
            for stretch in re.finditer(r"\S+", text)
            for start, end in self._segment(stretch[0])
        ]

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence."""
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
