"""Rewriting a newspaper's trees in the spelling of other writers and other tokenisers.

Informal text is careless of capitals and punctuation, contracts its verbs and speaks of *me* and *you*. Many tokenisers
cut words at hyphens, which the Penn Treebank does not. The rewrites know English and that treebank's labels.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from random import Random

from harness.protocol import Tree, characters

_CONTRACTED = {"is": "'s", "am": "'m", "are": "'re", "will": "'ll", "would": "'d", "have": "'ve"}
_OBJECTS = [("PRP", word) for word in "it it me you him her them us".split()] + [("DT", "this"), ("DT", "that")]
_POSSESSIVES = "my your his her our".split()

Style = Callable[[Tree], list[Tree]]
"""From a node to the nodes that replace it."""


def restyle(trees: Sequence[Tree], amount: float, random: Random) -> list[Tree]:
    """`trees`, each with a chance of each change of style. `amount` scales the chances."""
    pairs = Counter((node.word, node.label) for tree in trees for node in tree.nodes() if node.word)
    usual_tags = {word: tag for (word, tag), _ in reversed(pairs.most_common())}
    chances: list[tuple[Style, float]] = [
        (partial(_without, "."), 0.08),
        (partial(_without, ","), 0.08),
        (partial(_cut_at_hyphens, usual_tags), 0.3),
        (_with_short_dash, 0.3),
        (_contracted, 0.15),
        (partial(_personal, random), 0.15),
        (_in_lower_case, 0.08),
    ]
    restyled = []
    for tree in trees:
        for style, chance in chances:
            if random.random() < amount * chance:
                [tree] = _throughout(style, tree) or [tree]
        restyled.append(tree)
    return restyled


def _throughout(style: Style, tree: Tree) -> list[Tree]:
    """Apply `style` to every node of `tree`, from the words up. A phrase that is left empty is dropped."""
    if tree.word is not None:
        return style(tree)
    children = tuple(new for child in tree.subtrees for new in _throughout(style, child))
    return style(Tree(tree.label, children)) if children else []


def _without(tag: str, node: Tree) -> list[Tree]:
    return [] if node.label == tag else [node]


def _in_lower_case(node: Tree) -> list[Tree]:
    return [Tree(node.label, (characters.lower(node.word),)) if node.word and node.word[0] != "-" else node]


def _with_short_dash(node: Tree) -> list[Tree]:
    return [Tree(node.label, ("-",)) if node.word == "--" else node]


def _cut_at_hyphens(usual_tags: Mapping[str, str], node: Tree) -> list[Tree]:
    """*long - term*, with the tag that later treebanks give the hyphen."""
    parts = (node.word or "").split("-")
    if len(parts) == 1 or not all(parts):
        return [node]
    leaves = [Tree(usual_tags.get(part, node.label), (part,)) for part in parts]
    return [each for leaf in leaves for each in (Tree("HYPH", ("-",)), leaf)][1:]


def _contracted(node: Tree) -> list[Tree]:
    """*it 's*."""
    if node.label == "S" and [child.label for child in node.subtrees[:2]] == ["NP", "VP"]:
        subject, predicate, *rest = node.subtrees
        verb, *complements = predicate.subtrees or [predicate]
        if len(subject.children) == 1 and verb.word in _CONTRACTED and complements:
            short = Tree(verb.label, (_CONTRACTED[verb.word],))
            return [Tree("S", (subject, Tree("VP", (short, *complements)), *rest))]
    return [node]


def _personal(random: Random, node: Tree) -> list[Tree]:
    """*my* for *its*, and now and then a pronoun for a simple object."""
    if node.label == "PRP$":
        return [Tree(node.label, (random.choice(_POSSESSIVES),))]
    if node.label in ("VP", "PP") and len(node.children) > 1:
        head, target, *rest = node.subtrees
        is_simple = target.label == "NP" and all(child.word for child in target.subtrees)
        if is_simple and head.word not in ("in", "by", "as") and random.random() < 0.4:
            tag, word = random.choice(_OBJECTS)
            return [Tree(node.label, (head, Tree("NP", (Tree(tag, (word,)),)), *rest))]
    return [node]
