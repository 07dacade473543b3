"""Text to index terms. Every ranker uses this, ours or a peer's, so that only their formulas differ."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import regex

from harness.protocol import Text, characters
from impls.reference.stems import porter, porter2
from impls.reference.stopwords.lists import STOP_WORDS

__all__ = ["Analysed"]

_UNSPACED_RUN = regex.compile(rf"(?:(?={characters.WORD_START}){characters.UNSPACED}{characters.MARK}*){{2,}}+")
_STEMMERS = {"porter": lru_cache(1 << 18)(porter.stem), "porter2": lru_cache(1 << 18)(porter2.stem)}


@dataclass(kw_only=True)
class Analysed:
    """Turns text into index terms: its runs of letters with their marks, digits and underscores, with case folded.

    In a script that puts no spaces between words, the terms are each character and each pair of adjacent ones.

    Args:
        stem: The stemmer to apply to each term, if any.
        stop: Whether to drop English stop words.
        lang: The language's code. In Turkish and Azerbaijani, `I` and `i` are different letters.
    """

    stem: Literal["none", "porter", "porter2"] = "none"
    stop: bool = False
    lang: str = "en"

    def terms(self, text: Text) -> list[str]:
        """The index terms of `text`. A tuple is taken as words that are already split, and keeps its case.

        >>> Analysed(stem="porter", stop=True).terms("The wings' heating")
        ['wing', 'heat']
        >>> Analysed().terms("图书馆")
        ['图', '书', '馆', '图书', '书馆']
        """
        words = _words(characters.fold(characters.visible(text), self.lang)) if isinstance(text, str) else list(text)
        words = [word for word in words if word not in STOP_WORDS] if self.stop else words
        return words if self.stem == "none" else list(map(_STEMMERS[self.stem], words))


def _words(text: str) -> list[str]:
    """The words of `text`, and then the pairs of adjacent characters in its unspaced scripts."""
    words = characters.words(text)
    if not text.isascii():
        for run in _UNSPACED_RUN.findall(text):
            words += map("".join, pairwise(characters.words(run)))
    return words
