"""Guessing the code page of bytes that are not Unicode: the one under which they read most like some language.

A reading's cost is roughly the bits that it takes to write it in a language, so rare letters, stray symbols and
capitals inside words count against it. Unlike a general detector, this can favour one language, and needs few words.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import regex

from harness.characters import lower
from harness.formats.alphabets import ALPHABETS, UNKNOWN

_SAMPLE = 8000
_STRETCH = re.compile(rb"[A-Za-z]{0,2}[\x80-\xff][^\x00-\x2f]*")  # no byte under 0x30 continues a character
_ASCII_COST, _CAPITAL_COST, _UNPAIRED_COST = 4.5, 1.5, 5
_OBSOLETE, _OBSOLETE_COST = re.compile(r"mac-.*|cp(7..|8[56].|1125)"), 3
"""The code pages of DOS and the old Macintosh, which have letters where Windows has its quotes and dashes."""
_POOR = 13.0
"""The cost of a byte above which a reading is like no language that we know."""

_LATIN, _ACCENTED = r"\p{Latin}", r"[^\P{Latin}A-Za-zªº]"
_DENSE = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}"
_OTHER = r"[\p{Cyrillic}\p{Greek}\p{Hebrew}\p{Arabic}\p{Thai}]"
_ODDITIES = [
    (regex.compile(pattern), cost)
    for pattern, cost in {
        r"\p{Ll}(?=\p{Lu})": 9,
        r"(?<=\p{Lu})\p{Lu}(?=\p{Ll})": 7,
        rf"{_LATIN}(?={_OTHER})|{_OTHER}(?={_LATIN})": 9,
        rf"{_LATIN}(?=[{_DENSE}])|[{_DENSE}](?={_LATIN})": 5,
        rf"{_ACCENTED}(?={_ACCENTED})": 2,
        rf"(?<!\p{{L}})’(?={_OTHER})": 12,  # a closing quote does not start a word
        rf"(?<![\p{{L}}\p{{M}}])(?:{_ACCENTED}|{_OTHER})(?![\p{{L}}\p{{M}}])": 7,  # alone, it is more often a sign
        r"(?<=\p{L})[^\p{L}\p{M}\x00-\x7f’´·–—…\xa0\xad\u200c\u3000-\u303f\u30fb\uff00-\uff65](?=[\p{Ll}\p{Lu}])": 8,
        r"(?<=\p{L})[¿¡‚„£¥§±µ]|[¹²³¼½¾™](?=\p{L})": 6,
        r"(?<![\p{L}\p{M}])\p{M}|[ςךםןףץ](?=\p{L})": 8,  # marks follow a letter, and these letters end a word
    }.items()
]


class _Reading(NamedTuple):
    beyond_ascii: Counter[str]
    """Its characters, in lower case."""
    cost: float
    """The part of its cost that is the same in every language."""


def guess_code_page(data: bytes, lang: str | None) -> str | None:
    """The likeliest codec that decodes all of `data`, or None. Those of the language `lang` win unless they fit badly.

    >>> guess_code_page("привет".encode("koi8-r"), "ru"), guess_code_page("Łódź".encode("cp1250"), None)
    ('koi8-r', 'cp1250')
    """
    stretches = (found[0][:_SAMPLE] for found in islice(_STRETCH.finditer(data), _SAMPLE))
    sample = b" ".join(dict.fromkeys(stretches))[:_SAMPLE]  # a word that is repeated is no more evidence
    size = sum(byte > 0x7F for byte in sample)
    ranked: dict[str, float] = {}
    for cost, codec in sorted(_costs(sample, size, lang)):
        ranked.setdefault(codec, cost)
    best = next((codec for codec in ranked if _decodes(data, codec)), None)
    if best and (size < 50 or ranked[best] < _POOR * size + _ASCII_COST * (len(sample) - size)):
        return best
    from charset_normalizer import from_bytes

    detected = from_bytes(data).best()
    return detected.encoding if detected else None


def _costs(sample: bytes, size: int, lang: str | None) -> Iterator[tuple[float, str]]:
    """The cost of `sample`, which has `size` bytes beyond ASCII, in each language and each of its code pages."""
    readings: dict[str, _Reading] = {}
    for code, alphabet in ALPHABETS.items():
        handicap = alphabet.rarity * (1 + size / 20) if code.partition("-")[0] != lang else -20 - 2 * size
        # GB18030 can write every language, so a Chinese computer may have saved any text in it.
        for place, codec in enumerate(dict.fromkeys([*alphabet.code_pages, "gb18030"])):
            if codec not in readings:
                readings[codec] = _read(sample, codec)
            characters, cost = readings[codec]
            cost += sum(count * alphabet.cost(character) for character, count in characters.items())
            unusual = min(place, 2) ** 2 + place / 10 if codec in alphabet.code_pages else 7
            yield cost + handicap + unusual * (1 + size / 30), codec


def _read(sample: bytes, codec: str) -> _Reading:
    text = sample.decode(codec, "replace")
    beyond = "".join(character for character in text if not character.isascii())
    cost = _ASCII_COST * (len(text) - len(beyond)) + _CAPITAL_COST * sum(map(str.isupper, beyond))
    cost += UNKNOWN * len(regex.findall(r"[\p{Cc}\p{Co}\ufffd]", beyond))
    cost += _OBSOLETE_COST * len(beyond) * bool(_OBSOLETE.fullmatch(codec))
    cost += _UNPAIRED_COST * (("«" in text) != ("»" in text))
    cost += sum(each * len(pattern.findall(text)) for pattern, each in _ODDITIES)
    return _Reading(Counter(lower(beyond)), cost)


def _decodes(data: bytes, codec: str) -> bool:
    try:
        data.decode(codec)
    except UnicodeDecodeError:
        return False
    return True
