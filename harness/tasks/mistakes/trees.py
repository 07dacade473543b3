"""Mistakes in a parse tree: the brackets and tags that the scorer counts against it."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from harness.metrics.brackets import EMPTY, bracket_of, brackets, category, scored_words, wrong_tags
from harness.protocol import Tree
from harness.tasks.mistakes.marking import Atom, Mistake, Node


def tree_mistakes(gold: Tree, predicted: Tree) -> list[Mistake]:
    """A mistake for each bracket that only one of `gold` and `predicted` has, and for each wrong tag."""
    scored = scored_words(gold)
    wanted, found = brackets(gold, scored), brackets(predicted, scored)
    return [
        *(Mistake(f"missed {bracket.label}") for bracket in (wanted - found).elements()),
        *(Mistake(f"extra {bracket.label}") for bracket in (found - wanted).elements()),
        *[Mistake("wrong tag")] * wrong_tags(gold, predicted),
    ]


def tree_atoms(tree: Tree, scored: Sequence[bool]) -> list[Atom]:
    """The brackets and words of `tree`, without traces, function tags or a wrapper. `scored` says which count."""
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


def drawing(atoms: Sequence[Atom], other: Sequence[Atom]) -> Node:
    """The tree that `atoms` spell, with the nodes marked that the atoms of the `other` tree lack."""
    shared, path = Counter(atom.key for atom in other), [Node("")]
    for atom in atoms:
        shared[atom.key] -= 1
        differs = atom.key is not None and shared[atom.key] < 0
        if atom.text.startswith("("):
            path[-1].children.append(Node(atom.text[1:], differs))
            path.append(path[-1].children[-1])
        else:
            word, _, tag = atom.text.rpartition("/")
            path[-1].children.append(Node(tag, differs, [Node(word)]))
            del path[len(path) - len(atom.tail) :]
    return path[0].children[0] if len(path[0].children) == 1 else path[0]


def f1_by_label(pairs: Sequence[tuple[Tree, Tree | None]]) -> dict[str, float]:
    """The F1 of each gold label, commonest first, over `pairs` of a gold tree and a predicted one or None."""
    gold: Counter[str] = Counter()
    found: Counter[str] = Counter()
    matched: Counter[str] = Counter()
    for right, predicted in pairs:
        wanted = brackets(right, scored_words(right))
        given = brackets(predicted, scored_words(right)) if predicted else Counter()
        for counter, some in ((gold, wanted), (found, given), (matched, wanted & given)):
            counter.update(bracket.label for bracket in some.elements())
    return {
        f"{label} ({count:,})": 200 * matched[label] / (count + found[label]) for label, count in gold.most_common()
    }
