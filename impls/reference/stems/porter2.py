"""Porter2, the English stemmer of Snowball 3. Words are put in lower case first.

Where the 1980 algorithm counts syllables, this one has two regions. R1 starts after the first consonant that follows
a vowel, and R2 after the next such. Most suffixes come off only if they lie in the region that their rule names.

One word is stemmed by the code here. A batch goes to a compiled kernel, which runs the same tables.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial

from harness.protocol import characters
from impls.reference.stems._rules import Rule, read_rules, stem_each

__all__ = ["Porter2", "regions", "stem"]

_EXCEPTIONS = {"skis": "ski", "skies": "sky", "idly": "idl", "gently": "gentl", "ugly": "ugli", "early": "earli"}
_EXCEPTIONS |= {"only": "onli", "singly": "singl"} | {
    each: each for each in "sky news howe atlas cosmos bias andes".split()
}
_NOT_INFLECTED = frozenset(  # these skip step 1b
    "proceed exceed succeed proceedly exceedly succeedly inning outing canning herring earring evening".split()
)
# These prefixes end R1 late, which keeps *general* apart from *generous*.
_PREFIXES = "gener commun arsen past univers later emerg organ inter".split()
# A short syllable is like *hop*, but does not end in one of these letters. Y is a y that acts as a consonant.
_NOT_SHORT, _ALSO_SHORT = "wxY", "past"

_CONSONANT_Y = re.compile(r"(^|[aeiouy])y")
_SYLLABLE = r"[^aeiouy]*+[aeiouy]++."
_REGIONS = re.compile(rf"({'|'.join(_PREFIXES)}|{_SYLLABLE})({_SYLLABLE})?", re.S)
_HAS_VOWEL = re.compile(r"[aeiouy]").search
_ENDS_SHORT = re.compile(rf"(?:[^aeiouy][aeiouy][^aeiouy{_NOT_SHORT}]|^[aeiouy][^aeiouy]|{_ALSO_SHORT})\Z").search

# The conditions on the rest of the word, without the suffix. They also get the offsets at which R1 and R2 start.
_CONDITIONS: dict[str, Callable[[str, int, int], object]] = {
    "always": lambda rest, r1, r2: True,
    "in R1": lambda rest, r1, r2: len(rest) >= r1,
    "in R2": lambda rest, r1, r2: len(rest) >= r2,
    "in R1 not short": lambda rest, r1, r2: len(rest) >= r1 and not _ENDS_SHORT(rest[-4:]),
    "is short": lambda rest, r1, r2: len(rest) == r1 and _ENDS_SHORT(rest[-4:]),
    "has vowel": lambda rest, r1, r2: _HAS_VOWEL(rest),
    "has earlier vowel": lambda rest, r1, r2: _HAS_VOWEL(rest[:-1]),
    "one letter": lambda rest, r1, r2: len(rest) == 1,
    "several letters": lambda rest, r1, r2: len(rest) > 1,
    "not aeo": lambda rest, r1, r2: rest not in ("a", "e", "o"),
}

# Each rule is "suffix>replacement". Letters in brackets must come before the suffix, and stay. Within a step only the
# longest suffix that fits is tried. If it has two rules, the first whose condition holds is applied.
_STEPS = {
    "0": {"always": "'>  's>  's'>"},
    "1a": {
        "several letters": "ied>i  ies>i",
        "always": "ied>ie  ies>ie  sses>ss  ss>ss  us>us",
        "has earlier vowel": "s>",
    },
    "1b": {
        "in R1": "eed>ee  eedly>ee",
        "has vowel": "ed>  edly>  ing>  ingly>",
        "one letter": "ying>ie",
        "several letters": "ying>y",
    },
    "1c": {"several letters": "y>i"},
    "2": {
        "in R1": """
            tional>tion   enci>ence    anci>ance    abli>able   entli>ent    izer>ize     ization>ize  ational>ate
            ation>ate     ator>ate     alism>al     aliti>al    alli>al      fulness>ful  ousli>ous    ousness>ous
            iveness>ive   iviti>ive    biliti>ble   bli>ble     ogist>og     [l]ogi>og    fulli>ful    lessli>less
            [cdeghkmnrt]li>
        """
    },
    "3": {"in R1": "tional>tion  ational>ate  alize>al  icate>ic  iciti>ic  ical>ic  ful>  ness>", "in R2": "ative>"},
    "4": {"in R2": "al> ance> ence> er> ic> able> ible> ant> ement> ment> ent> ism> ate> iti> ous> ive> ize> [st]ion>"},
    "5": {"in R2": "e>  [l]l>", "in R1 not short": "e>"},
}
# For a stem that step 1b has left with no suffix: luxuriat(ed) to luxuriate, hopp(ing) to hop, hop(ing) to hope.
_REPAIRS = {
    "always": "at>ate  bl>ble  iz>ize",
    "not aeo": "bb>b  dd>d  ff>f  gg>g  mm>m  nn>n  pp>p  rr>r  tt>t",
    "is short": ">e",
}


def _index_by_ending() -> dict[str, list[tuple[str, list[Rule[str]]]]]:
    """By a word's last one or two letters, the steps that can match it, in order, each with the rules that can."""
    steps = {name: read_rules(step) for name, step in _STEPS.items()}
    index = defaultdict(list)
    for ending in {rule.suffix[-2:] for rules in steps.values() for rule in rules}:
        for name, rules in steps.items():
            if fitting := [rule for rule in rules if ending.endswith(rule.suffix[-2:])]:
                index[ending].append((name, fitting))
    return dict(index)


