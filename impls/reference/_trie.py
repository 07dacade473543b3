"""A trie of dictionaries, for finding the longest word that starts at a place in a text.

It needs no NumPy, and its words may be sequences of tokens. Numba kernels use `ArrayTrie` instead.
"""

from collections.abc import Iterable, Sequence
from typing import Any

_END = None  # the key that marks a whole word, which no element of one can be


class Trie:
    """Holds `words`, each a string or a sequence of strings.

    >>> Trie(["the", "theta", "table"]).longest("thetable", 0)
    5
    """

    def __init__(self, words: Iterable[Sequence[str]]) -> None:
        self._root: dict[str | None, Any] = {}
        for word in words:
            node = self._root
            for element in word:
                node = node.setdefault(element, {})
            node[_END] = True

    def longest(self, text: Sequence[str], start: int) -> int:
        """Return where the longest word that begins at `start` in `text` ends, or `start` if there is none."""
        node, end = self._root, start
        for position in range(start, len(text)):
            if text[position] not in node:
                break
            node = node[text[position]]
            if _END in node:
                end = position + 1
        return end
