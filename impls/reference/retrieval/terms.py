"""Text to index terms. Every ranker uses this, ours or a peer's, so that only their formulas differ."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from harness.protocol import Text
from impls.reference.stems import porter, porter2
from impls.reference.stopwords.lists import STOP_WORDS

__all__ = ["Analysed"]

_WORD = re.compile(r"\w+")
_STEMMERS = {"porter": lru_cache(1 << 18)(porter.stem), "porter2": lru_cache(1 << 18)(porter2.stem)}


@dataclass(kw_only=True)
class Analysed:
    """Turns text into index terms: its runs of letters, digits and underscores, in lower case.

    Args:
        stem: The stemmer to apply to each term, if any.
        stop: Whether to drop English stop words.
    """

    stem: Literal["none", "porter", "porter2"] = "none"
    stop: bool = False

    def terms(self, text: Text) -> list[str]:
        """The index terms of `text`. A tuple is taken as words that are already split, and keeps its case.

        >>> Analysed(stem="porter", stop=True).terms("The wings' heating")
        ['wing', 'heat']
        """
        words = _WORD.findall(text.lower()) if isinstance(text, str) else list(text)
        words = [word for word in words if word not in STOP_WORDS] if self.stop else words
        return words if self.stem == "none" else list(map(_STEMMERS[self.stem], words))
