"""All that follows from counting the words and lemmas of the training data."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from harness.protocol import characters
from impls.reference.lemmas._compounds import compound_mark, parts_of
from impls.reference.lemmas._memory import Entry, Memories

_CERTAIN = 0.98  # a lemma with this share of a word's uses is taken without ranking

_Key = TypeVar("_Key", bound=Hashable)


class Use(NamedTuple):
    """A word of the training data, as it was written, with its tag if it had one and its lemma."""

    word: str
    tag: str
    lemma: str


class Knowledge:
    """What is known from the `counts` of each use, in the language `lang`.

    A word that was seen no more than `rare` times is never certain.
    """

    def __init__(self, counts: Mapping[Use, int], lang: str, rare: int) -> None:
        self.counts, self.rare = counts, rare
        self.has_tags = any(use.tag for use in counts)
        self.mark = compound_mark([(use.word, use.lemma) for use in counts])
        self._certain = _certain([(use.word, use.lemma, count) for use, count in counts.items()], rare) | {"": ""}
        self._certain_with_tag = _certain([(use[:2], use.lemma, n) for use, n in counts.items() if use.tag], rare)

        numbers: dict[Entry, int] = {}
        self.entry_numbers: dict[Use, int] = {}
        capitalised: Counter[tuple[str, str]] = Counter()
        for use, count in counts.items():
            parts = parts_of(use.word, use.lemma, self.mark)
            lower = tuple(characters.lower(part, lang) for part in parts)
            entry = Entry(characters.lower(use.word, lang), lower, use.tag, has_capital=lower != parts)
            self.entry_numbers[use] = numbers.setdefault(entry, len(numbers))
            if entry.has_capital:
                capitalised["".join(lower), "".join(parts)] += count
        self.entries = list(numbers)
        entry_numbers = np.array(list(self.entry_numbers.values()), np.int64)
        self.entry_counts = np.bincount(entry_numbers, list(counts.values())).astype(np.int64)
        self.memories = Memories(self.entries)
        self.spellings = dict(pair for pair, _ in reversed(capitalised.most_common()))
        """The commonest way to write each lemma with capitals."""

    def certain_lemma(self, word: str, tag: str) -> str | None:
        """The lemma of `word`, which has this `tag` or an empty one, if training leaves no doubt of it."""
        return self._certain_with_tag.get((word, tag)) if tag and word else self._certain.get(word)

    def certain_lemmas(self, words: Sequence[str]) -> list[str | None]:
        """The `certain_lemma` of each of `words`, which may be `Tagged`."""
        if self.has_tags:
            return [self.certain_lemma(word, getattr(word, "tag", "")) for word in words]
        return list(map(self._certain.get, words))


def _certain(uses: Iterable[tuple[_Key, str, int]], rare: int) -> dict[_Key, str]:
    """The lemma of each key that occurs over `rare` times and nearly always has the same one."""
    lemmas: defaultdict[_Key, Counter[str]] = defaultdict(Counter)
    for key, lemma, count in uses:
        lemmas[key][lemma] += count
    return {
        key: lemma
        for key, counts in lemmas.items()
        if (total := counts.total()) > rare
        for lemma, count in counts.items()
        if count >= _CERTAIN * total
    }
