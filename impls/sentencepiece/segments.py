"""SentencePiece as an unsupervised word segmenter or compound splitter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from harness.protocol import Example
from impls.sentencepiece.subwords import Unigram


@dataclass
class Segmenter:
    """Takes the pieces of a unigram model as words, or as parts of a compound. `vocab_size` is how many to learn."""

    vocab_size: int = 8000

    def fit(self, examples: Sequence[Example[str, Any]]) -> None:
        """Train on the texts of `examples`. Their labels are not used."""
        self._model = Unigram(self.vocab_size)
        self._model.fit([Example(" ".join(example.input.split()), None) for example in examples])

    def predict(self, texts: Sequence[str]) -> list[list[str]]:
        """The pieces of each text, without SentencePiece's mark for a space."""
        return [[piece.replace("▁", "") for piece in pieces] for pieces in self._model.predict(texts)]
