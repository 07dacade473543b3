"""Sentence splitting by rules and an abbreviation lexicon.

A sentence can end only at punctuation, and the words on either side decide. White space must follow, or else a
capitalised word, so *10.8*, URLs and e-mail addresses are safe. A sentence with no final punctuation is not found.
"""

import re
from collections.abc import Iterator, Sequence

from harness.protocol import Span
from impls.reference._english.abbreviations import BEFORE_NUMBER, LEADING, TRAILING
from impls.reference._english.function_words import SENTENCE_OPENERS
from impls.reference.sentences.punctuation import cut

__all__ = ["Rules"]

_CANDIDATE = re.compile(
    r"""
    (?P<mark> [.?!…] (?<![.?!…]{2}) [.?!…]*+ (?:[ ][.?!]++(?!\w))*+ )   # a whole run, spaced or not
    (?P<closers> ["'”’»)\]*]*+ )
    (?: \s++ [:;=]-?[()DPp]++ (?!\w) )?+                                # a smiley belongs to what it follows
    (?= (?: \s++ ["'“‘«(\[]*+                                           # the space before the next word,
          | (?<=[a-z]{2}[.?!]) (?=[A-Z][a-z']{0,20}+\s) )               # unless the writer forgot it
        (?P<next> \w{1,20} | \S ) )?                                    # optional, so that no run is read twice
    """,
    re.VERBOSE,
)
_LONGEST_ABBREVIATION = 12
_LAST_WORD = re.compile(r"(?<![\w.'’@/])[\w.]+$")
_DOTTED = re.compile(r"(?:[^\W\d]{1,2}\.)+[^\W\d]")


class Rules:
    """Splits English sentences at punctuation, unless an abbreviation, an initial or the next word says otherwise.

    >>> text = "Dr. Okoro drove 50 m.p.h. and was fined. We stayed in the U.S. It rained."
    >>> [span.of(text) for span in Rules().split(text)]
    ['Dr. Okoro drove 50 m.p.h. and was fined.', 'We stayed in the U.S.', 'It rained.']
    """

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return list(cut(text, sentence_ends(text)))

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]


def sentence_ends(text: str) -> Iterator[int]:
    """Yield the position in `text` at which each sentence but the last ends."""
    start = 0
    for candidate in _CANDIDATE.finditer(text):
        if _ends_sentence(text, start, candidate):
            start = candidate.end()
            yield start


def _ends_sentence(text: str, start: int, candidate: re.Match[str]) -> bool:
    """Whether the punctuation `candidate` ends the sentence that began at `start`."""
    mark, closers, following = candidate.group("mark", "closers", "next")
    if not following or following in ",;:)" or (closers and following.islower()):  # "Stop!" she said
        return False
    if mark == ".":
        stop = candidate.start()
        word = _LAST_WORD.search(text, max(start, stop - _LONGEST_ABBREVIATION), stop)
        return word is None or _is_full_stop(word[0], following, first=word.start() <= start + 1)
    if "?" in mark or "!" in mark:
        return True
    return following[0].isupper() and following != "I"  # an ellipsis is more often a pause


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
