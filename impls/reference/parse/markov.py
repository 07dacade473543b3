"""Markovisation (Klein and Manning, 2003): binarising trees, with a chosen amount of context in the labels.

`A|<B,C>` is the rest of an A, which goes on with B and C. `A^<P,G>` is an A under a P under a G. A `<` in a label
of the treebank itself is written `\\<` meanwhile, so that no label can be mistaken for one of ours.
"""

import re

from harness.protocol import Tree

__all__ = ["binarise", "debinarise", "markovise"]

_MARKER = re.compile(r"[|^]<")


def binarise(tree: Tree) -> Tree:
    """With nothing forgotten and nothing added, so the grammar gives each tree the probability that it had."""
    return markovise(tree, h=None, v=1)


def markovise(tree: Tree, h: int | None = None, v: int = 1, tags: bool = False) -> Tree:
    """Labels remember `h` of the siblings to come (None for all) and `v - 1` ancestors; with `tags`, tags too.

    >>> words = (Tree("DT", ("a",)), Tree("JJ", ("wet",)), Tree("NN", ("day",)))
    >>> print(markovise(Tree("S", (Tree("NP", words),)), h=1, v=2))
    (S (NP^<S> (DT a) (NP|<JJ>^<S> (JJ wet) (NN day))))
    """
    if v < 1 or (h is not None and h < 0):
        raise ValueError("v must be at least 1, and h at least 0")

    def visit(node: Tree, ancestors: tuple[str, ...], parent: str) -> Tree:
        label = _escape(node.label)
        if node.word is not None:
            return Tree(f"{label}^<{parent}>" if tags and parent else label, node.children)
        context = f"^<{','.join(ancestors)}>" if ancestors else ""
        siblings = [_escape(child.label) for child in node.subtrees]
        children = [visit(child, (label, *ancestors)[: v - 1], label) for child in node.subtrees]
        while len(children) > 2:
            to_come = siblings[len(children) - 2 :][:h]
            children[-2:] = [Tree(f"{label}|<{','.join(to_come)}>{context}", tuple(children[-2:]))]
        return Tree(label + context, tuple(children))

    return visit(tree, (), "")


def debinarise(tree: Tree) -> Tree:
    """The tree that `markovise` was given, whatever its `h` and `v`."""
    label = original(tree.label)
    if tree.word is not None:
        return Tree(label, tree.children)
    children = tree.subtrees
    while is_rest(children[-1].label):
        children[-1:] = children[-1].subtrees
    return Tree(label, tuple(map(debinarise, children)))


def original(label: str) -> str:
    return _MARKER.split(label, maxsplit=1)[0].replace("\\<", "<") if "<" in label else label


def is_rest(label: str) -> bool:
    return "|<" in label


def split_context(label: str) -> tuple[str, str]:
    """
    >>> split_context("NP|<JJ>^<S>")
    ('NP|<JJ>', '^<S>')
    """
    head, marker, ancestors = label.partition("^<")
    return head, marker + ancestors


def coarsen(label: str) -> str:
    """The label as it would be with h = 0 and v = 1."""
    return _MARKER.split(label, maxsplit=1)[0] + "|<>" * is_rest(label)


def _escape(label: str) -> str:
    return label.replace("<", "\\<")
