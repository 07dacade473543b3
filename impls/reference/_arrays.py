"""Array types, and the conversion of text to an array."""

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
SmallIntegers = NDArray[np.int32]
Scores = NDArray[np.float64]
Flags = NDArray[np.bool_]

NONE = -1
"""In an array of positions or identifiers, an entry that has no value."""


def code_points(text: str) -> SmallIntegers:
    """The Unicode number of each character, as a read-only array."""
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32)
