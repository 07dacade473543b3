"""What the tasks share that give each word of a sentence one answer."""

from collections.abc import Sequence
from typing import Any

import regex

from harness.characters import MARK, WORD_START, fold, lower
from harness.errors import BadOutput, brief
from harness.protocol import Span
from harness.tasks.capabilities.applying import Piece
from harness.tasks.mistakes.marking import Atom
from harness.tasks.task import as_list

_WORD = regex.compile(
    rf"(?:\p{{L}}{MARK}*\.){{2,}}+(?!{WORD_START})"  # an abbreviation with its full stops
    rf"|[#@]?{WORD_START}(?:\S*{WORD_START})?{MARK}*(?:-(?=\s))?"  # a word, or one that was broken off
    rf"|(?:(?!{WORD_START})\S)+"
)


def word_spans(text: str) -> list[Span]:
    """The words of `text`, for `apply`: what stands between spaces, with the punctuation at its edges apart.

    >>> words_of("(Ur so coool, U.S.A.!) किताबें।")
    ('(', 'Ur', 'so', 'coool', ',', 'U.S.A.', '!)', 'किताबें', '।')
    """
    return [Span(*word.span()) for word in _WORD.finditer(text)]


def words_of(text: str) -> tuple[str, ...]:
    """The words of `text` that `word_spans` finds."""
    return tuple(_WORD.findall(text))


def caseless(word: str) -> str:
    """A key for `word` that ignores case and how accents are encoded. Unlike `fold`, it keeps *ß* apart from *ss*.

    To write one for the other is a misspelling, which a metric must see.

    >>> caseless("İzmir") == caseless("izmir"), caseless("Straße") == caseless("Strasse")
    (True, False)
    """
    return fold(word) if word.isascii() else "ß".join(map(fold, lower(word).split("ß")))


def one_string_each(words: Sequence[str], output: object) -> list[str]:
    """`output` as a string for each of `words`. Raises `BadOutput` if it is anything else."""
    strings = as_list(output, "strings")
    if not all(isinstance(each, str) for each in strings):
        raise BadOutput(f"expected a list of strings, found {brief(strings)}")
    if len(strings) != len(words):
        raise BadOutput(f"expected {len(words)} strings, one for each word, found {len(strings)}")
    return list(map(str, strings))


def split_answers(line: str) -> list[str]:
    """The answers on `line`, between tabs or else spaces. Tabs let an answer be empty, or hold a space."""
    return line.split("\t") if "\t" in line else line.split()


def placed(text: str, answers: Sequence[str]) -> list[Piece]:
    """Each of `answers`, at the place of its word in `text`."""
    return [Piece(answer, *span) for answer, span in zip(answers, word_spans(text), strict=True)]


def offsets(words: Sequence[str]) -> list[Span]:
    """Where `words` are when single spaces join them."""
    spans, start = [], 0
    for word in words:
        spans.append(Span(start, start + len(word)))
        start += len(word) + 1
    return spans


def word_atoms(words: Sequence[str], shown: Sequence[str], keys: Sequence[Any]) -> list[Atom]:
    """An atom for each of `words`, with its text from `shown` and what it is compared by from `keys`.

    A word whose key is None is not scored, and so is never marked.
    """
    return [
        Atom(text, None if key is None else (span, key), *span)
        for text, key, span in zip(shown, keys, offsets(words), strict=True)
    ]


def changes(words: Sequence[str], answers: Sequence[str]) -> list[str]:
    """Each of `words`, with an arrow to its one of `answers` if that differs by more than case."""
    pairs = zip(words, answers, strict=True)
    return [word if caseless(word) == caseless(answer) else f"{word}→{answer}" for word, answer in pairs]