_STEPS_BY_ENDING, _REPAIR_RULES = _index_by_ending(), read_rules(_REPAIRS)


def regions(word: str) -> tuple[int, int]:
    """The offsets at which the regions R1 and R2 of a lower-case `word` start. An empty one starts at its end.

    >>> ["beautiful"[start:] for start in regions("beautiful")]
    ['iful', 'ul']
    """
    match = _REGIONS.match(word)
    return (match.end(1), match.end() if match[2] else len(word)) if match else (len(word), len(word))


def stem(word: str) -> str:
    """The Porter2 stem of `word`, in lower case.

    >>> stem("Generously"), stem("dying"), stem("added"), stem("dog's")
    ('generous', 'die', 'add', 'dog')
    """
    word = word.lower() if word.isascii() else characters.lower(word)
    if len(word) < 3 or word in _EXCEPTIONS:
        return _EXCEPTIONS.get(word, word)
    word = word.removeprefix("'")
    if "y" in word:
        word = _CONSONANT_Y.sub(r"\1Y", word)
    r1, r2 = regions(word)
    done = ""
    while True:
        for step, rules in _STEPS_BY_ENDING.get(word[-2:]) or _STEPS_BY_ENDING.get(word[-1:], []):
            if step > done and not (step == "1b" and word in _NOT_INFLECTED):
                done = step
                if rule := _choose(word, rules, r1, r2):
                    word = word.removesuffix(rule.suffix) + rule.replacement
                    if step == "1b" and not rule.replacement and (rule := _choose(word, _REPAIR_RULES, r1, r2)):
                        word = word.removesuffix(rule.suffix) + rule.replacement
                    break
        else:
            return word.replace("Y", "y")


def _choose(word: str, rules: list[Rule[str]], r1: int, r2: int) -> Rule[str] | None:
    """Of the `rules` for the longest suffix that `word` has, the first that may be applied."""
    longest = None
    for rule in rules:
        if word.endswith(rule.suffix) and longest in (None, rule.suffix):
            longest, rest = rule.suffix, word.removesuffix(rule.suffix)
            if _CONDITIONS[rule.condition](rest, r1, r2) and (not rule.after or rest[-1] in rule.after):
                return rule
    return None


@cache
def _compiled() -> Callable[[str], str]:
    """The kernel, with the tables above. Numba is imported only now, since that is slow."""
    from impls.reference.stems import _stem_kernels as kernels
    from impls.reference.stems._suffix_trie import SuffixTrie

    numbers = {name: getattr(kernels, name.upper().replace(" ", "_")) for name in _CONDITIONS}
    groups = _NOT_SHORT, [_ALSO_SHORT], _PREFIXES, _EXCEPTIONS, sorted(_NOT_INFLECTED)
    lists = [[Rule(each, _EXCEPTIONS.get(each, ""), "always") for each in group] for group in groups]
    lists += map(read_rules, [_REPAIRS, *_STEPS.values()])
    return partial(SuffixTrie(lists, numbers).run, kernels.porter2)


class Porter2:
    """The Porter2 stemmer of Snowball 3, for English."""

    def predict(self, words: Sequence[str]) -> list[str]:
        """The stem of each word, in lower case. The first call with several words loads the kernel."""
        return stem_each(words, stem, _compiled)
