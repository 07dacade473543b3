"""The words near a given one, found in a trie. Words that start alike share their work, and most are never reached."""

import os
from collections.abc import Iterable

import numpy as np

from impls.reference.spelling._search import Numbers, search

__all__ = ["Index"]

_PAST_THE_END = 2**31 - 1


class Index:
    """
    >>> Index(["cart", "cat", "act", "dog"]).within("cta", 2)
    {'act': 2, 'cat': 1}
    """

    def __init__(self, words: Iterable[str]) -> None:
        self._words = sorted(set(words) - {""})
        self._longest = max(map(len, self._words), default=0)
        suffixes: list[str] = []
        depths: list[int] = []
        skips: list[int] = []
        ends: list[int] = []
        path: list[int] = []
        for number, word in enumerate(self._words):
            shared = len(os.path.commonprefix([self._words[number - 1], word])) if number else 0
            for node in path[shared:]:
                skips[node] = len(depths)
            path[shared:] = range(len(depths), len(depths) + len(word) - shared)
            suffixes.append(word[shared:])
            depths += range(shared + 1, len(word) + 1)
            skips += [_PAST_THE_END] * (len(word) - shared)
            ends += [*[-1] * (len(word) - shared - 1), number]
        self._trie = [_codes("".join(suffixes)), *(np.array(each, np.int32) for each in (depths, skips, ends))]

    def within(self, word: str, distance: int) -> dict[str, int]:
        """Each word that is at most this far by `damerau`, with how far."""
        if len(word) > self._longest + distance:
            return {}
        letters, depths, skips, ends = self._trie
        found = search(letters, depths, skips, ends, _codes(word), distance)
        return dict(zip(map(self._words.__getitem__, found[::2]), found[1::2], strict=True))


def _codes(text: str) -> Numbers:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32)
