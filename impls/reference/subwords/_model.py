"""What the subword models share: their size, their training data, and their place in the harness."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from harness.protocol import Example
from impls.reference._saving import Saveable

SPACE = " "
"""Marks the edge of a word. Textbooks write `_`, but no word can contain a space."""


@dataclass
class SubwordModel(Saveable):
    """A subword vocabulary: every character of the training text, and longer pieces up to `vocab_size` in all."""

    _task = "subwords"

    vocab_size: int = 8000
    vocabulary: set[str] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if self.vocab_size < 1:
            raise ValueError("vocab_size must be at least 1")
        self.learn([])

    def learn(self, texts: Iterable[str]) -> None:
        """Learn `vocabulary` from the words of `texts`, which white space separates. It replaces any earlier one."""
        word_counts: Counter[str] = Counter()
        for text in texts:
            word_counts.update(text.split())
        self._learn(word_counts, alphabet={SPACE, *"".join(word_counts)})

    def segment(self, text: str) -> list[str]:
        """Cut `text` into pieces, with one space marking each word. An unseen character is an `Unknown` piece."""
        raise NotImplementedError

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        raise NotImplementedError

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        """Call `learn` on the examples' inputs. Their targets are not used."""
        self.learn(example.input for example in examples)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """Return the pieces of each sentence, as `segment` gives them."""
        return [self.segment(sentence) for sentence in sentences]

    def facts(self) -> dict[str, float]:
        """Report the real size of the vocabulary, which may differ from `vocab_size`."""
        return {"vocabulary_size": len(self.vocabulary)}


class WordByWord(SubwordModel):
    """A subword model that cuts each distinct word once, with `_cut`, and remembers the pieces."""

    _pieces: dict[str, list[str]]

    def segment(self, text: str) -> list[str]:
        """Cut `text` into pieces, with one space marking each word. An unseen character is an `Unknown` piece."""
        pieces = []
        for word in text.split():
            pieces += self._pieces.get(word) or self._pieces.setdefault(word, self._cut(word))
        return pieces

    def _cut(self, word: str) -> list[str]:
        raise NotImplementedError
