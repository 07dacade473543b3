"""The cheapest series of rules and edits from one word to another, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, Scores, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.spelling._nodes import BITS, FIRST, FOLLOWING, LETTER, WORD, Nodes

_KEPT = 2  # how many letters of a shared start or end are kept, since a rule may need them


def rule_key(intended: str, typed: str) -> str:
    """A rule's word in the trie: the length of its `typed` piece, and then both pieces from their ends."""
    return chr(len(typed)) + typed[::-1] + intended[::-1]


@kernel
def cheapest(
    rules: Nodes, costs: Scores, longest: int, any_edit: tuple[float, float, float], both: SmallIntegers, cut: int
) -> float:
    """The least cost of typing `both[cut:]` for `both[:cut]`.

    `rules` is the trie of each rule's `rule_key`, and numbers its `costs`. No piece is over `longest` letters.
    `any_edit` has the costs that need no rule: of an insertion or substitution, of a swap, and of a deletion.
    """
    edit, swap, deletion = any_edit
    intended, typed = _differing(both[:cut], both[cut:])
    table = np.full((len(typed) + 1, len(intended) + 1), np.inf)
    table[0, 0] = 0
    pieces = np.full(longest + 1, NONE)  # by length, the node of the typed piece that ends at j
    for j in range(len(typed) + 1):
        for n in range(min(j, longest) + 1):
            pieces[n] = _child(rules, 0, n)
            for back in range(n):
                pieces[n] = _child(rules, pieces[n], typed[j - 1 - back])
        for i in range(len(intended) + 1):
            best = table[j, i - 1] + deletion if i else table[j, i]
            if j:
                best = min(best, table[j - 1, i] + edit)
            if i and j:
                best = min(best, table[j - 1, i - 1] + edit * (intended[i - 1] != typed[j - 1]))
            if i > 1 and j > 1 and intended[i - 2] == typed[j - 1] and intended[i - 1] == typed[j - 2]:
                best = min(best, table[j - 2, i - 2] + swap)
            for n in range(min(j, longest) + 1):
                node, length = pieces[n], 0
                while node != NONE:
                    if rules[node, WORD] != NONE:
                        best = min(best, table[j - n, i - length] + costs[rules[node, WORD]])
                    length += 1
                    node = _child(rules, node, intended[i - length]) if length <= i else NONE
            table[j, i] = best
    return float(table[-1, -1])


@kernel
def _child(trie: Nodes, node: int, letter: int) -> int:
    """The node that `letter` leads to from `node`, or `NONE`, by binary search."""
    if node == NONE or not trie[node, FOLLOWING] & (1 << (letter % BITS)):
        return NONE
    child = int(trie[node, FIRST])
    size = trie[node + 1, FIRST] - child
    while size > 1:
        half = size // 2
        child += half * (trie[child + half, LETTER] <= letter)
        size -= half
    return child if trie[child, LETTER] == letter else NONE


@kernel
def _differing(first: SmallIntegers, second: SmallIntegers) -> tuple[SmallIntegers, SmallIntegers]:
    """Trim the start and the end that two words share, all but `_KEPT` letters of each."""
    shorter, start, end = min(len(first), len(second)), 0, 0
    while start < shorter and first[start] == second[start]:
        start += 1
    while start + end < shorter and first[-1 - end] == second[-1 - end]:
        end += 1
    start, end = max(0, start - _KEPT), max(0, end - _KEPT)
    return first[start : len(first) - end], second[start : len(second) - end]
