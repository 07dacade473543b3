"""rjieba: jieba's dictionary and algorithm, in Rust."""

from collections.abc import Sequence
from dataclasses import dataclass

import rjieba


@dataclass
class Cut:
    """rjieba's Chinese word segmenter. `hmm` says whether it looks for words that its dictionary lacks."""

    hmm: bool = True

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The words of each sentence, as strings."""
        return [rjieba.cut(sentence, self.hmm) for sentence in sentences]
