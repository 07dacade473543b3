"""The words near a given one, found in a trie. Words that start alike share their work, and most are never reached."""

from collections.abc import Iterable

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import code_points
from impls.reference.spelling._search import search

__all__ = ["Index"]


class Index:
    """
    >>> Index(["cart", "cat", "act", "dog"]).within("cta", 2)
    {'act': 2, 'cat': 1}
    """

    def __init__(self, words: Iterable[str]) -> None:
        self._words = list(dict.fromkeys(words))
        self._longest = max(map(len, self._words), default=0)
        self._trie = ArrayTrie.of(self._words)

    def within(self, word: str, distance: int) -> dict[str, int]:
        """Each word that is at most this far by `damerau`, with how far."""
        if len(word) > self._longest + distance:
            return {}
        first_child, letters, ends = self._trie
        found = search(first_child, letters, ends, code_points(word), distance)
        return dict(zip(map(self._words.__getitem__, found[::2]), found[1::2], strict=True))
