r"""A copy of a text in which a few characters stand in for the rest of Unicode, for rules to be matched against.

Python's `re` is quick, but knows no Unicode properties: its `\w` drops vowel signs, and it has no class for capitals or
for the marks that end a sentence. In the copy, each character outside ASCII is replaced by the stand-in for its kind,
as `harness.characters` defines the kinds. The length is the same, so a match in the copy is a span of the text.
"""

import re

import regex

from harness.protocol import characters

SMALL, CAPITAL, CASELESS = "þ", "Þ", "ǂ"
"""Letters. An accent, a vowel sign or a joiner counts as a letter without case."""
TERMINAL = "。"
"""Any mark that ends a sentence but `.`, `?` and `!`. Unlike a dot, it has no other use."""
OPENER, CLOSER = "「", "」"
"""Brackets, and those quotes that face the same way in every language."""
SYMBOL, REST_OF_SYMBOL = "\ufffc", "\ufffb"
"""The first and the later code points of an emoji, or another symbol, that has several."""

_KINDS = {
    regex.compile(pattern): stand_in
    for pattern, stand_in in {
        r"[\x00-\x7f]": None,
        r"\p{Ll}": SMALL,
        r"[\p{Lu}\p{Lt}]": CAPITAL,
        characters.LETTER: CASELESS,
        r"\p{Sentence_Break=ATerm}": ".",
        characters.SENTENCE_TERMINAL: TERMINAL,
        r"[\p{Ps}¿¡]": OPENER,
        r"\p{Pe}": CLOSER,
    }.items()
}
_NEEDS_STAND_IN = re.compile(r"[^\x00-\x7f\xa0‘’“”–—…]")
_LONG_SYMBOL = regex.compile(
    r"""
    \p{Regional_Indicator}{2}                                       # a flag
    | [\p{Emoji}\p{S}] (?: \u200d\p{Extended_Pictographic}          # pictures joined into one
                         | [\p{M}\u200d\p{Emoji_Modifier}]          # a style, a key cap or a skin tone
                         | [\U000e0020-\U000e007f] )++              # the letters of a region's flag
    """,
    regex.VERBOSE,
)


class _Table(dict[int, str]):
    """A table for `str.translate` that works out each character's stand-in when it first meets it."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        self[code] = next((each for kind, each in _KINDS.items() if kind.match(character)), None) or character
        return self[code]


_TABLE = _Table()


def stand_ins(text: str) -> str:
    """`text` with a stand-in for each letter, mark, bracket and emoji sequence outside ASCII.

    >>> stand_ins("Zoë, Ян: है।")
    'Zoþ, Þþ: ǂǂ。'
    """
    if text.isascii() or not _NEEDS_STAND_IN.search(text):
        return text
    return _LONG_SYMBOL.sub(lambda found: SYMBOL.ljust(len(found[0]), REST_OF_SYMBOL), text).translate(_TABLE)
