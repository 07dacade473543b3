"""The trees of the Penn historical corpora and their kin, whose leaves are not all words."""

import re

from harness.protocol import Tree

_NOT_TEXT = ("ID", "CODE", "METADATA", "META")
_CLAUSE = re.compile(r"(IP|CP)-[A-Z]{3}\b")
_TRACE = re.compile(r"\*(pro|con|exp|arb|T|ICH|CL|PRO)\*(-\d+)?|\*-\d+")
_REAL_SIGNS = ("NUM", "CD", "OD", "SYM", "PU")
_CLAUSE_KINDS = ("MAT", "SUB", "INF", "IMP", "SMC", "THT", "REL", "QUE", "ADV")


def only_words(tree: Tree) -> Tree | None:
    """`tree` without its `ID` and `CODE` nodes and its empty elements, or None if nothing else is there.

    A tree in another style, such as the Penn Treebank's, comes back as it is.

    >>> from harness.formats.trees import parse_tree
    >>> only_words(parse_tree("( (IP-MAT (NP-SBJ *pro*) (VBD left)) (ID A,1))")).words()
    ['left']
    """
    labels = [node.label for node in tree.nodes()]
    has_notes = any(node.label in _NOT_TEXT for node in ((tree,) if tree.label else tree.subtrees))
    has_clauses = any(_CLAUSE.match(label) and label[3:6] in _CLAUSE_KINDS for label in labels)
    return _pruned(tree) if has_notes or (has_clauses and "-NONE-" not in labels) else tree


def _pruned(node: Tree) -> Tree | None:
    if node.label in _NOT_TEXT:
        return None
    if (word := node.word) is not None:
        is_empty = _TRACE.fullmatch(word) or (word in ("0", "*") and not node.label.startswith(_REAL_SIGNS))
        return None if is_empty else node
    kept = tuple(each for each in map(_pruned, node.subtrees) if each is not None)
    return Tree(node.label, kept) if kept else None
