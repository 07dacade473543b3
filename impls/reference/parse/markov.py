"""Markovisation (Klein and Manning, 2003): binarising trees, with a chosen amount of context in the labels.

`A|<B,C>` is the rest of an A, which goes on with B and C. `A^<P,G>` is an A under a P under a G. A `<` in a label
of the treebank itself is written `\\<` meanwhile, so that no label can be mistaken for one of ours.
"""

import re

from harness.protocol import Tree

__all__ = ["binarise", "debinarise", "markovise"]

_MARKER = re.compile(r"[|^]<")


def binarise(tree: Tree) -> Tree:
    """Rewrite `tree` so that no node has more than two children.

    The new labels name all the remaining siblings and no ancestor, so a grammar estimated from such trees gives each
    the probability that it had before.
    """
    return markovise(tree, h=None, v=1)


def markovise(tree: Tree, h: int | None = None, v: int = 1, tags: bool = False) -> Tree:
    """Binarise `tree` from the right, and add context to its labels.

    Args:
        tree: The tree to rewrite.
        h: How many of the remaining siblings the label of a new node names. None means all of them.
        v: One more than the number of ancestors that a phrase's label names.
        tags: Whether a part-of-speech tag also names its parent.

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
    """Undo `markovise` on `tree`: remove the nodes that it added, and the context in the labels."""
    label = original(tree.label)
    if tree.word is not None:
        return Tree(label, tree.children)
    children = tree.subtrees
    while is_rest(children[-1].label):
        children[-1:] = children[-1].subtrees
    return Tree(label, tuple(map(debinarise, children)))


def original(label: str) -> str:
    """The treebank's own label within a Markovised one: `NP` for `NP|<JJ>^<S>`."""
    return _MARKER.split(label, maxsplit=1)[0].replace("\\<", "<") if "<" in label else label


def is_rest(label: str) -> bool:
    """Whether `label` is that of a node added by binarising, which holds the rest of a phrase."""
    return "|<" in label


def split_context(label: str) -> tuple[str, str]:
    """Split a Markovised label into what comes before its ancestors, and its ancestors.

    >>> split_context("NP|<JJ>^<S>")
    ('NP|<JJ>', '^<S>')
    """
    head, marker, ancestors = label.partition("^<")
    return head, marker + ancestors


def coarsen(label: str) -> str:
    """Strip `label` of its siblings and ancestors, as if h were 0 and v were 1: `NP|<>` for `NP|<JJ>^<S>`."""
    return _MARKER.split(label, maxsplit=1)[0] + "|<>" * is_rest(label)


def _escape(label: str) -> str:
    return label.replace("<", "\\<")
