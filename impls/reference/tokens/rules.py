"""Tokenising English by rules, in the convention of Universal Dependencies.

At each place the first rule that matches gives the next token, and the last rule takes any character, so nothing
is dropped. A repetition that can fail after a long scan is bounded, which keeps time linear in the input. The
rules see the text's `stand_ins`, in which a vowel sign is a letter.

`split` runs the rules with `re`. `predict` runs the same rules with a compiled matcher, so they keep to the syntax that
`_matcher_program.py` accepts.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING

from harness.protocol import Span
from impls.reference._english.abbreviations import BEFORE_NUMBER, DEGREE, LEADING, TRAILING
from impls.reference._english.contractions import FUSED, clitic_pattern
from impls.reference._english.multiwords import HYPHENATED_PREFIXES
from impls.reference._stand_ins import CAPITAL
from impls.reference.tokens.patterns import ANY_CHARACTER, Matches, first_that_matches

if TYPE_CHECKING:
    from impls.reference.tokens._matcher import Matcher

__all__ = ["Rules"]

_WORTH_A_KERNEL = 150  # characters; with fewer, `re` is done before the kernel's arrays are ready

_DOMAINS_AND_FILE_TYPES = """
    com org net edu gov mil info biz io co uk de ca au
    csv doc docx exe gif htm html jpeg jpg mp3 pdf png ppt pptx txt xls xlsx zip
""".split()


def _one_of(patterns: Iterable[str]) -> str:
    """A pattern for any of `patterns`, in either case. Grouping by first letter lets a match skip most at once."""
    groups = (
        f"[{first}{first.upper()}](?i:{'|'.join(pattern[1:] for pattern in group)})"
        for first, group in groupby(sorted(patterns), key=lambda pattern: pattern[0])
    )
    return f"(?:{'|'.join(groups)})"


def _words(words: Iterable[str]) -> str:
    """A pattern for any of `words`, taken literally, in either case."""
    return _one_of(map(re.escape, words))


_LETTER = r"(?:[^\W\d_]|\u00ad)"  # with the soft hyphen
_APOSTROPHE = "['’´`]"
_CLITIC = clitic_pattern(_APOSTROPHE)
_WORD = rf"{_LETTER}(?:(?!{_CLITIC})(?:{_LETTER}|\d|_(?=[^\W_])|{_APOSTROPHE}(?={_LETTER})))*+"
_THOUSANDS = r"(?:,\d\d){0,8},\d{3}(?!\d)(?:,\d\d(?!\d))*+"  # in India, the other groups have two digits
_PATH = r"/[\w/.?=&%~-]*[\w/]"

# An abbreviation keeps its full stop, unless that starts an ellipsis or is the one that ends the sentence.
_STOP = r"""\.(?!\.\.|["'”’)\]]*+\s*+\Z)"""

_RULES = {
    "first half of a fused word": _one_of(form.replace("|", "(?=") + r"(?![\w@]|\.\w))" for form in FUSED),
    # These two settle nine tokens in ten, so that the rest are seldom tried.
    "plain word": r"""[A-Za-z]++(?=[\s,;!?)"]|\.?\Z)""",
    "plain punctuation": r"""[()"]|,(?!,)|[.?!]\Z""",
    "URL": r"""(?i:(?:https?|ftp|file)://|www\.|mailto:)[^<>"“”\s]*[\w/=#]""",
    "e-mail address": r"\w[\w.+'-]{0,63}+@\w[\w-]*+(?:\.\w[\w-]*+)*+",
    "host or file name": rf"(?:\w[\w&-]{{0,62}}+\.){{1,5}}{_words(_DOMAINS_AND_FILE_TYPES)}\b(?:{_PATH})?",
    "dotted name": r"[a-z]{2,20}+(?:\.[a-z]{2,20}+){2,}+",
    "hashtag or mention": rf"[#@](?<!\w.){_LETTER}\w*+",
    "emoticon": r"[:;=](?<!\d.)[-'^]?(?:[()]++|[DPpO/|\]](?![\w/]))|<3(?!\d)|\^_*+\^|-_-",
    "degree": rf"{DEGREE}(?!\w|\.\w)(?:{_STOP})?",
    "listed abbreviation": _words(LEADING | TRAILING) + _STOP,
    "abbreviation before a number": rf"{_words(BEFORE_NUMBER)}\.(?=\s*+\d)",
    "dotted abbreviation": rf"[A-Za-z](?:\.[A-Za-z]){{1,7}}(?!\w)(?:{_STOP})?",
    "initial": rf"[A-HJ-Z{CAPITAL}](?<![\w&/].){_STOP}",
    "slashed abbreviation": rf"{_words(['w/o', 'b/c', 'c/o', 'n/a', 'a/c'])}(?!\w)|[wW]/",
    "clitic": _CLITIC,
    "date": r"\d{1,4}(?:/\d{1,2}/|-(?:\d{1,2}|[A-Za-z]{3})-)\d{2,4}(?!\d)",
    "phone number or postcode": r"(?:(?:(?:\d-)?\d{3}[-/])?\d{3}-\d{4}|\d{5}-\d{4}|\d-\d{4,5})(?!\d)",
    "ordinal or decade": rf"{_APOSTROPHE}\d\d(?:s|\b)(?!{_APOSTROPHE})|\d++(?i:st|nd|rd|th|{_APOSTROPHE}?s)\b",
    "number, time or fraction": rf"\d/\d{{1,2}}(?!\d)|\d++(?:[.:]\d++|{_THOUSANDS})*+|(?<![\w.])\.\d++",
    "currency": r"(?:US|AU?|CA?|HK|NZ)?\$++",
    "name with an ampersand": r"[A-Za-z]{1,2}&[A-Za-z]{1,2}\b",
    "word": rf"(?:{_words(HYPHENATED_PREFIXES)}-(?={_LETTER}))?{_WORD}",
    "run of punctuation": r"[.?!]++|[-=]{2,}+>*+|" + "|".join(rf"\{mark}++" for mark in "-*_~+#<>/'`,^"),
    "emoji, or any other character": ANY_CHARACTER,
}


class Rules(Matches):
    """An English tokeniser that parts clitics and most hyphens, and keeps URLs, numbers and abbreviations whole.

    >>> text = "Dr. Li can't e-mail ada@example.org ($4.50, well-spent) :-)"
    >>> " ".join(span.of(text) for span in Rules().split(text))
    "Dr. Li ca n't e-mail ada@example.org ( $ 4.50 , well - spent ) :-)"
    """

    _pattern = first_that_matches(_RULES.values())

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the tokens of each sentence. It is quicker than `split` on each, once Numba is loaded."""
        matcher = compiled_rules()  # on the first call, however small, so that no later one waits for it
        return super().predict(sentences) if sum(map(len, sentences)) < _WORTH_A_KERNEL else matcher.predict(sentences)


@cache
def compiled_rules() -> "Matcher":
    """The rules as a compiled matcher. Numba is loaded only now, so that a user of `split` need not wait for it."""
    from impls.reference.tokens._matcher import Matcher

    return Matcher(Rules._pattern.pattern)
