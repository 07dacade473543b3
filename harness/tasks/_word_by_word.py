"""What the tasks share that give each word of a sentence one answer."""

import re
from collections.abc import Sequence
from typing import Any

from harness.errors import BadOutput, brief
from harness.protocol import Span
from harness.tasks.capabilities.applying import Piece
from harness.tasks.mistakes.marking import Atom
from harness.tasks.task import as_list

_WORD = re.compile(r"(?:[^\W\d]\.){2,}|[#@]?\w(?:\S*\w)?[\u0300-\u036f]*|[^\w\s]+")


def word_spans(text: str) -> list[Span]:
    """For `apply`: what stands between spaces, with the punctuation at its edges apart.

    >>> words_of("(Ur so coool, U.S.A.!)")
    ('(', 'Ur', 'so', 'coool', ',', 'U.S.A.', '!)')
    """
    return [Span(*word.span()) for word in _WORD.finditer(text)]


def words_of(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(text))


def one_string_each(words: Sequence[str], output: object) -> list[str]:
    strings = as_list(output, "strings")
    if not all(isinstance(each, str) for each in strings):
        raise BadOutput(f"expected a list of strings, found {brief(strings)}")
    if len(strings) != len(words):
        raise BadOutput(f"expected {len(words)} strings, one for each word, found {len(strings)}")
    return list(map(str, strings))


def split_answers(line: str) -> list[str]:
    """Tabs let an answer be empty, or hold a space."""
    return line.split("\t") if "\t" in line else line.split()


def placed(text: str, answers: Sequence[str]) -> list[Piece]:
    return [Piece(answer, *span) for answer, span in zip(answers, word_spans(text), strict=True)]


def offsets(words: Sequence[str]) -> list[Span]:
    """Where the words are when spaces join them."""
    spans, start = [], 0
    for word in words:
        spans.append(Span(start, start + len(word)))
        start += len(word) + 1
    return spans


def word_atoms(words: Sequence[str], shown: Sequence[str], keys: Sequence[Any]) -> list[Atom]:
    """A word whose key is None is not scored, and so is never marked."""
    return [
        Atom(text, None if key is None else (span, key), *span)
        for text, key, span in zip(shown, keys, offsets(words), strict=True)
    ]


def changes(words: Sequence[str], answers: Sequence[str]) -> list[str]:
    pairs = zip(words, answers, strict=True)
    return [word if word.lower() == answer.lower() else f"{word}→{answer}" for word, answer in pairs]
