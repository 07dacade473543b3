"""Finding all the words within a few edits of a given one, by walking a trie of the lexicon.

The usual table of edit distances has a row for each letter of a lexicon word, and a row depends only on the letters
up to it. So each node of the trie needs one row, which all the words below it share. Once every entry of a row is over
the limit, no word below can match, and the walk turns back. Most of the trie is never reached.

Against *cta* with a limit of 1, the walk keeps *c*, *ca* and *cat*, and gives up on *dog* at *do*:

         -  c  t  a              -  c  t  a
    c    1  0  1  2         d    1  1  2  3
    ca   2  1  1  1         do   2  2  2  3
    cat  3  2  1  1

Most of a walk is spent near the root, where every letter is within the limit. So there are two stricter walks, as in
Mihov and Schulz's forward-backward method. One allows only half of the edits in the first half of the word. Whatever
it misses has few edits in the second half, and the other finds that in a trie of the words written backwards.
"""

from collections.abc import Iterable

from impls.reference._arrays import code_points
from impls.reference.spelling._nodes import nodes_of
from impls.reference.spelling._search import search

__all__ = ["Index"]


class Index:
    """A lexicon of `words`, arranged for finding those that are close to a given word.

    >>> Index(["cart", "cat", "act", "dog"]).within("cta", 2)
    {'act': 2, 'cat': 1}
    """

    def __init__(self, words: Iterable[str]) -> None:
        self._words = sorted(dict.fromkeys(words))
        self._longest = max(map(len, self._words), default=0)
        self._forwards = nodes_of(self._words)
        self._backwards = nodes_of([word[::-1] for word in self._words])

    def within(self, word: str, distance: int) -> dict[str, int]:
        """Return the words at most `distance` edits from `word` by `damerau`, in order, with their distances."""
        if distance < 0 or len(word) > self._longest + distance:
            return {}
        found = search(self._forwards, self._backwards, code_points(word), distance)
        return {self._words[number]: edits for number, edits in found}
