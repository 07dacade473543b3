"""Some treebanks mark the parts of a compound in its lemma, as Finnish does in *kirkko#herra*."""

from collections import Counter
from collections.abc import Collection

_LEAST_SHARE = 0.02
_LEAST_WORDS = 5


def compound_mark(pairs: Collection[tuple[str, str]]) -> str:
    """The symbol that the lemmas of many `pairs` have inside them, and their words do not. Empty if there is none."""
    added = Counter(
        symbol
        for word, lemma in pairs
        for symbol in dict.fromkeys(lemma[1:-1])
        if symbol in _SYMBOLS and symbol not in word
    )
    often = max(_LEAST_WORDS, _LEAST_SHARE * len(pairs))
    return next((symbol for symbol, count in added.most_common(1) if count >= often), "")


def parts_of(word: str, lemma: str, mark: str) -> tuple[str, ...]:
    """The parts that `mark` divides `lemma` into. A mark that `word` has too is just one of its characters.

    >>> parts_of("kirkkoherran", "kirkko#herra", "#"), parts_of("C#:n", "C#", "#")
    (('kirkko', 'herra'), ('C#',))
    """
    parts = tuple(lemma.split(mark)) if mark and mark not in word else (lemma,)
    return parts if all(parts) else (lemma,)


_SYMBOLS = frozenset("#+=|_~/·")
