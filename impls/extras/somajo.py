"""SoMaJo, whose rules are written for English and German text from the web."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from somajo import SoMaJo

from harness.protocol import Unavailable

_GUIDELINES = {"en": "en_PTB", "de": "de_CMC"}


@dataclass
class _SoMaJo:
    splits_sentences: ClassVar[bool]
    lang: str = "en"

    def __post_init__(self) -> None:
        if self.lang not in _GUIDELINES:
            raise Unavailable(f"SoMaJo has no rules for the language {self.lang!r}.")
        self._somajo = SoMaJo(_GUIDELINES[self.lang], split_sentences=self.splits_sentences)

    def _sentences(self, text: str) -> list[list[str]]:
        sentences = self._somajo.tokenize_text([text])
        return [[token.original_spelling or token.text for token in sentence] for sentence in sentences]


class Splitter(_SoMaJo):
    """SoMaJo's sentence splitter for the language `lang`. It works on tokens, so it finds those first."""

    splits_sentences = True

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, with spaces between their tokens."""
        return [list(map(" ".join, self._sentences(paragraph))) for paragraph in paragraphs]


class Tokenizer(_SoMaJo):
    """SoMaJo's tokeniser for the language `lang`."""

    splits_sentences = False

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence, as strings."""
        return [[token for tokens in self._sentences(sentence) for token in tokens] for sentence in sentences]
