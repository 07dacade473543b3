"""Porter's stemmer, as published in "An algorithm for suffix stripping" (1980).

A word passes through five steps, each a list of rules that replace a suffix. A rule applies only if enough of the word
would be left, which is judged by `measure`, roughly a count of syllables.

Porter's later changes are left out: there is no rule for *-logi* or *-bli*, and short words are not spared. Words are
put in lower case first.

One word is stemmed by the code here. A batch goes to a compiled kernel, which runs the same tables.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

from harness.protocol import characters
from impls.reference.stems._rules import Rule, read_rules, stem_each

__all__ = ["Porter", "Rewrite", "measure", "stem", "steps"]

# A y is a vowel after a consonant, so a row of them alternates.
_LETTER_KINDS = bytes(ord("v" if letter in b"aeiou" else "y" if letter in b"y" else "c") for letter in range(256))
_RUN_OF_Y = re.compile(b"(v|^)?(y+)")

# The endings that `_is_short` and `_tidy` look for.
_NOT_SHORT, _STAYS_DOUBLE, _GAINS_E = "wxy", "lsz", ("at", "bl", "iz")


def _shape(word: str) -> bytes:
    """The word with `c` for each consonant and `v` for each vowel.

    >>> _shape("toy"), _shape("syzygy")
    (b'cvc', b'cvcvcv')
    """
    shape = word.encode("ascii", "replace").translate(_LETTER_KINDS)
    return _RUN_OF_Y.sub(_alternate, shape) if "y" in word else shape


def _alternate(run: re.Match[bytes]) -> bytes:
    before, length = run[1], len(run[2])
    return (b"vc" * length)[:length] if before is None else before + (b"cv" * length)[:length]


def measure(word: str) -> int:
    """Porter's measure of `word`: how many times a consonant follows a vowel, the m of [C](VC)^m[V].

    >>> measure("tree"), measure("trouble"), measure("orrery")
    (0, 1, 2)
    """
    return _shape(characters.lower(word)).count(b"vc")


# The conditions on what is left when a suffix is taken off.


def _always(stem: str) -> bool:
    return True


def _has_vowel(stem: str) -> bool:
    return b"v" in _shape(stem)


def _m_above_0(stem: str) -> bool:
    return b"vc" in _shape(stem)


def _m_above_1(stem: str) -> bool:
    return _shape(stem).count(b"vc") > 1


def _is_short(stem: str) -> bool:
    """m = 1 and *o: the stem ends like *hop*, but not like *snow*, *box* or *tray*."""
    shape = _shape(stem)
    return shape.endswith(b"cvc") and shape.count(b"vc") == 1 and stem[-1] not in _NOT_SHORT


def _can_lose_ion(stem: str) -> bool:
    return stem.endswith(("s", "t")) and _m_above_1(stem)


def _can_lose_e(stem: str) -> bool:
    m = _shape(stem).count(b"vc")
    return m > 1 or (m == 1 and not _is_short(stem))


def _can_lose_l(stem: str) -> bool:
    return _m_above_1(stem + "l")


def _tidy(stem: str) -> str:
    """Repair a stem that has lost *-ed* or *-ing*: conflat(ed) to conflate, hopp(ing) to hop, fil(ing) to file."""
    if stem.endswith(_GAINS_E):
        return stem + "e"
    if stem[-1] == stem[-2:-1] and _shape(stem).endswith(b"c"):
        return stem if stem[-1] in _STAYS_DOUBLE else stem[:-1]
    return stem + "e" if _is_short(stem) else stem


_Condition = Callable[[str], bool]

# Each rule is "suffix>replacement". Within a step only the longest suffix that fits is tried.
_STEPS: dict[str, dict[_Condition, str]] = {
    "1a": {_always: "sses>ss  ies>i  ss>ss  s>"},
    "1b": {_m_above_0: "eed>ee", _has_vowel: "ed>  ing>"},
    "1c": {_has_vowel: "y>i"},
    "2": {
        _m_above_0: """
            ational>ate  tional>tion  enci>ence    anci>ance    izer>ize
            abli>able    alli>al      entli>ent    eli>e        ousli>ous
            ization>ize  ation>ate    ator>ate     alism>al     iveness>ive
            fulness>ful  ousness>ous  aliti>al     iviti>ive    biliti>ble
        """
    },
    "3": {_m_above_0: "icate>ic  ative>  alize>al  iciti>ic  ical>ic  ful>  ness>"},
    "4": {
        _m_above_1: """
            al>   ance>  ence>  er>   ic>   able>  ible>  ant>  ement>
            ment> ent>   ou>    ism>  ate>  iti>   ous>   ive>  ize>
        """,
        _can_lose_ion: "ion>",
    },
    "5a": {_can_lose_e: "e>"},
    "5b": {_can_lose_l: "ll>l"},
}


def _index_by_ending() -> dict[str, list[tuple[str, str, str, _Condition]]]:
    """The rules that can match a word, by its last one or two letters. They are in order of step, longest first."""
    rules = [(step, rule) for step, table in _STEPS.items() for rule in read_rules(table)]
    endings = {rule.suffix[-2:] for _, rule in rules}
    index = defaultdict(list)
    for step, rule in rules:
        for ending in endings:
            if ending.endswith(rule.suffix[-2:]):
                index[ending].append((step, rule.suffix, rule.replacement, rule.condition))
    return dict(index)


_RULES_BY_ENDING = _index_by_ending()


class Rewrite(NamedTuple):
    """One change to a word: in `step`, `suffix` became `replacement`, which gave `result`.

    `measure` is that of the word without the suffix.
    """

    step: str
    suffix: str
    replacement: str
    measure: int
    result: str


def _stem(word: str, trace: list[Rewrite] | None = None) -> str:
    """Stem a lower-case word, and add each change to `trace`. Steps with no rule for its ending are skipped."""
    done = ""
    while True:
        rules = _RULES_BY_ENDING.get(word[-2:]) or _RULES_BY_ENDING.get(word[-1:], [])
        for step, suffix, replacement, condition in rules:
            if step > done and word.endswith(suffix):
                done, rest = step, word[: -len(suffix)]
                if condition(rest):
                    word = _tidy(rest) if step == "1b" and not replacement else rest + replacement
                    if trace is not None and suffix != replacement:
                        trace.append(Rewrite(step, suffix, replacement, measure(rest), word))
                    break
        else:
            return word


def stem(word: str) -> str:
    """The Porter stem of `word`, in lower case.

    >>> stem("Generalizations"), stem("hopping"), stem("filing")
    ('gener', 'hop', 'file')
    """
    return _stem(characters.lower(word))


def steps(word: str) -> list[Rewrite]:
    """The changes that turn `word` into its stem, in order.

    >>> for rewrite in steps("characterization"):
    ...     print(rewrite)
    Rewrite(step='2', suffix='ization', replacement='ize', measure=3, result='characterize')
    Rewrite(step='4', suffix='ize', replacement='', measure=3, result='character')
    """
    trace: list[Rewrite] = []
    _stem(characters.lower(word), trace)
    return trace


@cache
def _compiled() -> Callable[[str], str]:
    """The kernel, with the tables above. Numba is imported only now, since that is slow."""
    from impls.reference.stems import _stem_kernels as kernels
    from impls.reference.stems._suffix_trie import SuffixTrie

    numbers: dict[_Condition, int] = {
        _always: kernels.ALWAYS,
        _has_vowel: kernels.HAS_VOWEL,
        _m_above_0: kernels.M_ABOVE_0,
        _m_above_1: kernels.M_ABOVE_1,
        _can_lose_ion: kernels.CAN_LOSE_ION,
        _can_lose_e: kernels.CAN_LOSE_E,
        _can_lose_l: kernels.CAN_LOSE_L,
    }
    lists = [
        [Rule[_Condition](each, each, _always) for each in group] for group in (_NOT_SHORT, _GAINS_E, _STAYS_DOUBLE)
    ]
    lists += map(read_rules, _STEPS.values())
    for rules in lists:  # the kernel writes Y for a y that is a consonant
        rules += [rule._replace(suffix="Y") for rule in rules if rule.suffix == "y"]
    return partial(SuffixTrie(lists, numbers).run, kernels.porter)


class Porter:
    """Porter's stemmer of 1980, for English."""

    def predict(self, words: Sequence[str]) -> list[str]:
        """The stem of each word, in lower case. The first call with several words loads the kernel."""
        return stem_each(words, stem, _compiled)
