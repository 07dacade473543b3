"""The rules for legal and scholarly citations, whose full stops mostly belong to abbreviations.

No list can hold every court and journal, so the shape of a citation counts as well: a volume, a short title and a page,
or a few words in brackets.
"""

import re

from impls.reference._english.abbreviations import BEFORE_NUMBER, LEADING, TRAILING
from impls.reference._english.citations import (
    BEFORE_PARTY,
    CITED,
    CITED_IN_LOWER_CASE,
    CITED_OR_PLAIN,
    SAME_SOURCE,
    SIGNALS,
)
from impls.reference._english.function_words import SENTENCE_OPENERS

_REACH = 60  # how many characters before a stop are read
_SHORT = 6  # the most letters of an abbreviation that only brackets or a `§` give away
_OPENERS = SENTENCE_OPENERS | {signal.title() for signal in SIGNALS}
_ABBREVIATIONS = CITED | CITED_OR_PLAIN | LEADING | TRAILING | BEFORE_NUMBER

_TITLE_WORD = r"(?:[A-Z][A-Za-z'’.]{0,12}+|of|&)"
_VOLUME = re.compile(rf"(?<![^\s(\[])\d{{1,4}}\s(?:{_TITLE_WORD}\s){{0,5}}[A-Z][A-Za-z'’.]{{0,9}}\Z")
_PAGE = re.compile(
    rf"""
    \s (?:{_TITLE_WORD}\s){{0,4}} (?:\(?\d(?:d|[a-z]{{2}})\)?\s)? (?:at\s)?     # the rest of the title, and its series
    \d{{1,6}}+ (?: [,;:)–—-] | \.(?!\s[A-Z][a-z]++\s[a-z]) | \s[(\[] | \Z )
    """,
    re.VERBOSE,
)
_GOES_ON = re.compile(r"\s(?:[§¶\da-z&]|(?!I[\s'’])[IVX]++\b|[A-Z]-?\d)")
_PLACE_IN_SOURCE = re.compile(r"\s(?:at\s|[§¶])")
_NEXT_ABBREVIATION = re.compile(r"\s(?:([A-Z][A-Za-z]{0,9})\.|(?:Code|Laws?|Acts|Rules?)\b)")
_CLOSES_SOON = re.compile(r"[^()]{1,40}(?<![.?!\"”])\)")
_SECTION = re.compile(r"\s§")
_INITIAL = re.compile(r"[A-Z]\.")
_SPACED_LATIN = re.compile(r"\b(?:e\.\sg|i\.\se)\.", re.IGNORECASE)


def is_inside_citation(text: str, stop: re.Match[str]) -> bool:
    """Whether `stop`, which in plain prose would end a sentence of `text`, only ends an abbreviation in a citation."""
    (at, end), following = stop.span(), stop["next"]
    if stop[0] != "." or (following in _OPENERS and not _INITIAL.match(text, stop.start("next"))):
        return False
    before = text[max(0, at - _REACH) : at]
    word = _last_word(before)
    if not word[-1:].isalpha():
        return False
    if len(word) == 1 and (_SPACED_LATIN.match(text, at - 1) or _SPACED_LATIN.match(text, max(0, at - 4))):
        return True
    return (
        before.endswith(BEFORE_PARTY)
        or _is_abbreviation(word, text, end)
        or _has_shape_of_citation(before, word, text, end)
    )


def is_before_citation(text: str, stop: re.Match[str]) -> bool:
    """Whether `stop`, which in plain prose would only end an abbreviation, ends a sentence too: *in the U.S. See*."""
    following = stop["next"]
    if not following or not following.istitle() or stop[0] != ".":
        return False
    word = _last_word(text[max(0, stop.start() - _REACH) : stop.start()]).lower()
    return word in SAME_SOURCE or (following.lower() in SIGNALS and word[-1:].isalpha() and word not in LEADING)


def _last_word(text: str) -> str:
    """What follows the last white space of `text`, less any opening bracket or quote."""
    return text.rsplit(None, 1)[-1].lstrip('(["“') if text[-1:].strip() else ""


def _is_abbreviation(word: str, text: str, end: int) -> bool:
    """Whether the lists know `word` as an abbreviation, given what follows its stop, from `end` of `text`."""
    lower = word.lower()
    if lower in CITED and word.istitle():
        return True
    if lower in SAME_SOURCE:
        return bool(_PLACE_IN_SOURCE.match(text, end))
    if not (lower in _ABBREVIATIONS if word[0].isupper() else lower in CITED_IN_LOWER_CASE):
        return False
    if _GOES_ON.match(text, end):
        return True
    after = _NEXT_ABBREVIATION.match(text, end)
    return bool(after and (not after[1] or len(after[1]) == 1 or after[1].lower() in _ABBREVIATIONS))


def _has_shape_of_citation(before: str, word: str, text: str, end: int) -> bool:
    """Whether a stop after `word` is between a volume and a page, before `§`, or inside a few words in brackets."""
    if len(word) <= _SHORT and before.rfind("(") > before.rfind(")") and _CLOSES_SOON.match(text, end):
        return True
    if not word[0].isupper():
        return False
    if len(word) <= _SHORT and _SECTION.match(text, end):
        return True
    return bool(_PAGE.match(text, end) and _VOLUME.search(before))
