"""Tokenising English by rules, in the convention of Universal Dependencies.

Text is cut at white space. A stretch of plain letters is a word as it stands, which settles most of the text.
In any other stretch, the first rule that matches gives the next token. Every repetition that can fail after
a long scan is bounded, so time is linear in the input.
"""

import re
from collections.abc import Iterable, Sequence

from harness.protocol import Span
from impls.reference._abbreviations import BEFORE_NUMBER, LEADING, TRAILING

__all__ = ["Rules"]

# Two words written as one, with a bar where they part. Forms that are also words (well, were, its) are absent.
_FUSED = {
    form.replace("|", ""): form.index("|")
    for form in """
    can|not gon|na wan|na got|ta lem|me gim|me out|ta kind|a sort|a a|lot
    ai|nt are|nt ca|nt could|nt did|nt does|nt do|nt had|nt has|nt have|nt is|nt should|nt was|nt were|nt
    wo|nt would|nt i|m i|ve you|re you|ve you|ll they|re they|ve we|ve that|s what|s there|s he|s she|s
    """.split()
}

# Hyphens part words, except after a prefix that is not a word itself.
_PREFIXES = """
    anti bi co counter de e ex hyper inter intra mid mis multi neo non post pre pro pseudo quasi re semi socio
    sub tri ultra un vice
"""
_DOMAINS_AND_FILE_TYPES = """
    com org net edu gov mil info biz io co uk de ca au
    csv doc docx exe gif htm html jpeg jpg mp3 pdf png ppt pptx txt xls xlsx zip
"""


def _any(words: Iterable[str]) -> str:
    """A pattern for any of these words, whatever their case."""
    return f"(?i:{'|'.join(map(re.escape, sorted(words)))})"


_LETTER = r"(?:[^\W\d_]|[\u0300-\u036f\u00ad])"  # with combining accents and the soft hyphen
_APOSTROPHE = "['’´`]"
_CLITIC = rf"(?i:n{_APOSTROPHE}t|{_APOSTROPHE}(?:s|m|d|re|ve|ll))(?!\w)"
_WORD = rf"{_LETTER}(?:(?!{_CLITIC})(?:{_LETTER}|\d|_(?=[^\W_])|{_APOSTROPHE}(?={_LETTER})))*+"
_LABEL = r"\w[\w&-]{0,62}+"
_STOP = r"\.(?!\.\.)"  # not the start of an ellipsis
_PICTURE = r"[\u2600-\u27bf\u2b00-\u2bff\U0001f300-\U0001faff][\ufe0f\U0001f3fb-\U0001f3ff]*+"

_RULES = {
    "word before punctuation": r"[A-Za-z]++(?=[,;!?)\"]*$)",
    "URL": r"""(?i:(?:https?|ftp|file)://|www\.|mailto:)[^<>"“”\s]*[\w/=#]""",
    "e-mail address": r"\w[\w.+'-]{0,63}+@\w[\w-]*+(?:\.\w[\w-]*+)*+",
    "host or file name": rf"(?:{_LABEL}\.){{1,5}}{_any(_DOMAINS_AND_FILE_TYPES.split())}\b(?:/[\w/.?=&%~-]*[\w/])?",
    "dotted name": r"[a-z]{2,20}+(?:\.[a-z]{2,20}+){2,}+",
    "hashtag or mention": rf"(?<!\w)[#@]{_LETTER}\w*+",
    "emoticon": r"(?<!\d)[:;=][-'^]?(?:[()]++|[DPpO/|\]](?![\w/]))|<3(?!\d)|\^_*+\^|-_-",
    "emoji": rf"{_PICTURE}(?:\u200d{_PICTURE})*+|[\U0001f1e6-\U0001f1ff]{{2}}",
    "dotted abbreviation": rf"[A-Za-z](?:\.[A-Za-z]){{1,7}}(?!\w)(?:{_STOP})?",
    "listed abbreviation": rf"(?=[A-Za-z]{{1,6}}\.){_any(LEADING | TRAILING)}{_STOP}",
    "initial": rf"(?<![\w&/])[A-HJ-Z]{_STOP}",
    "slashed abbreviation": r"(?i:w/o|b/c|c/o|n/a|a/c)(?!\w)|(?i:w/)",
    "clitic": _CLITIC,
    "date": r"\d{1,4}(?:/\d{1,2}/|-(?:\d{1,2}|[A-Za-z]{3})-)\d{2,4}(?!\d)",
    "phone number or postcode": r"(?:(?:\d-)?\d{3}[-/])?\d{3}-\d{4}(?!\d)|\d{5}-\d{4}(?!\d)|\d-\d{4,5}(?!\d)",
    "ordinal or decade": rf"{_APOSTROPHE}\d\d(?:s|\b)(?!{_APOSTROPHE})|\d++(?i:st|nd|rd|th|{_APOSTROPHE}?s)\b",
    "number, time or fraction": r"\d/\d{1,2}(?!\d)|\d++(?:[.:]\d++|,\d{3}(?!\d))*+|(?<![\w.])\.\d++",
    "price sign": r"(?:US|AU?|CA?|HK|NZ)?\$++",
    "name with an ampersand": r"[A-Za-z]{1,2}&[A-Za-z]{1,2}\b",
    "word": rf"(?:{_any(_PREFIXES.split())}-(?={_LETTER}))?{_WORD}",
    "run of punctuation": r"[.?!]++|[-=]{2,}+>*+|(?P<repeated>[-*_~+#<>/'`,^])(?P=repeated)*+",
    "any other character": r"\S",
}
_TOKEN = re.compile("|".join(f"(?:{pattern})" for pattern in _RULES.values()))
_STRETCH = re.compile(r"\S+")
_NUMBERED = re.compile(r"\.\s*+\d")
_SENTENCE_END = re.compile(r"""["'”’)\]]*+\s*+\Z""")


class Rules:
    """
    >>> text = "Dr. Li can't e-mail ada@example.org ($4.50, well-spent) :-)"
    >>> " ".join(span.of(text) for span in Rules().split(text))
    "Dr. Li ca n't e-mail ada@example.org ( $ 4.50 , well - spent ) :-)"
    """

    def split(self, sentence: str) -> list[Span]:
        spans: list[Span] = []
        for stretch in _STRETCH.finditer(sentence):
            if stretch[0].isalpha() and stretch[0].lower() not in _FUSED:
                spans.append(Span(*stretch.span()))
            else:
                spans += _split_stretch(sentence, *stretch.span())
        return spans

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        return [self.split(sentence) for sentence in sentences]


def _split_stretch(sentence: str, start: int, limit: int) -> list[Span]:
    """Apply the rules, and then the three that need to look past the stretch or into a table."""
    spans = []
    while match := _TOKEN.match(sentence, start, limit):
        end, token = match.end(), match[0].lower()
        if token in _FUSED:
            spans.append(Span(start, start + _FUSED[token]))
            start += _FUSED[token]
        elif token in BEFORE_NUMBER and _NUMBERED.match(sentence, end):
            end += 1
        elif token[-1] == "." and token[0].isalpha() and _SENTENCE_END.match(sentence, end):
            end -= 1  # the sentence needs the full stop more than the abbreviation does
        spans.append(Span(start, end))
        start = end
    return spans
