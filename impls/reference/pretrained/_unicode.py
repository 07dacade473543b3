"""Classes of characters, as a given version of Unicode defines them.

`tokenizers` is built on several libraries, each with tables of its own version of Unicode. To give the same ids we ask
`regex` about a property, but hide from it the characters that the version in question does not have.
"""

from functools import cache
from importlib.resources import files

import numpy as np
import regex

from impls.reference._arrays import Flags
from impls.reference.pretrained._batch import CODE_POINTS, spell

CATEGORIES = 8
"""The version behind BERT's punctuation, accents and control characters."""
NORMAL_FORMS = 9
"""The version behind NFC, NFD, NFKC, NFKD and StripAccents."""
PATTERNS = 16
"""The version behind regular expressions."""
RUST = 17
"""The version behind digits and graphemes."""

WHITE_SPACE = r"\p{White_Space}"
WORD = r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]"

_UNASSIGNED = 0x50000

_RECLASSIFIED: dict[int, dict[int, str]] = {
    CATEGORIES: {0x166D: "Po", 0x1734: "Mn", 0x1885: "Lo", 0x1886: "Lo", 0xA9BD: "Mc", 0x111C9: "Po", 0x1171E: "Mn"},
    NORMAL_FORMS: {0x1CF2: "Mc", 0x1CF3: "Mc", 0x111C9: "Po"},
    PATTERNS: {0x295: "Ll"},
    RUST: {},
}
"""For each version, the characters whose category has changed since, each with the category that it had."""
_STAND_INS = {"Ll": "a", "Lo": "\u1820", "Mc": "\u0903", "Mn": "\u0331", "Po": "!"}


@cache
def having(character_class: str, version: int | None = None) -> Flags:
    r"""For each code point, whether it is in a class written as for `regex`. With no version, as `regex` has it.

    >>> bitcoin = ord("₿")  # new in Unicode 10
    >>> bool(having(r"\p{Sc}")[bitcoin]), bool(having(r"\p{Sc}", 9)[bitcoin])
    (True, False)
    """
    members = np.zeros(CODE_POINTS, np.bool_)
    for found in regex.finditer(f"{character_class}+", _every_character(version)):
        members[found.start() : found.end()] = True
    return members


def listed(ranges: str) -> Flags:
    """For each code point, whether it is in a list such as "41-5A 5F", of hexadecimal numbers and inclusive ranges."""
    members = np.zeros(CODE_POINTS, np.bool_)
    for entry in ranges.split():
        first, _, last = entry.partition("-")
        members[int(first, 16) : int(last or first, 16) + 1] = True
    return members


def characters(members: Flags) -> str:
    """The members of a class, in order."""
    return spell(np.flatnonzero(members).astype(np.int32))


@cache
def _every_character(version: int | None) -> str:
    """A string with each code point at its own position, or a stand-in that has the properties it had in `version`."""
    letters = np.arange(CODE_POINTS, dtype=np.int32)
    if version is not None:
        table = files(__package__).joinpath("unicode_versions.txt").read_text(encoding="ascii")
        added = [ranges for number, ranges in regex.findall(r"\[(\d+)\]([^\[]*)", table) if int(number) <= version]
        letters[~listed(" ".join(added))] = _UNASSIGNED
        for letter, category in _RECLASSIFIED[version].items():
            letters[letter] = ord(_STAND_INS[category])
    return spell(letters)
