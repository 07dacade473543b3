r"""The one definition of a word character, of case folding and of a sentence's end, by Unicode's properties.

Python's own `\w` and `isalpha` drop the vowel signs of Hindi, Thai and Tamil, `\w+` makes a Chinese clause one word,
and `lower()` can change a text's length. So metrics, tools and reference implementations use what is here instead. The
patterns are for the `regex` package.
"""

import re
import unicodedata

import regex

MARK = r"[\p{M}\u200c\u200d]"
"""What belongs to the character before it: an accent, a vowel sign, a joiner."""
LETTER = r"[\p{L}\p{M}\u200c\u200d]"
WORD_START = r"[\p{L}\p{N}_]"
WORD_CHARACTER = r"[\p{L}\p{N}_\p{M}\u200c\u200d]"
UNSPACED = r"[\p{Line_Break=SA}\p{Han}\p{Hiragana}\p{Katakana}\p{Yi}\u30fc\uff70]"
"""A character of a script that puts no spaces between words: Chinese, Japanese, Thai, Lao, Khmer, Burmese."""
SENTENCE_TERMINAL = r"\p{Sentence_Terminal}"
"""Such as `.`, `?`, `。`, `।` and `؟`."""
INVISIBLE = r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
"""Soft hyphens, zero-width spaces and marks of direction, which no reader sees."""

WORD = rf"(?={WORD_START})(?:{UNSPACED}{MARK}*|(?:(?!{UNSPACED}){WORD_START}{MARK}*)+)"
"""A run of word characters or, where the script has no spaces to go by, one character with its marks."""

_WORD, _ASCII_WORD = regex.compile(WORD), re.compile(r"\w+")
_LETTERS = regex.compile(rf"\p{{L}}{LETTER}*")
_ALPHANUMERIC = regex.compile(r"[\p{L}\p{N}]")
_UNSPACED = regex.compile(rf"{UNSPACED}|[\u3001-\u303f\uff01-\uff65]")  # with the punctuation of those scripts
_ENDS_SENTENCE = regex.compile(rf"(?r){SENTENCE_TERMINAL}(?:[\p{{Sentence_Break=Close}}\s]|{INVISIBLE})*")
_DOTLESS_I = ("tr", "az")


def words(text: str) -> list[str]:
    """The matches of `WORD` in `text`.

    >>> words("किताब, it's 北京 2008")
    ['किताब', 'it', 's', '北', '京', '2008']
    """
    return (_ASCII_WORD if text.isascii() else _WORD).findall(text)


def is_letters(text: str) -> bool:
    """Like `str.isalpha`, but the letters of `text` may have their marks."""
    return text.isalpha() or (not text.isascii() and bool(_LETTERS.fullmatch(text)))


def is_word_like(text: str) -> bool:
    """Whether `text` has a letter or a digit, as punctuation and symbols do not."""
    return text.isalnum() or bool(_ALPHANUMERIC.search(text))


def is_unspaced(character: str) -> bool:
    """Whether `character` is of a script, or is the punctuation of one, that puts no spaces between words."""
    return not character.isascii() and bool(_UNSPACED.match(character))


def ends_sentence(text: str) -> bool:
    """Whether `text` ends in a sentence terminal, with only closing quotes, brackets and spaces after it."""
    return bool(_ENDS_SENTENCE.match(text))


def lower(text: str, lang: str = "") -> str:
    """`text` in lower case and at the same length, so that offsets hold. In the `lang` Turkish, `I` has no dot.

    >>> lower("İZMİR"), lower("IRMAK", "tr")
    ('izmir', 'ırmak')
    """
    if lang in _DOTLESS_I:
        text = text.replace("I", "ı")
    return text.replace("İ", "i").lower()


def fold(text: str, lang: str = "") -> str:
    """A key that is the same for texts that differ only in case, or in how accents are encoded. See `lower` for `lang`.

    >>> fold("STRASSE") == fold("Straße"), fold("Cafe\N{COMBINING ACUTE ACCENT}") == fold("café")
    (True, True)
    """
    if text.isascii():
        return lower(text, lang) if lang else text.lower()
    folded = lower(unicodedata.normalize("NFC", text), lang).casefold().replace("i\u0307", "i")
    return unicodedata.normalize("NFC", folded)
