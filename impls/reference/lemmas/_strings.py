"""Many strings in two arrays, which is the form that a Numba kernel can read."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from impls.reference._arrays import Integers, SmallIntegers, code_points


class Strings(NamedTuple):
    """The code points of some strings, with a space after each. String `n` starts at `starts[n]`.

    >>> Strings.of(["a", "", "bc"]).starts.tolist()
    [0, 2, 3, 6]
    """

    letters: SmallIntegers
    starts: Integers

    @classmethod
    def of(cls, strings: Sequence[str]) -> Self:
        """Pack `strings`."""
        starts = np.zeros(len(strings) + 1, np.int64)
        np.add.accumulate(np.fromiter(map(len, strings), np.int64, len(strings)) + 1, out=starts[1:])
        return cls(letters_of(" ".join(strings) + " "), starts)

    def unpack(self) -> list[str]:
        """The strings, as a list."""
        text = self.letters[: self.starts[-1]].tobytes().decode("utf-32-le", "surrogatepass")
        strings = text.split(" ")[:-1]
        if len(strings) == len(self.starts) - 1:  # none has a space of its own
            return strings
        starts = self.starts.tolist()
        return [text[start : stop - 1] for start, stop in zip(starts, starts[1:], strict=False)]


def letters_of(text: str) -> SmallIntegers:
    """The code points of `text`. The array can be written to, as those that kernels make can, so one kernel fits both."""
    return code_points(text).copy()
