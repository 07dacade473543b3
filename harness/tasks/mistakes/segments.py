"""Mistakes in sentence splitting and tokenising, sorted into kinds by how the text around them looks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache

import regex

from harness.characters import MARK, SENTENCE_TERMINAL, WORD_CHARACTER, is_unspaced
from harness.protocol import Span
from harness.tasks.mistakes.marking import Atom, Mistake

_REACH = 80
_LETTER = rf"(?:\p{{L}}{MARK}*)"
_NON_WORD = rf"[^{WORD_CHARACTER[1:-1]}]"
_CLOSER = r"\p{Sentence_Break=Close}"
_DOMAIN = r"(com|org|net|edu|gov)\b"

# The first kind whose pattern is found is the one given. These see the text that was divided wrongly.
_TOKEN_KINDS = {
    "e-mail address": rf"{WORD_CHARACTER}@{WORD_CHARACTER}",
    "URL": rf"://|\bwww\.|{WORD_CHARACTER}\.{_DOMAIN}",
    "hashtag or mention": rf"^[#@]({_LETTER}|_)",
    "emoticon": r"^[:;=][-']?[()DPp/]+$|^<3$",
    "clitic": rf"(?i){_LETTER}['’](s|t|m|d|re|ve|ll)?{_NON_WORD}*$|^['’](s|m|d|re|ve|ll)$"
    rf"|^(can|gon|wan|got)(not|na|ta){_NON_WORD}*$",
    "abbreviation": rf"^({_LETTER}{{1,2}}\.)+{_LETTER}{{1,2}}{_NON_WORD}*$",
    "number": r"\d",
    "hyphen": rf"{WORD_CHARACTER}-{WORD_CHARACTER}",
    "punctuation": rf"(?!\s){_NON_WORD}",
}

# These see the words on either side of a sentence boundary, which is written as a line break.
_BOUNDARY_KINDS = {
    "e-mail address": r"\S@\S*\n\S|\S\n\S+@",
    "URL": rf"(://|\bwww\.)\S*\n\S|{WORD_CHARACTER}\.\n{_DOMAIN}",
    "no final punctuation": rf"[^{SENTENCE_TERMINAL}…{_CLOSER}]{_CLOSER}*\n",
    "number": r"\d\.\n\d|^\d{1,2}\.\n",
    "ellipsis": rf"(\.\.|…){_NON_WORD}*\n",
    "abbreviation": rf"(^{_NON_WORD}*(\p{{Lu}}\p{{Ll}}{{0,3}}|{_LETTER})|\.{_LETTER}{{1,2}}|\b(etc|vs|approx))\.\n",
    "quote or bracket": rf"{_CLOSER}\n",
    "no space after": r"\n\S",
    "lower-case start": r"\n\s+\p{Ll}",
}
_SHORT_WORD_AND_STOP = rf"^{_NON_WORD}*{_LETTER}{{1,6}}\.\n\s"

_compiled = cache(regex.compile)


def token_mistakes(text: str, gold: Sequence[Span], predicted: Sequence[Span]) -> list[Mistake]:
    """A mistake for each stretch of `text` that the `gold` and the `predicted` tokens divide differently.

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
    if is_one_word and _compiled(rf"{_LETTER}+\.").fullmatch(piece):
        return "abbreviation"
    return _kind(piece, _TOKEN_KINDS)


def sentence_mistakes(text: str, gold: Sequence[Span], predicted: Sequence[Span]) -> list[Mistake]:
    """A mistake for each boundary in `text` that only one of the `gold` and the `predicted` sentences has."""
    wanted, found = ({span.end for span in spans if span.end <= len(text)} for spans in (gold, predicted))
    mistakes = []
    for end in sorted(wanted ^ found):
        before = "".join(text[max(0, end - _REACH) : end].split()[-1:])
        around = f"{before}\n{text[end : end + _REACH]}"
        # A short word whose full stop does not end the sentence can only be an abbreviation.
        is_abbreviation = end not in wanted and _compiled(_SHORT_WORD_AND_STOP).match(around)
        kind = "abbreviation" if is_abbreviation else _kind(around, _BOUNDARY_KINDS)
        if kind == "no space after" and is_unspaced(before[-1:]):  # where no space is expected
            kind = "other"
        mistakes.append(Mistake(f"{kind} ({'missed' if end in wanted else 'extra'} boundary)", end, end))
    if not mistakes:
        return [Mistake("text left out", span.start, span.start) for span in sorted(set(gold) - set(predicted))]
    return mistakes


def _kind(text: str, kinds: Mapping[str, str]) -> str:
    return next((kind for kind, pattern in kinds.items() if _compiled(pattern).search(text)), "other")


def token_atoms(text: str, spans: Sequence[Span]) -> list[Atom]:
    """An atom for each of the tokens `spans` of `text`."""
    return [Atom(span.of(text), span, *span) for span in spans]


def sentence_atoms(text: str, spans: Sequence[Span]) -> Iterator[Atom]:
    """For each of the sentences `spans` of `text`, its words and then a bar."""
    for start, end in spans:
        yield from (Atom(word[0], None, *word.span()) for word in re.compile(r"\S+").finditer(text, start, end))
        yield Atom("‖", end, end, end)
