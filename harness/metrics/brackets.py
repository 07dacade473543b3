"""Labelled brackets, counted as evalb counts them under Collins's parameters.

Two things differ, so that no sentence is ever dropped: punctuation is found by the gold tags in both trees,
and a root called `ROOT`, or nothing, is ignored like one called `TOP`.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from harness.protocol import Tree

EMPTY = "-NONE-"
_PUNCTUATION = frozenset({",", ":", "``", "''", "."})
_ROOTS = frozenset({"TOP", "ROOT", ""})
_SAME_LABEL = {"PRT": "ADVP"}
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=].*")


class Bracket(NamedTuple):
    """A phrase's label, and the span of scored words that it covers."""

    label: str
    start: int
    end: int

    def crosses(self, other: "Bracket") -> bool:
        """Whether this and `other` overlap, with neither inside the other."""
        return self.start < other.start < self.end < other.end or other.start < self.start < other.end < self.end


class Agreement(NamedTuple):
    """The counts of brackets and tags that come of comparing one predicted tree with gold."""

    matched: int
    gold: int
    predicted: int
    crossing: int
    words: int
    """Those that are not punctuation."""
    right_tags: int


def tagged_words(tree: Tree) -> list[tuple[str, str]]:
    """The words that were written or spoken, with their tags: traces are left out."""
    return [(word, node.label) for node in tree.nodes() if (word := node.word) and node.label != EMPTY]


def scored_words(gold: Tree) -> list[bool]:
    """For each word of the tree `gold`, whether it counts. Punctuation does not."""
    return [tag not in _PUNCTUATION for _, tag in tagged_words(gold)]


def bracket_of(phrase: Tree, start: int, end: int) -> Bracket | None:
    """The bracket of `phrase` over the scored words from `start` to `end`; None for a root or an empty phrase."""
    label = category(phrase.label)
    return Bracket(_SAME_LABEL.get(label, label), start, end) if label not in _ROOTS and start < end else None


def brackets(tree: Tree, scored: Sequence[bool]) -> Counter[Bracket]:
    """The phrases of a tree, as a multiset. Positions count only the words that are scored."""
    positions = list(accumulate(scored, initial=0))
    found: Counter[Bracket] = Counter()

    def visit(node: Tree, start: int) -> int:
        if node.word is not None:
            return start + (node.label != EMPTY)
        end = start
        for child in node.subtrees:
            end = visit(child, end)
        if bracket := bracket_of(node, positions[start], positions[end]):
            found[bracket] += 1
        return end

    visit(tree, 0)
    return found


def compare_trees(gold: Tree, predicted: Tree | None) -> Agreement:
    """Count the brackets and tags of `predicted` against `gold`, over the same words. None misses them all."""
    scored = scored_words(gold)
    wanted = brackets(gold, scored)
    if predicted is None:
        return Agreement(0, wanted.total(), 0, 0, sum(scored), 0)
    found = brackets(predicted, scored)
    return Agreement(
        matched=(wanted & found).total(),
        gold=wanted.total(),
        predicted=found.total(),
        crossing=sum(times for bracket, times in found.items() if any(map(bracket.crosses, wanted))),
        words=sum(scored),
        right_tags=sum(scored) - wrong_tags(gold, predicted),
    )


def unlabelled_matches(gold: Tree, predicted: Tree) -> int:
    """How many brackets of `predicted` have the span of one in `gold`, whatever their labels."""
    scored = scored_words(gold)
    wanted, found = (
        Counter(bracket[1:] for bracket in brackets(tree, scored).elements()) for tree in (gold, predicted)
    )
    return (wanted & found).total()


def wrong_tags(gold: Tree, predicted: Tree) -> int:
    """How many words, punctuation aside, have another tag in `predicted` than in `gold`."""
    pairs = zip(tagged_words(gold), tagged_words(predicted), strict=True)
    return sum(right not in _PUNCTUATION and category(right) != category(given) for (_, right), (_, given) in pairs)


def category(label: str) -> str:
    """`label` without its function tags and indices.

    >>> category("NP-SBJ-1"), category("NP=2"), category("-LRB-")
    ('NP', 'NP', '-LRB-')
    """
    return label if label.startswith("-") else _FUNCTION_TAGS.sub("", label)
