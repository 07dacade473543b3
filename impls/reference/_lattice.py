"""Every way to cut a text into the pieces of a vocabulary, and the best way under their probabilities."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from impls.reference._lattice_kernels import LONGEST, NONE, Lattice, best_path, find_pieces

__all__ = ["LONGEST", "NONE", "Lattice", "PieceFinder", "best_path", "code_points"]


def code_points(text: str) -> NDArray[np.int64]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32).astype(np.int64)


class PieceFinder:
    """A trie in flat arrays. Pieces are known by their position in the list; those past `LONGEST` are never found."""

    def __init__(self, pieces: Sequence[str]) -> None:
        numbers = {piece: number for number, piece in enumerate(pieces) if 0 < len(piece) <= LONGEST}
        nodes = {"", *numbers}
        for piece in numbers:
            while (piece := piece[:-1]) not in nodes:
                nodes.add(piece)
        # By length and then by spelling, a node's children are next to each other and in order.
        prefixes = sorted(sorted(nodes), key=len)
        index = {prefix: node for node, prefix in enumerate(prefixes)}
        parents = [index[prefix[:-1]] for prefix in prefixes[1:]]
        self._first_child = np.searchsorted(parents, np.arange(len(prefixes) + 1)) + 1
        self._letter = code_points(" " + "".join(prefix[-1] for prefix in prefixes[1:]))
        self._piece = np.array([numbers.get(prefix, NONE) for prefix in prefixes], np.int32)

    def lattice(self, text: str) -> Lattice:
        """
        >>> PieceFinder(["a", "ab"]).lattice("ab")[:, :2].tolist()
        [[0, 1], [-1, -1]]
        """
        return find_pieces(code_points(text), self._first_child, self._letter, self._piece)


# Compile now, or load the compiled code, so that no input pays for it.
best_path(PieceFinder(["a"]).lattice("a"), np.zeros(1), 0.0)
