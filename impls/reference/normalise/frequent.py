"""The usual baseline: each word gets the standard form that it most often had in training."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from harness.protocol import Example

__all__ = ["MostFrequent"]


class MostFrequent:
    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str]]]) -> None:
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for example in examples:
            for word, form in zip(example.input, example.target, strict=True):
                seen[word.lower()][form.lower()] += 1
        self._forms = {word: forms.most_common(1)[0][0] for word, forms in seen.items()}

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [[self._forms.get(word.lower(), word) for word in words] for words in sentences]
