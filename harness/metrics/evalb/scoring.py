"""One pair of lines to one row of evalb's table.

Unlike `run`, each tree loses the words that its own tags say to delete, and a pair whose words then differ is
dropped from the totals.
"""

import logging
import re
from collections import defaultdict
from typing import NamedTuple

from harness.metrics.brackets import Bracket
from harness.metrics.evalb.parameters import Parameters
from harness.metrics.evalb.trees import MOST_QUOTES, FlatTree, read_tree, restore_quotes

log = logging.getLogger("nlpbench")

VALID, ERROR, SKIPPED = range(3)


class Row(NamedTuple):
    """One sentence's counts. `matched`, `gold` and `test` count brackets, and `problem` explains an error."""

    length: int
    status: int
    matched: int = 0
    gold: int = 0
    test: int = 0
    crossing: int = 0
    words: int = 0
    right_tags: int = 0
    problem: str = ""


def score_pair(gold_line: str, test_line: str, parameters: Parameters, number: int = 1) -> Row:
    """The counts of the tree on `test_line` against that on `gold_line`. A warning gives their line `number`."""
    length = 0
    try:
        gold = read_tree(gold_line, "gold", parameters)
        length = gold.length
        test = read_tree(test_line, "test", parameters)
    except ValueError as error:
        return Row(length, ERROR, problem=str(error))
    if max(len(gold.quotes), len(test.quotes)) > MOST_QUOTES:
        cause = "%d : More than %d quotes. The C program has no room for them, so its figures may differ from these"
        log.warning(cause, number, MOST_QUOTES)
    if not test.leaves:
        return Row(length, SKIPPED)
    if len(gold.leaves) != len(test.leaves):
        restore_quotes(gold, test)
    wanted, given = gold.leaves, test.leaves
    if len(wanted) != len(given):
        return Row(length, ERROR, problem=f"Length unmatch ({len(wanted)}|{len(given)})")
    for (_, word), (_, other) in zip(wanted, given, strict=True):
        if not parameters.words.same(word, other):
            return Row(length, ERROR, problem=f"Words unmatch ({word}|{other})")
    right, found = _brackets(gold, parameters), _brackets(test, parameters)
    crossing = sum(any(map(bracket.crosses, right)) for bracket in found)
    tags = sum(parameters.labels.same(one, other) for (one, _), (other, _) in zip(wanted, given, strict=True))
    return Row(length, VALID, _matches(right, found, parameters), len(right), len(found), crossing, len(wanted), tags)


def _brackets(tree: FlatTree, parameters: Parameters) -> list[Bracket]:
    trimmed = (Bracket(re.split("[-=]", label)[0], start, end) for label, start, end in tree.phrases)
    return [
        bracket
        for bracket in trimmed
        if bracket.start != bracket.end
        and not any(parameters.labels.same(bracket.label, each) for each in parameters.deleted)
    ]


def _matches(gold: list[Bracket], test: list[Bracket], parameters: Parameters) -> int:
    """How many `gold` brackets find a match. Each takes the first `test` bracket that fits and is not yet taken."""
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
