"""Stop words from a list: a fixed one, or the closed classes of English."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from harness.protocol import Lexicon, characters
from impls.reference._english.contractions import CONTRACTIONS
from impls.reference._english.function_words import CLOSED_CLASS_WORDS, STOP_WORDS

__all__ = ["STOP_WORDS", "ClosedClass", "FixedList", "StopList"]


class StopList:
    """Drops each word whose lower-case form is in `words`, which a subclass sets."""

    words: Set[str]
    lang = "en"

    def prune(self, words: Sequence[str]) -> list[str]:
        """Return `words` without the stop words."""
        return [word for word, drop in zip(words, self.predict([words])[0], strict=True) if not drop]

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[bool]]:
        """Return, for each word of each sentence, whether it is a stop word."""
        stops, lower = self.words, characters.lowering(sentences, self.lang)
        return [[lower(word) in stops for word in words] for words in sentences]


@dataclass
class FixedList(StopList):
    """Drops the words of `lexicon`, or by default `STOP_WORDS`, in any case and with either kind of apostrophe.

    `lang` is the language's code, which decides the lower case of `I`.

    >>> FixedList().prune("The fox jumps OVER the dog".split())
    ['fox', 'jumps', 'dog']
    """

    lexicon: Lexicon | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self.words = _with_both_apostrophes(STOP_WORDS if self.lexicon is None else self.lexicon.keys(), self.lang)


class ClosedClass(StopList):
    """Drops English determiners, pronouns, adpositions, conjunctions, auxiliaries, particles and contractions."""

    def __init__(self) -> None:
        self.words = _with_both_apostrophes(CLOSED_CLASS_WORDS.union(CONTRACTIONS), self.lang)


def _with_both_apostrophes(words: Set[str], lang: str) -> frozenset[str]:
    lower = characters.lower_each(list(words), lang)
    return frozenset(word.replace("’", "'").replace("'", mark) for word in lower for mark in "'’")
