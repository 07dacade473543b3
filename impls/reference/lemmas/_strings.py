"""Many strings in two arrays, which is the form that a Numba kernel can read."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from harness.protocol import characters
from impls.reference._arrays import Integers, SmallIntegers, code_points

SEPARATOR = ord("\n")


class Strings(NamedTuple):
    """The code points of some strings, with a `SEPARATOR` after each. String `n` starts at `starts[n]`.

    >>> Strings.of(["a", "", "bc"]).starts.tolist()
    [0, 2, 3, 6]
    """

    letters: SmallIntegers
    starts: Integers

    @classmethod
    def of(cls, strings: Sequence[str]) -> Self:
        """Pack `strings`."""
        letters = _letters("\n".join(["", *strings, ""]))
        starts = (letters == SEPARATOR).nonzero()[0]
        if len(starts) != len(strings) + 1:  # some have a line break of their own
            starts = np.cumsum([0, *(len(each) + 1 for each in strings)])
        return cls(letters[1:], starts)

    def lower(self, lang: str) -> Self:
        """The same strings in lower case, by the rules of the language `lang`."""
        return type(self)(_letters(characters.lower(self._text(), lang)), self.starts)

    def unpack(self) -> list[str]:
        """The strings, as a list."""
        text = self._text()
        strings = text.split("\n")[:-1]
        if len(strings) != len(self.starts) - 1:
            return [text[start : stop - 1] for start, stop in pairwise(self.starts.tolist())]
        return strings

    def _text(self) -> str:
        return self.letters[: self.starts[-1]].tobytes().decode("utf-32-le", "surrogatepass")


def _letters(text: str) -> SmallIntegers:
    return code_points(text).copy()  # writable, as those that kernels make are: Numba compiles for each kind anew
