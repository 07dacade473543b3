"""Error models: how likely a writer who means one word, and gets it wrong, is to type another.

All three are tables of rules, each a piece of the intended word, what is typed for it, and a cost: minus the
logarithm of its probability. An edit that has no rule has a high cost. See Brill and Moore, "An improved error model
for noisy channel spelling correction" (2000).
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, permutations
from string import ascii_lowercase

import numpy as np

from impls.reference._arrays import code_points
from impls.reference.spelling._cost_kernels import cheapest, rule_key
from impls.reference.spelling._nodes import nodes_of
from impls.reference.spelling.distance import align

__all__ = ["ErrorModel", "keyboard_errors", "learned_errors", "phonetic_errors", "sound_key"]

Rule = tuple[str, str, float]

_ANY_EDIT, _ANY_SWAP, _ANY_DELETION = 8.5, 6.0, 6.0
_LONGEST = 4
_KEYS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_VOWELS = "aeiouy"
_SOUND_ALIKE = """
    f ph gh ff | k c ck ch q cc | s c ss sc z ps | ks x cs cc | g j dg | sh ti ci ch si ssi s | kw qu | n kn gn | r wr
    w wh | m mb mn | t d ed | b p | v f | m n | l r | ee ea ie ei e i y | ay ai ei a | oo ou u ew ue | oa ow o ou
    igh i ie | aw au o | er re ar or ur ir our | le el al | th t
"""
_SPELLINGS = [
    (re.compile(pattern, re.MULTILINE), sound)
    for pattern, sound in (
        ("ph|gh$", "f"),
        ("^[kgp]n", "n"),
        ("wr", "r"),
        ("[stc]h|[stc]i(?=[aou])|s?c(?=[eiy])|z", "s"),
        ("x", "ks"),
        ("[cq]", "k"),
        ("j", "g"),
        ("(?<=.)(?:gh|[aeiouyhw'])", ""),
        ("^[aeiouy]", "a"),
        (r"(.)\1+", r"\1"),
    )
]
_SMOOTHING = 8


class ErrorModel:
    """The cost of typing one word for another, from `rules` of the form (intended piece, typed piece, cost).

    `^` and `$` in a rule stand for the start and the end of a word. Of two rules for the same pieces, the cheaper is
    kept.
    """

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._by_typed: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for intended, typed, cost in rules:
            self._by_typed[typed][intended] = min(cost, self._by_typed[typed].get(intended, math.inf))
        costs = {rule_key(a, b): cost for a, b, cost in self.rules if max(len(a), len(b)) <= _LONGEST}
        self._trie, self._costs = nodes_of(list(costs)), np.array(list(costs.values()), np.float64)

    @property
    def rules(self) -> list[Rule]:
        """All the rules, as (intended piece, typed piece, cost)."""
        return [(intended, typed, cost) for typed, costs in self._by_typed.items() for intended, cost in costs.items()]

    def cost(self, intended: str, typed: str) -> float:
        """Minus the log probability of writing `typed` for `intended`, by the cheapest series of rules and edits.

        >>> keyboard_errors().cost("cat", "cst") < keyboard_errors().cost("cat", "cpt")
        True
        """
        both, any_edit = code_points(f"^{intended}$^{typed}$"), (_ANY_EDIT, _ANY_SWAP, _ANY_DELETION)
        return cheapest(self._trie, self._costs, _LONGEST, any_edit, both, len(intended) + 2)


def keyboard_errors() -> ErrorModel:
    """A model of slips on a QWERTY keyboard: a neighbouring key hit instead or as well, and doubled letters."""
    places = {key: (row, column + row / 2) for row, keys in enumerate(_KEYS) for column, key in enumerate(keys)}
    rules = list(_doubling())
    for key, other in permutations(places, 2):
        if math.dist(places[key], places[other]) < 1.2:
            rules += [(key, other, 6.0), (key, key + other, 6.5), (key, other + key, 6.5)]
    return ErrorModel(rules)


def phonetic_errors() -> ErrorModel:
    """A model of spelling by ear: one vowel for another, silent vowels, and other ways to write a sound."""
    rules = [*_doubling(), *((vowel, other, 4.5) for vowel, other in permutations(_VOWELS, 2))]
    rules += [rule for letter in "aeiouh" for rule in ((letter, "", 4.5), ("", letter, 6.0))]
    for group in re.split(r"[|\n]", _SOUND_ALIKE):
        rules += [(spelling, other, 5.0) for spelling, other in permutations(group.split(), 2)]
    return ErrorModel(rules)


def _doubling() -> Iterator[Rule]:
    """Rules for a dropped apostrophe, a double letter written once, and a single letter written twice."""
    yield "'", "", 2.0
    for letter in ascii_lowercase:
        yield from ((2 * letter, letter, 3.0), (letter, 2 * letter, 4.5))


def learned_errors(pairs: Iterable[tuple[str, str]]) -> ErrorModel:
    """Learn a model from `pairs` of an intended word and its misspelling.

    Each edit becomes a rule, alone and with the letters around it. The keyboard and phonetic rules fill in, at a higher
    cost, for what the pairs do not show.
    """
    rewritten: Counter[tuple[str, str]] = Counter()
    occurs: Counter[str] = Counter()
    for intended, typed in pairs:
        word, edits = f"^{intended}$", align(f"^{intended}$", f"^{typed}$")
        occurs.update(word[start : start + n] for n in range(_LONGEST + 1) for start in range(len(word) - n + 1))
        for start, end in combinations(range(len(edits) + 1), 2):
            if end - start <= _LONGEST:
                source, target = map("".join, zip(*edits[start:end], strict=True))
                if source != target and max(len(source), len(target)) <= _LONGEST:
                    rewritten[source, target] += 1
    learned = [(a, b, -math.log(count / (occurs[a] + count + _SMOOTHING))) for (a, b), count in rewritten.items()]
    usual = [(a, b, cost + 1) for a, b, cost in keyboard_errors().rules + phonetic_errors().rules]
    return ErrorModel(learned + usual)


def sound_key(word: str) -> str:
    """The rough consonant sounds of `word`, which is in lower case. Words that sound alike share a key.

    >>> sound_key("physician"), sound_key("fisishun")
    ('fsn', 'fsn')
    """
    return sound_keys([word])[0]


def sound_keys(words: list[str]) -> list[str]:
    """The `sound_key` of each word, several times as quick as one by one. No word may have a line break."""
    text = "\n".join(words)
    for pattern, sound in _SPELLINGS:
        text = pattern.sub(sound, text)
    return text.split("\n")
