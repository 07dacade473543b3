"""A stemmer's rules as two arrays, which is the form that its kernel reads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import SmallIntegers, code_points
from impls.reference.stems._rules import Condition, Rule

ASCII = 128
NO_RULE = 0
"""The `condition` of an empty place in `Rules`."""

Children = NDArray[np.int16]
"""By node and letter, the node of the suffix that has that letter in front, or 0. Node n is the root of list n."""
Rules = NDArray[Any]
"""By node, a row of the rules for its suffix, in the order in which they are tried."""

_RULE = np.dtype(
    [
        ("condition", np.int8),
        ("cut", np.int8),  # the length of the suffix
        ("size", np.int8),  # the length of the replacement
        ("replacement", np.int8, 8),
        ("after", np.int8, ASCII + 1),  # whether each letter may precede the suffix; the last is for all the others
    ]
)
_RULES_PER_SUFFIX = 2


class SuffixTrie:
    """Lists of rules, each a trie that is read from the end of a word.

    The kernel knows each of `lists` by its place, and each condition by its number in `numbers`.
    """

    def __init__(self, lists: Sequence[Iterable[Rule[Condition]]], numbers: Mapping[Condition, int]) -> None:
        self._lists = len(lists)
        edges: dict[tuple[int, int], int] = {}
        placed = []
        for root, rules in enumerate(lists):
            for rule in rules:
                node = root
                for letter in reversed(rule.suffix.encode("ascii")):
                    node = edges.setdefault((node, letter), len(lists) + len(edges))
                placed.append((node, rule))
        self._children = np.zeros((len(lists) + len(edges), ASCII), np.int16)
        self._rules = np.zeros((len(self._children), _RULES_PER_SUFFIX), _RULE)
        for edge, child in edges.items():
            self._children[edge] = child
        for node, (suffix, replacement, condition, after) in placed:
            place = self._rules[node, np.count_nonzero(self._rules[node]["condition"])]
            place["condition"], place["cut"], place["size"] = numbers[condition], len(suffix), len(replacement)
            place["replacement"][: len(replacement)] = list(replacement.encode("ascii"))
            place["after"][list(after.encode("ascii")) or slice(None)] = True

    def run(self, kernel: Callable[[SmallIntegers, Children, Rules, int], SmallIntegers], text: str) -> str:
        """The text that `kernel` makes of `text` with these rules."""
        stems = kernel(code_points(text), self._children, self._rules, self._lists)
        return str(stems.data, "utf-32-le", "surrogatepass")
