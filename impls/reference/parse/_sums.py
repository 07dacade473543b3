"""The inner loops of inside-outside, compiled by Numba. Here a rule's `score` is its probability.

To avoid underflow, each cell's inside values are scaled to a maximum of 1, and the logarithm of the scale is stored
beside them. Outside values are scaled the opposite way and divided by the sentence's probability, so an inside value
times an outside value is a posterior.
"""

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Numbers, Rules, Scores, cell


@kernel
def inside_pass(
    words: Scores, binary: Rules, chains: Rules, allowed: NDArray[np.bool_], groups: Numbers
) -> tuple[Scores, Scores]:
    """The scaled inside values of each cell, and the logarithm of each cell's scale.

    `words` has the log probability of each word under each symbol. `chains` has the total probability of all unary
    chains between two symbols. An item is built only if `allowed[cell, groups[symbol]]`.
    """
    length, symbols = words.shape
    inside, scale = np.zeros((len(allowed), symbols)), np.full(len(allowed), -np.inf)
    first_children = np.flatnonzero(np.diff(binary.offsets))
    for end in range(1, length + 1):
        for start in range(end - 1, -1, -1):
            this = cell(start, end)
            if not allowed[this].any():
                continue
            sums, reference = np.zeros(symbols), -np.inf
            if end - start == 1:
                reference = words[start].max()
                sums = np.exp(words[start] - max(reference, -1e300))
            for split in range(start + 1, end):
                reference = max(reference, scale[cell(start, split)] + scale[cell(split, end)])
            for split in range(start + 1, end):
                left, right = cell(start, split), cell(split, end)
                if scale[left] + scale[right] > -np.inf:
                    factor, on_right = np.exp(scale[left] + scale[right] - reference), inside[right]
                    for first in first_children:
                        weight = inside[left, first] * factor
                        if weight > 0:
                            for rule in range(binary.offsets[first], binary.offsets[first + 1]):
                                sums[binary.parent[rule]] += weight * on_right[binary.last[rule]] * binary.score[rule]
            values = inside[this]
            for symbol in range(symbols):
                sums[symbol] *= allowed[this, groups[symbol]]
                values[symbol] = sums[symbol]
            for chain in range(len(chains.parent)):
                if allowed[this, groups[chains.parent[chain]]]:
                    values[chains.parent[chain]] += chains.score[chain] * sums[chains.first[chain]]
            largest = values.max()
            if largest > 0:
                values /= largest
                scale[this] = reference + np.log(largest)
    return inside, scale


@kernel
def outside_pass(inside: Scores, scale: Scores, length: int, binary: Rules, chains: Rules) -> tuple[Scores, Scores]:
    """The outside values, and the expected count of each binary rule. The sentence must have a parse."""
    outside, counts = np.zeros(inside.shape), np.zeros(len(binary.parent))
    outside[cell(0, length), 0] = 1 / inside[cell(0, length), 0]
    first_children = np.flatnonzero(np.diff(binary.offsets))
    for end in range(length, 0, -1):
        for start in range(end):
            this = cell(start, end)
            if scale[this] == -np.inf:
                continue
            above = outside[this]
            direct = above * (inside[this] > 0)
            above[:] = direct
            for chain in range(len(chains.parent)):
                if inside[this, chains.first[chain]] > 0:
                    above[chains.first[chain]] += chains.score[chain] * direct[chains.parent[chain]]
            for split in range(start + 1, end):
                left, right = cell(start, split), cell(split, end)
                if scale[left] + scale[right] == -np.inf:
                    continue
                factor = np.exp(scale[left] + scale[right] - scale[this])
                on_right, around_right = inside[right], outside[right]
                for first in first_children:
                    on_left, around_left = inside[left, first], 0.0
                    if on_left > 0:
                        for rule in range(binary.offsets[first], binary.offsets[first + 1]):
                            around = above[binary.parent[rule]] * binary.score[rule] * factor
                            sibling = on_right[binary.last[rule]]
                            around_left += around * sibling
                            around_right[binary.last[rule]] += around * on_left
                            counts[rule] += around * on_left * sibling
                        outside[left, first] += around_left
    return outside, counts
