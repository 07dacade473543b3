"""jieba in its default, accurate mode: the best path through its dictionary, with an HMM for unknown words."""

from collections.abc import Sequence
from dataclasses import dataclass

import jieba


@dataclass
class Cut:
    """jieba's Chinese word segmenter. `hmm` says whether it looks for words that its dictionary lacks."""

    hmm: bool = True

    def __post_init__(self) -> None:
        # `initialize` would keep a cache in the shared temporary folder, and trust whatever it finds there.
        self._tokeniser = jieba.Tokenizer()
        self._tokeniser.FREQ, self._tokeniser.total = self._tokeniser.gen_pfdict(self._tokeniser.get_dict_file())
        self._tokeniser.initialized = True

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The words of each sentence, as strings."""
        return [self._tokeniser.lcut(sentence, HMM=self.hmm) for sentence in sentences]
