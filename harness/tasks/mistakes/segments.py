"""Mistakes in sentence splitting and tokenising, sorted into kinds by how the text around them looks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from harness.protocol import Span
from harness.tasks.mistakes.marking import Atom, Mistake

_REACH = 80
_URL = r"://|\bwww\.|\w\.(com|org|net|edu|gov)\b"
_EMAIL = r"\w@\w"

# The first kind whose pattern is found is the one given. These see the text that was divided wrongly.
_TOKEN_KINDS = {
    "e-mail address": _EMAIL,
    "URL": _URL,
    "hashtag or mention": r"^[#@][^\W\d]",
    "emoticon": r"^[:;=][-']?[()DPp/]+$|^<3$",
    "clitic": r"(?i)[^\W\d]['’](s|t|m|d|re|ve|ll)?\W*$|^['’](s|m|d|re|ve|ll)$|^(can|gon|wan|got)(not|na|ta)\W*$",
    "abbreviation": r"^([^\W\d]{1,2}\.)+[^\W\d]{1,2}\W*$",
    "number": r"\d",
    "hyphen": r"\w-\w",
    "punctuation": r"[^\w\s]",
}

# These see the words on either side of a sentence boundary, which is written as a line break.
_BOUNDARY_KINDS = {
    "e-mail address": r"\S@\S*\n\S|\S\n\S+@",
    "URL": r"(://|\bwww\.)\S*\n\S|\w\.\n(com|org|net|edu|gov)\b",
    "no final punctuation": r"""[^.?!…"'”’)\]]["'”’)\]]*\n""",
    "number": r"\d\.\n\d|^\d{1,2}\.\n",
    "ellipsis": r"(\.\.|…)\W*\n",
    "abbreviation": r"(^\W*[A-Z][a-z]{0,3}|\.[^\W\d]{1,2}|^\W*[^\W\d]|\b(etc|vs|approx))\.\n",
    "quote or bracket": r"""["'”’)\]]\n""",
    "no space after": r"\n\S",
    "lower-case start": r"\n\s+[a-z]",
}


def token_mistakes(text: str, gold: Sequence[Span], predicted: Sequence[Span]) -> list[Mistake]:
    """One for each stretch over which the two disagree.

    >>> token_mistakes("I don't", [Span(0, 1), Span(2, 4), Span(4, 7)], [Span(0, 1), Span(2, 7)])
    [Mistake(kind='clitic', start=2, end=7)]
    """
    if gold == predicted:
        return []
    stretches: list[Span] = []
    for span in sorted((words := set(gold)) ^ set(predicted)):
        if stretches and span.start < stretches[-1].end:
            stretches[-1] = Span(stretches[-1].start, max(span.end, stretches[-1].end))
        else:
            stretches.append(span)
    return [Mistake(_token_kind(each.of(text)[: 2 * _REACH], each in words), *each) for each in stretches]


@lru_cache(1 << 16)
def _token_kind(piece: str, is_one_word: bool) -> str:
    if is_one_word and re.fullmatch(r"[^\W\d]+\.", piece):
        return "abbreviation"
    return _kind(piece, _TOKEN_KINDS)


def sentence_mistakes(text: str, gold: Sequence[Span], predicted: Sequence[Span]) -> list[Mistake]:
    """One for each boundary that only one of the two has."""
    wanted, found = ({span.end for span in spans if span.end <= len(text)} for spans in (gold, predicted))
    mistakes = []
    for end in sorted(wanted ^ found):
        before = "".join(text[max(0, end - _REACH) : end].split()[-1:])
        around = f"{before}\n{text[end : end + _REACH]}"
        # A short word whose full stop does not end the sentence can only be an abbreviation.
        is_abbreviation = end not in wanted and re.match(r"\W*[^\W\d]{1,6}\.\n\s", around)
        kind = "abbreviation" if is_abbreviation else _kind(around, _BOUNDARY_KINDS)
        mistakes.append(Mistake(f"{kind} ({'missed' if end in wanted else 'extra'} boundary)", end, end))
    if not mistakes:
        return [Mistake("text left out", span.start, span.start) for span in sorted(set(gold) - set(predicted))]
    return mistakes


def _kind(text: str, kinds: Mapping[str, str]) -> str:
    return next((kind for kind, pattern in kinds.items() if re.search(pattern, text)), "other")


def token_atoms(text: str, spans: Sequence[Span]) -> list[Atom]:
    return [Atom(span.of(text), span, *span) for span in spans]


def sentence_atoms(text: str, spans: Sequence[Span]) -> Iterator[Atom]:
    """Each sentence's words, and then a bar."""
    for start, end in spans:
        yield from (Atom(word[0], None, *word.span()) for word in re.compile(r"\S+").finditer(text, start, end))
        yield Atom("‖", end, end, end)
