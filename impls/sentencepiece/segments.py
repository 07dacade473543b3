"""SentencePiece as an unsupervised word segmenter or compound splitter: it learns from the text and no label."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from harness.protocol import Example
from impls.sentencepiece.subwords import Unigram


@dataclass
class Segmenter:
    vocab_size: int = 8000

    def fit(self, examples: Sequence[Example[str, Any]]) -> None:
        self._model = Unigram(self.vocab_size)
        self._model.fit([Example(" ".join(example.input.split()), None) for example in examples])

    def predict(self, texts: Sequence[str]) -> list[list[str]]:
        return [[piece.replace("▁", "") for piece in pieces] for pieces in self._model.predict(texts)]
