"""What a lemmatiser must beat: copying each word, and remembering its commonest lemma."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from harness.protocol import Example

__all__ = ["Copy", "MostFrequent"]


class Copy:
    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [list(words) for words in sentences]


class MostFrequent:
    """It ignores case, and any tags."""

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for example in examples:
            for word, lemma in zip(example.input, example.target, strict=True):
                if lemma is not None:
                    seen[word.lower()][lemma.lower()] += 1
        self._lemmas = {word: lemmas.most_common(1)[0][0] for word, lemmas in seen.items()}

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [[self._lemmas.get(word.lower(), word) for word in words] for words in sentences]
