"""Parsing words that the grammar has never seen.

In training, each rare word is replaced by a class: `UNK`, or a signature of its spelling such as `UNK-C-s`. The grammar
so learns which tags such words take. In parsing, an unseen word is replaced by its class in the same way.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from typing import Literal

from harness.protocol import Tree, characters
from impls.reference._stand_ins import stand_ins

__all__ = ["Scheme", "Vocabulary", "replace_rare_words", "signature", "with_words"]

Scheme = Literal["plain", "signature"]

UNK = "UNK"

_SUFFIX = 3


def signature(word: str, first: bool) -> str:
    """The class of `word` by its case, digits, punctuation and last letter, as at the Berkeley parser's level 4.

    `first` says that the word starts its sentence, where a capital tells less.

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
        characters.lower(word[-1]) if len(word) > 3 and stand_ins(word[-1]).isalpha() else "",
    )
    return "-".join([UNK, *filter(None, features)])


def spelling_class(word: str, first: bool) -> str:
    """A finer class than `signature`, which adds up to two more of the word's last letters, in reverse order.

    >>> spelling_class("walking", first=False)
    'UNK-L-g-n-i'
    """
    more = reversed(characters.lower(word[3:][-_SUFFIX:][:-1])) if stand_ins(word[-_SUFFIX:]).isalpha() else ()
    return "-".join([signature(word, first), *more])


def replace_rare_words(trees: Sequence[Tree], scheme: Scheme = "signature", threshold: int = 1) -> list[Tree]:
    """Copies of `trees` in which each word seen `threshold` times or fewer is replaced by a class.

    The class is `UNK` if `scheme` is "plain", and the word's `signature` if it is "signature".
    """
    sentences = [tree.words() for tree in trees]
    counts = Counter(word for words in sentences for word in words)

    def terminal(position: int, word: str) -> str:
        return word if counts[word] > threshold else signature(word, position == 0) if scheme == "signature" else UNK

    return [with_words(tree, starmap(terminal, enumerate(words))) for tree, words in zip(trees, sentences, strict=True)]


class Vocabulary:
    """Maps words to a grammar's terminals. A known word stands for itself, and any other for its spelling class.

    Args:
        terminals: The grammar's words and classes. If a word's class is not among them, the first one that shares the
            most leading features with it is used.
        is_smoothed: Whether the lexicon was smoothed. If so, an unseen first word is also looked up in lower case.
    """

    def __init__(self, terminals: Iterable[str], is_smoothed: bool = False) -> None:
        self._is_smoothed = is_smoothed
        self._known = dict.fromkeys(terminals)
        classes = [terminal for terminal in self._known if terminal.partition("-")[0] == UNK]
        self._nearest = {name: name for name in classes}
        for name in classes:
            for prefix in prefixes(name):
                self._nearest.setdefault(prefix, name)

    @classmethod
    def of(cls, lexicon: Iterable[tuple[str, str]], is_smoothed: bool = False) -> "Vocabulary":
        """The vocabulary of a grammar's (tag, terminal) pairs. `is_smoothed` is as for the constructor.

        Where several classes fit a word equally well, it prefers the one with the most tags, which rules out the fewest
        parses.
        """
        return cls(
            (terminal for terminal, _ in Counter(terminal for _, terminal in lexicon).most_common()), is_smoothed
        )

    def terminals(self, words: Sequence[str]) -> list[str]:
        """The grammar's terminal for each of a sentence's `words`."""
        return [word if word in self._known else self._stand_in(word, position) for position, word in enumerate(words)]

    def _stand_in(self, word: str, position: int) -> str:
        if self._is_smoothed and position == 0 and characters.lower(word) in self._known:
            return characters.lower(word)
        names = prefixes(spelling_class(word, first=position == 0))
        return next((self._nearest[name] for name in names if name in self._nearest), UNK)


def prefixes(name: str) -> Iterator[str]:
    """The spelling class `name`, and then each more general one.

    >>> list(prefixes("UNK-L-s"))
    ['UNK-L-s', 'UNK-L', 'UNK']
    """
    while name:
        yield name
        name = name.rpartition("-")[0]


def with_words(tree: Tree, words: Iterable[str]) -> Tree:
    """A copy of `tree` with `words` at its leaves, from left to right."""
    remaining = iter(words)

    def visit(node: Tree) -> Tree:
        return Tree(node.label, (next(remaining),) if node.word is not None else tuple(map(visit, node.subtrees)))

    return visit(tree)
