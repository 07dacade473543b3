"""Mistakes in a parse tree: the brackets and tags that the scorer counts against it."""

from collections.abc import Sequence
from itertools import accumulate

from harness.metrics.brackets import EMPTY, bracket_of, brackets, category, scored_words, wrong_tags
from harness.mistakes.marking import Atom, Mistake
from harness.protocol import Tree


def tree_mistakes(gold: Tree, predicted: Tree) -> list[Mistake]:
    scored = scored_words(gold)
    wanted, found = brackets(gold, scored), brackets(predicted, scored)
    return [
        *(Mistake(f"missed {bracket.label}") for bracket in (wanted - found).elements()),
        *(Mistake(f"extra {bracket.label}") for bracket in (found - wanted).elements()),
        *[Mistake("wrong tag")] * wrong_tags(gold, predicted),
    ]


def tree_atoms(tree: Tree, scored: Sequence[bool]) -> list[Atom]:
    """The tree as the scorer sees it, without traces, function tags or a wrapper."""
    positions = list(accumulate(scored, initial=0))

    def visit(node: Tree, start: int) -> tuple[list[Atom], int]:
        label = category(node.label)
        if node.word is not None:
            atom = Atom(f"{node.word}/{label}", (start, label) if label != EMPTY and scored[start] else None)
            return ([], start) if label == EMPTY else ([atom], start + 1)
        atoms, end = [], start
        for child in node.subtrees:
            more, end = visit(child, end)
            atoms += more
        if bracket := bracket_of(node, positions[start], positions[end]):
            atoms = [Atom(f"({label}", bracket), *atoms[:-1], atoms[-1]._replace(tail=f"{atoms[-1].tail})")]
        return atoms, end

    return visit(tree, 0)[0]
