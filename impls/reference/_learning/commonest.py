"""The usual baseline for a task that rewrites each word: give it the label that it most often had in training."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import Example, characters


@dataclass
class CommonestLabel:
    """Looks words up in lower case, and gives labels in lower case. Of two labels that tie, the first seen wins.

    `lang` is the language's code, which decides the lower case of `I`.
    """

    lang: str = "en"

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Count the labels of each word. An example is a sentence's words with a label, or None, for each."""
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for example in examples:
            for word, label in zip(characters.lower_each(example.input, self.lang), example.target, strict=True):
                if label is not None:
                    seen[word][characters.lower(label, self.lang)] += 1
        self._labels = {word: labels.most_common(1)[0][0] for word, labels in seen.items()}

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the commonest label of each word of each sentence. A word that training lacked is left as it is."""
        label, lower = self._labels.get, characters.lowering(sentences, self.lang)
        return [[label(lower(word), word) for word in words] for words in sentences]
