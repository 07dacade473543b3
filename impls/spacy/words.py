"""spaCy's tables of standard spellings and of stop words, which need no trained model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from spacy.attrs import NORM
from spacy.lookups import load_lookups
from spacy.util import get_lang_class

from harness.protocol import Unavailable, characters
from impls.spacy._pipelines import blank


@dataclass
class Norms:
    """Normalises words by spaCy's `norm_` for the language `lang`.

    The forms come from the tokeniser's exceptions, and from the table `lexeme_norm` that trained pipelines have.
    """

    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = blank(self.lang)
        self._nlp.vocab.lookups = load_lookups(self.lang, ["lexeme_norm"], strict=False)
        for lexeme in self._nlp.vocab:  # those that the tokeniser made before the table came
            lexeme.norm_ = self._nlp.vocab.lex_attr_getters[NORM](lexeme.text)  # type: ignore[attr-defined]
        self._norm = lru_cache(1 << 18)(self._work_out)

    def _work_out(self, word: str) -> str:
        """The standard form of `word`. One with punctuation, such as *don't*, is left alone, as in the gold data."""
        if not (word.isalnum() or characters.is_letters(word)):
            return word
        norms = [token.norm_ for token in self._nlp.tokenizer(word)]
        return word if "".join(norms) == word.lower() else " ".join(norms)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The standard form of each word of each sentence. One word may become several, with spaces between."""
        return [list(map(self._norm, words)) for words in sentences]


@dataclass
class StopList:
    """spaCy's stop list for the language `lang`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        try:  # the class alone, since some languages' tokenisers need other packages
            self._words = frozenset(get_lang_class(self.lang).Defaults.stop_words)
        except ImportError:
            self._words = frozenset()
        if not self._words:
            raise Unavailable(f"spaCy has no stop list for the language {self.lang!r}.")

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[bool]]:
        """For each word of each sentence, whether its lower-case form is on the list."""
        stops, lower = self._words, characters.lowering(sentences, self.lang)
        return [[lower(word) in stops for word in words] for words in sentences]
