"""sacremoses, a port of the tokeniser of Moses."""

from collections.abc import Sequence
from dataclasses import dataclass

from sacremoses import MosesTokenizer


@dataclass
class Tokenizer:
    """Moses's rules, set to keep URLs, e-mail addresses, user names and hashtags whole.

    It has the abbreviations of the language `lang`, or else those of English. `hyphens` says whether to cut words at
    them. By default it does in English, German and Hebrew, whose treebanks do.
    """

    lang: str = "en"
    hyphens: bool | None = None

    def __post_init__(self) -> None:
        self._moses = MosesTokenizer(self.lang)
        self._hyphens = self.lang in ("en", "de", "he") if self.hyphens is None else self.hyphens

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence, as strings."""
        whole = self._moses.WEB_PROTECTED_PATTERNS
        return [
            self._moses.tokenize(sentence, aggressive_dash_splits=self._hyphens, escape=False, protected_patterns=whole)
            for sentence in sentences
        ]
