"""Morfessor Baseline as a compound splitter: the likeliest parts under a lexicon of parts, by Viterbi search."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise

from morfessor import BaselineModel

from harness.protocol import Span, characters
from impls.extras._compounds import Compound, WithCommonWords, best_setting, hold_out

_CORPUS_WEIGHTS = (0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5, 6, 8, 12, 20)


class Supervised(WithCommonWords):
    """Morfessor, given the parts of the training words, and common words as parts of their own.

    Its semi-supervised search would end at the same parts for the training words, and does worse by cutting the common
    words up, so it is not run. The corpus weight, which decides how readily a word is cut, is chosen on held-out words.

    The options are those of `WithCommonWords`.
    """

    def fit(self, examples: Sequence[Compound]) -> None:
        """Learn from the words of `examples` and their parts."""
        learned, held_out = hold_out(examples)
        self._weight = best_setting(_CORPUS_WEIGHTS, partial(self._split, self._train(learned)), held_out)
        self._model = self._train(examples)

    def predict(self, words: Sequence[str]) -> list[list[Span]]:
        """The spans of the parts of each word."""
        return self._split(self._model, words, self._weight)

    def facts(self) -> dict[str, float]:
        """The weight that was chosen, as `corpus_weight`."""
        return {"corpus_weight": self._weight}

    def _train(self, examples: Sequence[Compound]) -> BaselineModel:
        parts = {word: [word] for word in self._common}
        for example in examples:
            word = characters.lower(example.input, self.lang)
            parts[word] = [span.of(word) for span in example.target]
        model = BaselineModel()
        model.load_segmentations((1, word, its_parts) for word, its_parts in parts.items())
        return model

    def _split(self, model: BaselineModel, words: Sequence[str], weight: float) -> list[list[Span]]:
        model.set_corpus_coding_weight(weight)
        return [_spans(model.viterbi_segment(word)[0]) for word in characters.lower_each(words, self.lang)]


def _spans(parts: Sequence[str]) -> list[Span]:
    return [Span(start, end) for start, end in pairwise(accumulate(map(len, parts), initial=0))]
