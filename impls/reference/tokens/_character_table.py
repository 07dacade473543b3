"""Looking up a property of every character of a text in one array operation."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from impls.reference._arrays import code_points


class CharacterTable:
    """Applies `function` to each character of a text. It works out a character's value when it first meets it.

    >>> CharacterTable(str.isupper, np.bool_)("aЯa").tolist()
    [False, True, False]
    """

    def __init__(self, function: Callable[[str], Any], dtype: DTypeLike) -> None:
        self._function = function
        self._values = np.zeros(sys.maxunicode + 1, dtype)
        self._is_known = np.zeros(sys.maxunicode + 1, np.bool_)

    def __call__(self, text: str) -> NDArray[Any]:
        codes = code_points(text).astype(np.intp)
        is_known = self._is_known.take(codes)
        if not is_known.all():
            new = list(set(codes[~is_known].tolist()))
            self._values[new] = [self._function(chr(code)) for code in new]
            self._is_known[new] = True
        return self._values.take(codes, axis=0)
