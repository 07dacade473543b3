"""Every way to cut a text into the pieces of a vocabulary, and the best way under their probabilities."""

from collections.abc import Sequence

import numpy as np

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import code_points
from impls.reference._lattice_kernels import LONGEST, Lattice, best_path, find_pieces

__all__ = ["LONGEST", "Lattice", "PieceFinder", "best_path"]


class PieceFinder:
    """Finds `pieces` in a text. Each is numbered by its position in the list; any over `LONGEST` is never found."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self._first_child, self._letter, self._piece = ArrayTrie.of(pieces, LONGEST)

    def lattice(self, text: str) -> Lattice:
        """Return a table with the number of the piece at each start and length in `text`, or `NONE`.

        >>> PieceFinder(["a", "ab"]).lattice("ab")[:, :2].tolist()
        [[0, 1], [-1, -1]]
        """
        return find_pieces(code_points(text), self._first_child, self._letter, self._piece)


# Compile now, or load the compiled code, so that no input pays for it.
best_path(PieceFinder(["a"]).lattice("a"), np.zeros(1), 0.0)
