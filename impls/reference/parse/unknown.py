"""Rare and unseen words: a grammar learns about the first so that it can parse the second."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from harness.protocol import Tree

__all__ = ["Scheme", "Vocabulary", "signature", "with_words"]

Scheme = Literal["plain", "signature"]

UNK = "UNK"


def signature(word: str, first: bool) -> str:
    """A word's class by its spelling: the Berkeley parser's level 4. `first` says that it starts the sentence.

    >>> signature("deipnosophists", first=False), signature("Mid-1990", first=True)
    ('UNK-L-s', 'UNK-SC-n-H')
    """
    if not word:
        return UNK
    has_lower = any(map(str.islower, word))
    if word[0].isupper():
        letters = "AC" if not has_lower else "SC" if first else "C"
    else:
        letters = "L" if has_lower else "U" if any(map(str.isalpha, word)) else "S"
    features = (
        letters,
        "N" if word.isdigit() else "n" if any(map(str.isdigit, word)) else "",
        "H" if "-" in word else "",
        "P" if "." in word else "",
        "C" if "," in word else "",
        word[-1].lower() if len(word) > 3 and word[-1].isalpha() else "",
    )
    return "-".join([UNK, *filter(None, features)])


class Vocabulary:
    """Maps words to a grammar's terminals. A word seen `threshold` times or fewer becomes its class."""

    def __init__(self, sentences: Sequence[Sequence[str]], scheme: Scheme = "signature", threshold: int = 1) -> None:
        counts = Counter(word for words in sentences for word in words)
        self._scheme = scheme
        self._known = {word for word, count in counts.items() if count > threshold}
        classes = Counter(
            self._class(word, position)
            for words in sentences
            for position, word in enumerate(words)
            if word not in self._known
        )
        # A class that training never saw falls back on the commonest one that starts the same way.
        self._nearest = {name: name for name in classes}
        for name, _ in classes.most_common():
            for prefix in _prefixes(name):
                self._nearest.setdefault(prefix, name)

    def terminals(self, words: Sequence[str]) -> list[str]:
        return [word if word in self._known else self._stand_in(word, position) for position, word in enumerate(words)]

    def _class(self, word: str, position: int) -> str:
        return signature(word, first=position == 0) if self._scheme == "signature" else UNK

    def _stand_in(self, word: str, position: int) -> str:
        prefixes = _prefixes(self._class(word, position))
        return next((self._nearest[prefix] for prefix in prefixes if prefix in self._nearest), UNK)


def _prefixes(name: str) -> Iterator[str]:
    """
    >>> list(_prefixes("UNK-L-s"))
    ['UNK-L-s', 'UNK-L', 'UNK']
    """
    while name:
        yield name
        name = name.rpartition("-")[0]


def with_words(tree: Tree, words: Iterable[str]) -> Tree:
    """The same tree over other words: terminals in place of words, or the words restored."""
    remaining = iter(words)

    def visit(node: Tree) -> Tree:
        return Tree(node.label, (next(remaining),) if node.word is not None else tuple(map(visit, node.subtrees)))

    return visit(tree)
