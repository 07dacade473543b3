r"""The one definition of a word character, of case folding and of a sentence's end, by Unicode's properties.

Python's own `\w` and `isalpha` drop the vowel signs of Hindi, Thai and Tamil, `\w+` makes a Chinese clause one word,
and `lower()` can change a text's length. So metrics, tools and reference implementations use what is here instead. The
patterns are for the `regex` package.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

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
INVISIBLE = r"[\u00ad\u061c\u180e\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff]"
"""Soft hyphens, zero-width spaces and marks of direction, which no reader sees."""

WORD = rf"(?={WORD_START})(?:{UNSPACED}{MARK}*|(?:(?!{UNSPACED}){WORD_START}{MARK}*)++)"
"""A run of word characters or, where the script has no spaces to go by, one character with its marks."""

_WORD, _PLAIN_WORD = regex.compile(WORD), re.compile(r"\w+")
# Latin, Greek and Cyrillic letters and common punctuation include no mark, so the quicker `\w+` is right for them.
_NOT_PLAIN = re.compile(r"[^\x00-\u02ff\u0370-\u0482\u2010-\u2027]")
_INVISIBLE = re.compile(INVISIBLE)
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
    return _word_pattern(text).findall(text)


def word_spans(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each of the `words` of `text`."""
    if _word_pattern(text) is _PLAIN_WORD:
        return map(re.Match.span, _PLAIN_WORD.finditer(text))
    return (word.span() for word in _WORD.finditer(text))


def _word_pattern(text: str) -> "re.Pattern[str] | regex.Pattern[str]":
    return _PLAIN_WORD if text.isascii() or not _NOT_PLAIN.search(text) else _WORD


def visible(text: str) -> str:
    """`text` without its `INVISIBLE` characters."""
    return text if text.isascii() else _INVISIBLE.sub("", text)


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


def lower_each(texts: Sequence[str], lang: str = "") -> list[str]:
    """`lower` of each of `texts` in the language `lang`, and quicker than a call for each."""
    return list(map(lowering([texts], lang), texts))


def lowering(sentences: Iterable[Iterable[str]], lang: str = "") -> Callable[[str], str]:
    """The quickest function that does what `lower` does, in the language `lang`, to the words of `sentences`."""
    if lang in _DOTLESS_I or "İ" in "".join(map("".join, sentences)):
        return partial(lower, lang=lang)
    return str.lower


def upper(text: str, lang: str = "") -> str:
    """`text` in capitals. In the `lang` Turkish, `i` keeps its dot.

    >>> upper("izmir", "tr")
    'İZMİR'
    """
    return (text.replace("i", "İ") if lang in _DOTLESS_I else text).upper()


def fold(text: str, lang: str = "") -> str:
    """A key that is the same for texts that differ only in case, or in how accents are encoded. See `lower` for `lang`.

    >>> fold("STRASSE") == fold("Straße"), fold("Cafe\N{COMBINING ACUTE ACCENT}") == fold("café")
    (True, True)
    """
    if text.isascii():
        return lower(text, lang) if lang else text.lower()
    folded = lower(unicodedata.normalize("NFC", text), lang).casefold().replace("i\u0307", "i")
    return unicodedata.normalize("NFC", folded)


def same(one: str, other: str, key: Callable[[str], str] = fold) -> bool:
    """Whether two texts have the same `key`, where the language is not known: `I` may be the capital of `i` or of `ı`.

    >>> same("Irmak", "ırmak"), same("India", "india"), same("sır", "sir")
    (True, True, False)
    """
    if one == other or key(one) == key(other):
        return True
    return ("ı" in one or "ı" in other) and key(lower(one, "tr")) == key(lower(other, "tr"))
