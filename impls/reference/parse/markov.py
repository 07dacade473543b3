"""Markovisation (Klein and Manning, 2003): binarising trees, with a chosen amount of context in the labels.

`A|<B,C>` is the rest of an A, which goes on with B and C. `A^<P,G>` is an A under a P under a G. A `<` in a label
of the treebank itself is written `\\<` meanwhile, so that no label can be mistaken for one of ours.
"""

import re

from harness.protocol import Tree

__all__ = ["debinarise", "markovise"]

_MARKER = re.compile(r"[|^]<")


def markovise(tree: Tree, h: int | None = None, v: int = 1) -> Tree:
    """Labels remember `h` of the siblings to come (None for all) and `v - 1` ancestors. Tags stay as they are.

    >>> words = (Tree("DT", ("a",)), Tree("JJ", ("wet",)), Tree("NN", ("day",)))
    >>> print(markovise(Tree("S", (Tree("NP", words),)), h=1, v=2))
    (S (NP^<S> (DT a) (NP|<JJ>^<S> (JJ wet) (NN day))))
    """
    if v < 1 or (h is not None and h < 0):
        raise ValueError("v must be at least 1, and h at least 0")

    def visit(node: Tree, ancestors: tuple[str, ...]) -> Tree:
        label = _escape(node.label)
        if node.word is not None:
            return Tree(label, node.children)
        context = f"^<{','.join(ancestors)}>" if ancestors else ""
        siblings = [_escape(child.label) for child in node.subtrees]
        children = [visit(child, (label, *ancestors)[: v - 1]) for child in node.subtrees]
        while len(children) > 2:
            to_come = siblings[len(children) - 2 :][:h]
            children[-2:] = [Tree(f"{label}|<{','.join(to_come)}>{context}", tuple(children[-2:]))]
        return Tree(label + context, tuple(children))

    return visit(tree, ())


def debinarise(tree: Tree) -> Tree:
    """The tree that `markovise` was given, whatever its `h` and `v`."""
    label = _MARKER.split(tree.label, maxsplit=1)[0].replace("\\<", "<")
    if tree.word is not None:
        return Tree(label, tree.children)
    children = tree.subtrees
    while _is_rest(children[-1]):
        children[-1:] = children[-1].subtrees
    return Tree(label, tuple(map(debinarise, children)))


def _is_rest(tree: Tree) -> bool:
    return "|<" in tree.label


def _escape(label: str) -> str:
    return label.replace("<", "\\<")
