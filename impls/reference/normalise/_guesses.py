"""What an English word may stand for, going by its spelling alone, with the evidence for each guess."""

import re
from collections import defaultdict
from functools import lru_cache

from impls.reference._english.lexicon import english_dictionary, english_frequencies
from impls.reference._lookups import table
from impls.reference.normalise.steps import STEPS, unstretched
from impls.reference.spelling.distance import align
from impls.reference.spelling.index import Index

_STEPS = ("informal", "abbreviations", "american")
_COMMON, _VERY_COMMON = -12.5, -9.0
_LONGEST, _NEAREST = 30, 2
_SOUNDS = [
    ("z$", "s"),
    ("a$", "er"),
    ("az$", "ers"),
    ("^d", "th"),
    ("2", "to"),
    ("4", "for"),
    ("8", "ate"),
    ("[ie]?n$", "ing"),
]


class Guesser:
    """`guesses(word)` maps each standard form that a lower-case word may stand for to the features of that guess."""

    def __init__(self) -> None:
        self._known, self._dictionary = english_frequencies(), english_dictionary()
        self._norms = table("en_lexeme_norm")
        common = [word for word, frequency in self._known.items() if frequency > _COMMON and word in self._dictionary]
        self._index = Index(common)
        self._by_consonants: dict[str, str] = {}
        for word in sorted(common, key=self._known.__getitem__):
            self._by_consonants[_consonants(word)] = word
        self.guesses = lru_cache(1 << 18)(self._guess)

    def _guess(self, word: str) -> dict[str, list[str]]:
        if not word.isalnum() or not word.isascii() or len(word) > _LONGEST:
            return {}
        found: defaultdict[str, list[str]] = defaultdict(list)
        for step in _STEPS:
            found[STEPS[step]([word])[0]].append(step)
        found[self._norms.get(word, word)].append("listed")
        if word not in self._dictionary:
            for form, reason in self._respellings(word):
                found[form].append(reason)
        standing = f"word {word in self._dictionary} {word in self._known}"
        return {
            form: [*reasons, standing, f"frequency {round(self._known.get(form, -20) / 1.5)}", *_edits(word, form)]
            for form, reasons in found.items()
            if form != word
        }

    def _respellings(self, word: str) -> list[tuple[str, str]]:
        """Known words that sound or look like `word`, each with the reason that it was found."""
        found = [(re.sub(pattern, sound, word), pattern) for pattern, sound in _SOUNDS]
        found = [(form, reason) for form, reason in found if form in self._dictionary]
        if short := unstretched(word):
            found.append((STEPS["informal"]([short])[0], f"stretched {min(len(word) - len(short), 3)}"))
        if len(word) > 3:
            near = sorted(self._index.within(word, 1), key=self._known.__getitem__, reverse=True)
            found += [(form, f"near {rank} {len(word) > 6}") for rank, form in enumerate(near[:_NEAREST])]
        if len(word) < len(whole := self._by_consonants.get(_consonants(word), "")) and len(word) > 2:
            found.append((whole, f"vowels {word == _consonants(word)}"))
        halves = [(word[:cut], word[cut:]) for cut in range(2, len(word) - 1)]
        return found + [(" ".join(two), "split") for two in halves if all(map(self._is_very_common, two))]

    def _is_very_common(self, word: str) -> bool:
        return word in self._dictionary and self._known[word] > _VERY_COMMON


def _consonants(word: str) -> str:
    """A word's first letter and its later consonants, with doubles written once."""
    return word[0] + re.sub(r"[aeiou]|(.)(?=\1)", "", word[1:])


def _edits(word: str, form: str) -> list[str]:
    """Features that name the edits from `word` to `form`, and where in the word they are."""
    edits = align(word, form)
    changed = [(position, edit) for position, edit in enumerate(edits) if edit.source != edit.target]
    if len(changed) > 2:
        return ["many edits"]
    return [
        feature
        for position, (source, target) in changed
        for place in ["first" if position == 0 else "last" if position == len(edits) - 1 else "inside"]
        for feature in (f"edit {source}>{target} {place}", f"edit {len(source)}>{len(target)} {place}")
    ]
