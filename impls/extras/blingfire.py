"""BlingFire's built-in finite-state machines. Its functions that give offsets are slower than those used here."""

from collections.abc import Sequence

import blingfire


class Splitter:
    """BlingFire's sentence splitter, which is the same for every language."""

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, as strings."""
        return [blingfire.text_to_sentences(paragraph).split("\n") for paragraph in paragraphs]


class Tokenizer:
    """BlingFire's word tokeniser, which is the same for every language."""

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence, as strings."""
        return [blingfire.text_to_words(sentence).split(" ") for sentence in sentences]
