"""What spaCy knows of a word with no model: its standard form, and whether it is a stop word."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from spacy.attrs import NORM
from spacy.lookups import load_lookups

from impls.spacy._pipelines import blank


@dataclass
class Norms:
    """`norm_`, with the table that its trained pipelines have. The tokeniser gives some of them too."""

    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = blank(self.lang)
        self._nlp.vocab.lookups = load_lookups(self.lang, ["lexeme_norm"], strict=False)
        for lexeme in self._nlp.vocab:  # those that the tokeniser made before the table came
            lexeme.norm_ = self._nlp.vocab.lex_attr_getters[NORM](lexeme.text)  # type: ignore[attr-defined]
        self._norm = lru_cache(1 << 18)(self._work_out)

    def _work_out(self, word: str) -> str:
        """In gold data *don't* and punctuation are standard already, so they are not held against it."""
        norms = [token.norm_ for token in self._nlp.tokenizer(word)] if word.isalnum() else [word.lower()]
        return word if "".join(norms) == word.lower() else " ".join(norms)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [list(map(self._norm, words)) for words in sentences]


@dataclass
class StopList:
    lang: str = "en"

    def __post_init__(self) -> None:
        self._words = frozenset(blank(self.lang).Defaults.stop_words)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[bool]]:
        stops = self._words
        return [[word.lower() in stops for word in words] for words in sentences]
