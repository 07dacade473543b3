"""Cleaning Penn Treebank trees, so that a grammar read off them has only categories and real words."""

import re

from harness.protocol import Tree

__all__ = ["ROOT", "clean"]

ROOT = "TOP"

_WRAPPERS = ("", "TOP", "ROOT")
_FUNCTION_TAGS = re.compile(r"^([^-=]+)[-=].*")  # -LRB- starts with its hyphen, and is spared


def clean(tree: Tree) -> Tree | None:
    """Drop traces, the phrases that they leave empty, function tags and indices from `tree`, and put `ROOT` on top.

    Returns None if the tree has nothing but traces.

    >>> subject = Tree("NP-SBJ", (Tree("-NONE-", ("*",)),))
    >>> print(clean(Tree("S-1", (subject, Tree("VP", (Tree("VB", ("Go",)),))))))
    (TOP (S (VP (VB Go))))
    """
    return _clean(rooted(tree))


def rooted(tree: Tree) -> Tree:
    """Put `ROOT` on top of `tree`, in place of its outer node if that is unlabelled, `TOP` or `ROOT`."""
    return Tree(ROOT, tree.children if tree.label in _WRAPPERS and tree.word is None else (tree,))


def _clean(tree: Tree) -> Tree | None:
    label = _FUNCTION_TAGS.sub(r"\1", tree.label)
    if tree.word is not None:
        return None if label == "-NONE-" else Tree(label, tree.children)
    children = tuple(filter(None, map(_clean, tree.subtrees)))
    return Tree(label, children) if children else None
