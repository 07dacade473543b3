"""CKY over only the items that survive pruning, compiled by Numba."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Numbers, Rules, Scores, cell

NONE = -1


class Pruning(NamedTuple):
    """Which items `search` may build for one sentence, and which of those it keeps."""

    left: Scores
    right: Scores
    """An item's merit is its score, plus `left[contexts[start], symbol]` and `right[contexts[end + 1], symbol]`."""
    contexts: NDArray[np.int64]
    width: float
    """How far below the best merit of its cell an item may be."""
    rank: int
    """The most items that a cell keeps."""
    allowed: NDArray[np.bool_]
    groups: Numbers
    """An item may be built only if `allowed[cell, groups[symbol]]`."""


@kernel
def search(words: Scores, binary: Rules, unary: Rules, pruning: Pruning) -> tuple[float, list[tuple[int, int]], int]:
    """Parse with pruning. `words` has the log probability of each word under each symbol.

    Returns the best score, the nodes of its tree as `best_derivation` gives them, and how many items were built.
    """
    length, symbols = words.shape
    # An item is (symbol, score, left child, right child). Cell c may use the items listed in kept[low[c]:high[c]].
    items, kept = [(0, 0.0, NONE, NONE)], [0]
    low, high = np.zeros((2, length * (length + 1) // 2), np.int64)
    here, on_right = np.full((2, symbols), NONE)  # each symbol's item in the cell being filled, and in the right part
    for end in range(1, length + 1):
        for start in range(end - 1, -1, -1):
            this, first_new = cell(start, end), len(items)
            allowed = pruning.allowed[this]
            if end - start == 1:
                for tag in np.flatnonzero(words[start] > -np.inf):
                    if allowed[pruning.groups[tag]]:
                        _offer(items, here, (tag, words[start, tag], NONE, NONE))
            for split in range(start + 1, end):
                left_cell, right_cell = cell(start, split), cell(split, end)
                if low[left_cell] == high[left_cell] or low[right_cell] == high[right_cell]:
                    continue
                for index in range(low[right_cell], high[right_cell]):
                    on_right[items[kept[index]][0]] = kept[index]
                for index in range(low[left_cell], high[left_cell]):
                    first, left_score, _, _ = items[kept[index]]
                    for rule in range(binary.offsets[first], binary.offsets[first + 1]):
                        right = on_right[binary.last[rule]]
                        if right != NONE and allowed[pruning.groups[binary.parent[rule]]]:
                            score = left_score + items[right][1] + binary.score[rule]
                            parent = np.int64(binary.parent[rule])
                            if here[parent] == NONE:
                                here[parent] = len(items)
                                items.append((parent, score, kept[index], right))
                            elif score > items[here[parent]][1]:
                                items[here[parent]] = (parent, score, kept[index], right)
                for index in range(low[right_cell], high[right_cell]):
                    on_right[items[kept[index]][0]] = NONE
            _follow_unaries(items, here, first_new, unary, allowed, pruning.groups)
            root = here[0]
            low[this] = len(kept)
            _keep_best(items, kept, here, first_new, pruning, start, end)
            high[this] = len(kept)
    return (items[root][1] if root != NONE else -np.inf), _derivation(items, root), len(items) - 1


Items = list[tuple[int, float, int, int]]


@kernel
def _offer(items: Items, here: NDArray[np.int64], item: tuple[int, float, int, int]) -> bool:
    """Store `item` if it is the best so far for its symbol in the current cell. Returns whether it was stored."""
    if here[item[0]] == NONE:
        here[item[0]] = len(items)
        items.append(item)
    elif item[1] > items[here[item[0]]][1]:
        items[here[item[0]]] = item
    else:
        return False
    return True


@kernel
def _follow_unaries(
    items: Items, here: NDArray[np.int64], first: int, unary: Rules, allowed: NDArray[np.bool_], groups: Numbers
) -> None:
    """Apply unary rules to the current cell's items, which start at index `first`, until none improves."""
    index = first
    while index < len(items):
        child, score, _, _ = items[index]
        resume = index + 1
        for rule in range(unary.offsets[child], unary.offsets[child + 1]):
            parent = np.int64(unary.parent[rule])
            total = score + unary.score[rule]
            if allowed[groups[parent]] and (here[parent] == NONE or total > items[here[parent]][1]):
                _offer(items, here, (parent, total, index, NONE))
                resume = min(resume, here[parent])  # an item that improves may improve its own parents
        index = resume


@kernel
def _keep_best(
    items: Items, kept: list[int], here: NDArray[np.int64], first: int, pruning: Pruning, start: int, end: int
) -> None:
    """Add the current cell's items that are within the beam to `kept`, and clear `here` for the next cell."""
    left, right = pruning.left[pruning.contexts[start]], pruning.right[pruning.contexts[end + 1]]
    merits = np.empty(len(items) - first)
    for index in range(len(merits)):
        symbol, score, _, _ = items[first + index]
        merits[index], here[symbol] = score + left[symbol] + right[symbol], NONE
    if len(merits):
        good = np.flatnonzero(merits >= merits.max() - pruning.width)
        if len(good) > pruning.rank:
            good = good[np.argsort(-merits[good])[: pruning.rank]]
        for index in good:
            kept.append(first + index)


@kernel
def _derivation(items: Items, root: int) -> list[tuple[int, int]]:
    nodes, pending = [], [root]
    while pending:
        index = pending.pop()
        if index != NONE:
            symbol, _, left, right = items[index]
            nodes.append((symbol, int(left != NONE) + int(right != NONE)))
            pending.append(right)
            pending.append(left)
    return nodes
