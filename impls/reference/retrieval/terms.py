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
    r"""The matches of `\w+` in lower case. With `stop`, without English stop words."""

    stem: Literal["none", "porter", "porter2"] = "none"
    stop: bool = False

    def terms(self, text: Text) -> list[str]:
        """
        >>> Analysed(stem="porter", stop=True).terms("The wings' heating")
        ['wing', 'heat']
        """
        words = _WORD.findall(text.lower()) if isinstance(text, str) else list(text)
        words = [word for word in words if word not in STOP_WORDS] if self.stop else words
        return words if self.stem == "none" else list(map(_STEMMERS[self.stem], words))
