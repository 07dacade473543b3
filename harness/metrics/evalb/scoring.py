"""One pair of lines to one row of evalb's table.

Unlike `run`, each tree loses the words that its own tags say to delete, and a pair whose words then differ is
dropped from the totals. Lines are read without building trees, so there is no limit on their depth.
"""

import re
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from harness.metrics.brackets import Bracket
from harness.metrics.evalb.parameters import Parameters

VALID, ERROR, SKIPPED = range(3)

_ITEM = re.compile(r"\(([^()\s]*)(?:\s+([^()\s]*)\s*\))?|(\))|([^()\s]+)", re.ASCII)
_QUOTES = ("'", '"', "/")


class Row(NamedTuple):
    length: int
    status: int
    matched: int = 0
    gold: int = 0
    test: int = 0
    crossing: int = 0
    words: int = 0
    right_tags: int = 0
    problem: str = ""


class _Line(NamedTuple):
    leaves: list[tuple[str, str]]
    phrases: list[Bracket]
    """Over all the leaves, before any is deleted."""


def score_pair(gold_line: str, test_line: str, parameters: Parameters) -> Row:
    length = 0
    try:
        gold = _read(gold_line, "gold")
        length = sum(tag not in parameters.deleted_for_length for tag, _ in gold.leaves)
        test = _read(test_line, "test")
    except ValueError as error:
        return Row(length, ERROR, problem=str(error))
    keep = [[tag not in parameters.deleted for tag, _ in line.leaves] for line in (gold, test)]
    if not any(keep[1]):
        return Row(length, SKIPPED)
    if sum(keep[0]) != sum(keep[1]):
        _restore_quotes(gold, test, keep, parameters)
    wanted, given = (
        [leaf for leaf, kept in zip(line.leaves, flags, strict=True) if kept]
        for line, flags in zip((gold, test), keep, strict=True)
    )
    if len(wanted) != len(given):
        return Row(length, ERROR, problem=f"Length unmatch ({len(wanted)}|{len(given)})")
    for (_, word), (_, other) in zip(wanted, given, strict=True):
        if not parameters.words.same(word, other):
            return Row(length, ERROR, problem=f"Words unmatch ({word}|{other})")
    right, found = _brackets(gold, keep[0], parameters), _brackets(test, keep[1], parameters)
    crossing = sum(any(map(bracket.crosses, right)) for bracket in found)
    tags = sum(parameters.labels.same(one, other) for (one, _), (other, _) in zip(wanted, given, strict=True))
    return Row(length, VALID, _matches(right, found, parameters), len(right), len(found), crossing, len(wanted), tags)


def _read(text: str, side: str) -> _Line:
    leaves: list[tuple[str, str]] = []
    phrases: list[Bracket] = []
    unclosed: list[int] = []
    for item in _ITEM.finditer(text):
        label, word, closing, stray = item.groups()
        if word is not None:
            leaves.append((label, word))
        elif label is not None:
            unclosed.append(len(phrases))
            phrases.append(Bracket(label, len(leaves), len(leaves)))
        elif closing and unclosed:
            index = unclosed.pop()
            phrases[index] = phrases[index]._replace(end=len(leaves))
        else:
            raise ValueError(f"The {side} tree has {f'the word {stray} with no tag' if stray else 'a ) too many'}")
    if unclosed:
        raise ValueError(f"The {side} tree is not closed. evalb needs each tree on one line")
    return _Line(leaves, phrases)


def _restore_quotes(gold: _Line, test: _Line, keep: list[list[bool]], parameters: Parameters) -> None:
    """Where one tree deleted a quotation mark that the other took for a word, both keep it."""
    quotes = [
        [at for at, (tag, word) in enumerate(line.leaves) if tag in parameters.quote_tags and word in _QUOTES]
        for line in (gold, test)
    ]
    for in_test in quotes[1]:
        for in_gold in quotes[0]:
            if sum(keep[0][:in_gold]) == sum(keep[1][:in_test]) and keep[0][in_gold] != keep[1][in_test]:
                keep[0][in_gold] = keep[1][in_test] = True


def _brackets(line: _Line, keep: list[bool], parameters: Parameters) -> list[Bracket]:
    position = list(accumulate(keep, initial=0))
    trimmed = (
        Bracket(re.split("[-=]", label)[0], position[start], position[end]) for label, start, end in line.phrases
    )
    return [
        bracket
        for bracket in trimmed
        if bracket.start < bracket.end
        and not any(parameters.labels.same(bracket.label, each) for each in parameters.deleted)
    ]


def _matches(gold: list[Bracket], test: list[Bracket], parameters: Parameters) -> int:
    """Each gold bracket takes the first free one that fits."""
    free: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    for label, start, end in test:
        free[start, end].append(label)
    for label, start, end in gold:
        fitting = (
            other for other in free[start, end] if not parameters.labelled or parameters.labels.same(label, other)
        )
        if (taken := next(fitting, None)) is not None:
            free[start, end].remove(taken)
    return len(test) - sum(map(len, free.values()))
