"""The alphabet of byte-level vocabularies, in which each of the 256 bytes is written as one visible letter."""

from functools import cache

import numpy as np

from impls.reference._arrays import code_points
from impls.reference.pretrained._batch import CODE_POINTS, spell
from impls.reference.pretrained._letter_maps import LetterMap, bounds_of

_INVISIBLE = [*range(0x21), *range(0x7F, 0xA1), 0xAD]

BYTE_LETTERS = "".join(chr(256 + _INVISIBLE.index(byte) if byte in _INVISIBLE else byte) for byte in range(256))
"""A byte that is visible in Latin-1 stands for itself, and the others take the letters from U+0100 on."""


@cache
def byte_map() -> LetterMap:
    """The map from each letter to the letters of its bytes in UTF-8."""
    sizes = np.repeat(np.arange(1, 5, dtype=np.int32), np.diff([0, 0x80, 0x800, 0x10000, CODE_POINTS]))
    encoded = spell(np.arange(CODE_POINTS, dtype=np.int32)).encode("utf-8", "surrogatepass")
    return LetterMap(bounds_of(sizes), code_points(BYTE_LETTERS)[np.frombuffer(encoded, np.uint8)])
