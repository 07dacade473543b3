"""A line as evalb holds it: the words that it keeps, the phrases over them, and the quotes that it may put back.

No tree is built, so there is no limit on a line's depth.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from harness.metrics.brackets import Bracket
from harness.metrics.evalb.parameters import Parameters

MOST_QUOTES = 20
"""How many quotes the C program has room for in a tree. With more, it overwrites its own memory."""

_ITEM = re.compile(r"\(([^()\s]*)(?:\s+([^()\s]*)\s*\))?|(\))|([^()\s]+)", re.ASCII)
_QUOTES = ("'", '"', "/")


class Leaf(NamedTuple):
    """A word with its part-of-speech tag."""

    tag: str
    word: str


@dataclass
class Quote:
    """A quotation mark or a slash whose tag is a `QUOTE_LABEL`."""

    leaf: Leaf
    is_deleted: bool
    position: int
    """How many kept words come before it."""
    phrases_before: int
    """How many phrases start before it."""
    enclosing: tuple[int, ...]
    """The numbers of the phrases that it is in."""


@dataclass
class FlatTree:
    """`length` is what the cut-off is compared with, and `leaves` are the words that `DELETE_LABEL` leaves."""

    length: int = 0
    leaves: list[Leaf] = field(default_factory=list)
    phrases: list[Bracket] = field(default_factory=list)
    quotes: list[Quote] = field(default_factory=list)

    def put_back(self, number: int) -> None:
        """Insert the deleted quote with this `number` among the words, and move what follows it."""
        quote = self.quotes[number]
        self.leaves.insert(quote.position, quote.leaf)
        for at in quote.enclosing:
            self.phrases[at] = self.phrases[at]._replace(end=self.phrases[at].end + 1)
        later = self.phrases[quote.phrases_before :]
        self.phrases[quote.phrases_before :] = [Bracket(label, start + 1, end + 1) for label, start, end in later]
        for each in self.quotes[number:]:
            each.position += 1


def read_tree(text: str, side: str, parameters: Parameters) -> FlatTree:
    """The tree on the line `text`, under `parameters`. If it is malformed, a `ValueError` calls it the `side` tree."""
    tree = FlatTree()
    unclosed: list[int] = []
    for item in _ITEM.finditer(text):
        label, word, closing, stray = item.groups()
        position = len(tree.leaves)
        if word is not None:
            leaf, is_deleted = Leaf(label, word), label in parameters.deleted
            tree.length += label not in parameters.deleted_for_length
            if label in parameters.quote_tags and word in _QUOTES:
                tree.quotes.append(Quote(leaf, is_deleted, position, len(tree.phrases), tuple(unclosed)))
            if not is_deleted:
                tree.leaves.append(leaf)
        elif label is not None:
            unclosed.append(len(tree.phrases))
            tree.phrases.append(Bracket(label, position, position))
        elif closing and unclosed:
            index = unclosed.pop()
            tree.phrases[index] = tree.phrases[index]._replace(end=position)
        else:
            raise ValueError(f"The {side} tree has {f'the word {stray} with no tag' if stray else 'a ) too many'}")
    if unclosed:
        raise ValueError(f"The {side} tree is not closed. evalb needs each tree on one line")
    return tree


def restore_quotes(gold: FlatTree, test: FlatTree) -> None:
    """Where one of the trees deleted a quote and the other has kept one at that position, put it back.

    As in evalb, a quote that was put back still counts as deleted, one position further on. So next to another quote
    it can be put back twice, while the one that was meant stays out.
    """
    for test_number, in_test in enumerate(test.quotes):
        position = in_test.position
        for gold_number, in_gold in enumerate(gold.quotes):
            if in_gold.position != position or in_gold.is_deleted == in_test.is_deleted:
                continue
            if in_gold.is_deleted:
                gold.put_back(gold_number)
            else:
                test.put_back(test_number)
