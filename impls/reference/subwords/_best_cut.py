"""What the models share that give each piece a score, and cut each word where the scores add up highest."""

from collections.abc import Mapping, Sequence

import numpy as np

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import Integers, code_points
from impls.reference.subwords import _tokenizer_json
from impls.reference.subwords._best_cut_kernels import best_cut
from impls.reference.subwords._model import SPACE, SubwordModel

_DECIMALS = 12  # `tokenizers` may misread the last digit of a longer number, and so settle a tie the other way


class BestCut(SubwordModel):
    """A subword model whose pieces have scores. A space leads each word."""

    def segment(self, text: str) -> list[str]:
        """Cut `text` into the best pieces. An unseen character is an `Unknown` piece."""
        return self.predict([text])[0]

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """Return the pieces of each sentence. One call for many sentences is quicker than `segment` on each."""
        marked = [SPACE.join(["", *sentence.split()]) for sentence in sentences]
        return self._spell(marked, *self._cut("".join(marked)))

    def _set_scores(self, scores: Mapping[str, float]) -> None:
        self._set_vocabulary(scores)
        self._scores = np.array([round(scores.get(piece, 0.0), _DECIMALS) for piece in self._ids])
        self._trie = ArrayTrie.of(["", *self._spelling[1:]])  # no text is the unknown piece

    def _cut(self, text: str) -> tuple[Integers, Integers]:
        """Where each piece of `text` starts, and its id."""
        return best_cut(code_points(text), self._trie, self._scores)

    def _description(self) -> _tokenizer_json.Json:
        model = _tokenizer_json.unigram(self._ids, self._scores.tolist())
        return _tokenizer_json.with_space_before_words(model, self._ids)


# Compile now, or load the compiled code, so that no input pays for it.
best_cut(code_points("a"), ArrayTrie.of(["", "a"]), np.zeros(2))
