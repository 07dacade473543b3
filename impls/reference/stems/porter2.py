"""Porter2, the English stemmer of Snowball 3. Words are put in lower case first.

Where the 1980 algorithm counts syllables, this one has two regions. R1 starts after the first consonant that follows
a vowel, and R2 after the next such. A suffix comes off only if it lies in the region that its step names.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from harness.protocol import characters

__all__ = ["Porter2", "regions", "stem"]

_EXCEPTIONS = {"skis": "ski", "skies": "sky", "idly": "idl", "gently": "gentl", "ugly": "ugli", "early": "earli"}
_EXCEPTIONS |= {"only": "onli", "singly": "singl"} | {
    each: each for each in "sky news howe atlas cosmos bias andes".split()
}
_NOT_INFLECTED = frozenset("proceed exceed succeed inning outing canning herring earring evening".split())

# Y is a y that acts as a consonant. These prefixes end R1 late, which keeps *general* apart from *generous*.
_VOWELS = "aeiouy"
_CONSONANT_Y = re.compile(r"(^|[aeiouy])y")
_SYLLABLE = r"[^aeiouy]*+[aeiouy]++."
_REGIONS = re.compile(rf"(gener|commun|arsen|past|univers|later|emerg|organ|inter|{_SYLLABLE})({_SYLLABLE})?", re.S)
_HAS_VOWEL = re.compile(r"[aeiouy]").search
_ENDS_SHORT = re.compile(r"(?:[^aeiouy][aeiouy][^aeiouywxY]|^[aeiouy][^aeiouy]|past)\Z").search
_DOUBLES = ("bb", "dd", "ff", "gg", "mm", "nn", "pp", "rr", "tt")

# By region: suffix>replacement. Letters in brackets must come before the suffix, and stay.
_DERIVATIONS = (
    {
        1: """
            tional>tion   enci>ence    anci>ance    abli>able   entli>ent    izer>ize     ization>ize  ational>ate
            ation>ate     ator>ate     alism>al     aliti>al    alli>al      fulness>ful  ousli>ous    ousness>ous
            iveness>ive   iviti>ive    biliti>ble   bli>ble     ogist>og     [l]ogi>og    fulli>ful    lessli>less
            [cdeghkmnrt]li>
        """
    },
    {1: "tional>tion  ational>ate  alize>al  icate>ic  iciti>ic  ical>ic  ful>  ness>", 2: "ative>"},
    {2: "al> ance> ence> er> ic> able> ible> ant> ement> ment> ent> ism> ate> iti> ous> ive> ize> [st]ion>"},
)


class _Rule(NamedTuple):
    suffix: str
    replacement: str
    region: int
    after: str


def _index_by_ending(step: dict[int, str]) -> dict[str, list[_Rule]]:
    """One step's rules, grouped by the last two letters of their suffix, with the longest suffix first."""
    index = defaultdict(list)
    for region, written in step.items():
        for after, suffix, replacement in re.findall(r"(?:\[(\w+)\])?(\w+)>(\w*)", written):
            index[suffix[-2:]].append(_Rule(suffix, replacement, region, after))
    return {ending: sorted(rules, key=lambda rule: -len(rule.suffix)) for ending, rules in index.items()}


_STEPS = list(map(_index_by_ending, _DERIVATIONS))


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
    if word.endswith(("s", "'", "ied")):
        word = _without_plural(word)
    if word.endswith(("ed", "ing", "edly", "ingly")):
        word = _without_tense(word, r1)
    if word.endswith(("y", "Y")) and len(word) > 2 and word[-2] not in _VOWELS:
        word = word[:-1] + "i"
    for step in _STEPS:
        for suffix, replacement, region, after in step.get(word[-2:], ()):
            if word.endswith(suffix):
                start = len(word) - len(suffix)
                if start >= (r1 if region == 1 else r2) and (not after or word[start - 1] in after):
                    word = word[:start] + replacement
                break
    last = len(word) - 1
    if word.endswith("e"):
        if last >= r2 or (last >= r1 and not _ends_short(word[:-1])):
            word = word[:-1]
    elif last >= r2 and word.endswith("ll"):
        word = word[:-1]
    return word.replace("Y", "y")


def _without_plural(word: str) -> str:
    """Steps 0 and 1a: remove a possessive ending, and then *-s*, *-es* or *-ied*."""
    if "'" in word:
        word = re.sub(r"'(s'?)?\Z", "", word, count=1)
    if word.endswith("sses"):
        return word[:-2]
    if word.endswith(("ies", "ied")):
        return word[:-2] if len(word) > 4 else word[:-1]
    if word.endswith("s") and not word.endswith(("us", "ss")) and _HAS_VOWEL(word[:-2]):
        return word[:-1]
    return word


def _without_tense(word: str, r1: int) -> str:
    """Step 1b: remove *-ed* or *-ing*, with any *-ly* after it, and repair the stem. `r1` is where R1 starts."""
    plain = word.removesuffix("ly")
    if plain.endswith("eed"):
        return plain[:-1] if len(plain) - 3 >= r1 and plain not in _NOT_INFLECTED else word
    if word in _NOT_INFLECTED:
        return word
    if word[1:] == "ying":
        return word[0] + "ie"
    rest = plain[:-2] if plain.endswith("ed") else plain[:-3]
    if not _HAS_VOWEL(rest):
        return word
    if rest.endswith(_DOUBLES):
        return rest if len(rest) == 3 and rest[0] in "aeo" else rest[:-1]
    return rest + "e" if rest.endswith(("at", "bl", "iz")) or (len(rest) == r1 and _ends_short(rest)) else rest


def _ends_short(word: str) -> bool:
    return bool(_ENDS_SHORT(word[-4:]))


class Porter2:
    """The Porter2 stemmer of Snowball 3, for English."""

    def predict(self, words: Sequence[str]) -> list[str]:
        """The stem of each word, in lower case."""
        return list(map(stem, words))
