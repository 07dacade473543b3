"""sentencex, Wikimedia's sentence splitter in Rust."""

from collections.abc import Sequence
from dataclasses import dataclass

import sentencex


@dataclass
class Segmenter:
    """sentencex's rules for the language `lang`. Where it has none, it takes a related language's, or English's."""

    lang: str = "en"

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, as strings."""
        return [sentencex.segment(self.lang, paragraph) for paragraph in paragraphs]
