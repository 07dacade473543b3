"""Rare and unseen words: a grammar learns about the first so that it can parse the second."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from typing import Literal

from harness.protocol import Tree

__all__ = ["Scheme", "Vocabulary", "replace_rare_words", "signature", "with_words"]

Scheme = Literal["plain", "signature"]

UNK = "UNK"

_SUFFIX = 3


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


def spelling_class(word: str, first: bool) -> str:
    """The signature, and then more of the word's last letters from the end backwards.

    >>> spelling_class("walking", first=False)
    'UNK-L-g-n-i'
    """
    more = reversed(word[3:][-_SUFFIX:][:-1].lower()) if word[-_SUFFIX:].isalpha() else ()
    return "-".join([signature(word, first), *more])


def replace_rare_words(trees: Sequence[Tree], scheme: Scheme = "signature", threshold: int = 1) -> list[Tree]:
    """A word seen `threshold` times or fewer becomes `UNK`, or its signature."""
    sentences = [tree.words() for tree in trees]
    counts = Counter(word for words in sentences for word in words)

    def terminal(position: int, word: str) -> str:
        return word if counts[word] > threshold else signature(word, position == 0) if scheme == "signature" else UNK

    return [with_words(tree, starmap(terminal, enumerate(words))) for tree, words in zip(trees, sentences, strict=True)]


class Vocabulary:
    """Maps words to a grammar's terminals: itself if the grammar has it, and otherwise the nearest class."""

    def __init__(self, terminals: Iterable[str], is_smoothed: bool = False) -> None:
        """A class that the grammar lacks falls back on the first of `terminals` that starts the same way."""
        self._is_smoothed = is_smoothed
        self._known = dict.fromkeys(terminals)
        classes = [terminal for terminal in self._known if terminal.partition("-")[0] == UNK]
        self._nearest = {name: name for name in classes}
        for name in classes:
            for prefix in prefixes(name):
                self._nearest.setdefault(prefix, name)

    @classmethod
    def of(cls, lexicon: Iterable[tuple[str, str]], is_smoothed: bool = False) -> "Vocabulary":
        """The classes with the most tags come first, since they leave the most open."""
        return cls(
            (terminal for terminal, _ in Counter(terminal for _, terminal in lexicon).most_common()), is_smoothed
        )

    def terminals(self, words: Sequence[str]) -> list[str]:
        return [word if word in self._known else self._stand_in(word, position) for position, word in enumerate(words)]

    def _stand_in(self, word: str, position: int) -> str:
        if self._is_smoothed and position == 0 and word.lower() in self._known:
            return word.lower()
        names = prefixes(spelling_class(word, first=position == 0))
        return next((self._nearest[name] for name in names if name in self._nearest), UNK)


def prefixes(name: str) -> Iterator[str]:
    """
    >>> list(prefixes("UNK-L-s"))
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
