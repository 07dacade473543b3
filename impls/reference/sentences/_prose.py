"""The rules for plain prose: which stops end a sentence. Saved models of `Gaps` have weights for their decisions.

A sentence can end only at punctuation, and the words on either side decide. White space must follow, or else a
capitalised word, so *10.8*, URLs and e-mail addresses are safe. Closing quotes and marks of citation stay with
the sentence that they follow.
"""

import re
from collections.abc import Iterator

from impls.reference._english.abbreviations import BEFORE_NUMBER, DEGREE, EXCLAIMED_NAMES, LEADING, TRAILING
from impls.reference._english.function_words import SENTENCE_OPENERS
from impls.reference._stand_ins import CAPITAL, SMALL, TERMINAL
from impls.reference.sentences._marks import CITATIONS, CLOSERS, OPENERS, STOP

_SMALL = f"a-z{SMALL}"
CANDIDATE = re.compile(
    rf"""
    (?P<mark> {STOP} (?<!{STOP}{{2}}) {STOP}*+ (?:[ ][.?!]++(?!\w))*+ )     # a whole run, spaced or not
    (?: (?=\s\w|\Z) |                                                       # mostly, nothing trails it
        (?P<closers> {CLOSERS} (?:\*++{CLOSERS})*+ )
        (?P<citations> {CITATIONS} )
        (?P<number> (?: (?<=[{_SMALL}]{{2}}.) | (?<=[)\]"”’].) | (?<=[)"”’]) )  # a note's number, set as plain text
                    \d{{1,3}} (?:[,–-]\d{{1,3}}){{0,8}} (?=\s++{OPENERS}[A-Z{CAPITAL}]) )?+
        (?: \s++ [:;=]-?[()DPp]++ (?!\w) )?+ )                              # a smiley belongs to what it follows
    (?= (?: \s(?=\w) | \s++ {OPENERS}                                       # the space before the next word,
          | (?<=[{_SMALL}]{{2}}[.?!]) (?=[A-Z{CAPITAL}][{_SMALL}']{{0,20}}+\s) )  # unless the writer forgot it
        (?P<next> \w{{1,20}} | \S ) )?                                      # optional, so that no run is read twice
    """,
    re.VERBOSE,
)
_LONGEST_ABBREVIATION = 12
_NUMBERED = BEFORE_NUMBER | LEADING | TRAILING
_LAST_WORD = re.compile(r"(?<![\w.'’@/])[\w.]+$")
_DOTTED = re.compile(rf"(?:[^\W\d]{{1,2}}\.)+[^\W\d]|{DEGREE}")


def prose_ends(text: str) -> Iterator[int]:
    """Yield the position at which each sentence but the last ends, given the `stand_ins` of a text."""
    start = 0
    for candidate in CANDIDATE.finditer(text):
        if ends_sentence(text, start, candidate):
            start = candidate.end()
            yield start


def ends_sentence(text: str, start: int, candidate: re.Match[str]) -> bool:
    """Whether the punctuation `candidate` ends the sentence that began at `start`."""
    mark, closers, citations, number, following = candidate.groups()
    if TERMINAL in mark:  # it needs no space after it
        return text[candidate.end() : candidate.end() + 1] not in ",;，、"
    if not following or following in ",;:)" or (closers and following.islower()):  # "Stop!" she said
        return False
    if citations and following.islower():
        return False
    if mark == "." or (mark == "!" and following[0].isalpha()):
        stop = candidate.start()
        earliest = max(start, stop - _LONGEST_ABBREVIATION)
        found = _LAST_WORD.search(text, text.rfind(" ", earliest, stop) + 1 or earliest, stop)
        if found is None:
            return True
        word, first = found[0], found.start() <= start + 1
        if mark == "!":
            return not _is_part_of_name(word, following, not first and text[start : start + 3].lstrip()[:1].isupper())
        return not (number and not closers and _takes_number(word)) and _is_full_stop(word, following, first)
    if "?" in mark or "!" in mark:
        return True
    return following[0].isupper() and following != "I"  # an ellipsis is more often a pause


def _takes_number(word: str) -> bool:
    """Whether digits straight after `word` and a dot belong to it, as in *fig.3* or *Rs.50*, and refer to no note."""
    return word.lower() in _NUMBERED or (word.istitle() and len(word) <= 3)


def _is_part_of_name(word: str, following: str, is_inside: bool) -> bool:
    """Whether the `!` between `word` and `following` belongs to a name or a title, as in *Yahoo!*

    `is_inside` says that `word` comes later in a sentence that began with a capital, as the next one then would.
    """
    if not word[0].isupper():
        return False
    if word.lower() in EXCLAIMED_NAMES:
        return following not in SENTENCE_OPENERS
    return (
        is_inside and not word[1:].isupper() and following.islower() and following not in ("i", "http", "https", "www")
    )


def _is_full_stop(word: str, following: str, first: bool) -> bool:
    """Whether a dot between `word` and `following` ends a sentence. `first` says that `word` began it."""
    lower = word.lower()
    if lower in LEADING:
        return word[0].isupper() and "." not in word and following in SENTENCE_OPENERS  # "on Elm St. We"
    if lower in BEFORE_NUMBER and following[0].isdigit():
        return False
    if lower in TRAILING or _DOTTED.fullmatch(word):
        return following in SENTENCE_OPENERS
    if len(word) == 1 and word.isupper() and word != "I":  # an initial
        return following in SENTENCE_OPENERS and len(following) > 1
    return not (first and word.isdigit() and len(word) <= 2)  # the number of a list item
