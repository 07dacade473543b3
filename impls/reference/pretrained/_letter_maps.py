"""Tables that replace each letter by a string, whatever its neighbours: lower case, decomposition, bytes and so on."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from impls.reference._arrays import Flags, SmallIntegers, code_points
from impls.reference.pretrained._batch import CODE_POINTS, Batch, Pieces, Text
from impls.reference.pretrained._rewriting_kernels import substitute


@dataclass(frozen=True, eq=False)
class LetterMap:
    """Code point c becomes `letters[bounds[c] : bounds[c + 1]]`. A map is a stage."""

    bounds: SmallIntegers
    letters: SmallIntegers

    def __call__(self, text: Text, pieces: Pieces) -> Batch:
        return substitute(self.bounds, self.letters, text, pieces, False)

    def then(self, second: "LetterMap") -> "LetterMap":
        """One map that does the work of this one followed by `second`."""
        sizes = np.diff(second.bounds)[self.letters]
        bounds = bounds_of(sizes)
        sources = np.repeat(second.bounds[self.letters] - bounds[:-1], sizes) + np.arange(bounds[-1], dtype=np.int32)
        return LetterMap(bounds[self.bounds], second.letters[sources])


def replacing(replacements: Mapping[str, str]) -> LetterMap:
    """The map that replaces these letters and keeps the rest."""
    ordered = sorted(replacements)
    replaced = code_points("".join(ordered))
    sizes, changed = np.ones(CODE_POINTS, np.int32), np.zeros(CODE_POINTS, np.bool_)
    sizes[replaced], changed[replaced] = [len(replacements[letter]) for letter in ordered], True
    letters = np.repeat(np.arange(CODE_POINTS, dtype=np.int32), sizes)
    letters[changed[letters]] = code_points("".join(replacements[letter] for letter in ordered))
    return LetterMap(bounds_of(sizes), letters)


def removing(unwanted: Flags) -> LetterMap:
    """The map that removes a class of letters and keeps the rest."""
    return LetterMap(bounds_of(~unwanted), np.flatnonzero(~unwanted).astype(np.int32))


def bounds_of(sizes: SmallIntegers | Flags) -> SmallIntegers:
    """Where each of some strings starts, and the last ends, when they are laid end to end."""
    bounds = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, dtype=np.int32, out=bounds[1:])
    return bounds
