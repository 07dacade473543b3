"""A page's blocks and elements as arrays, over which sums are quick."""

import numpy as np

from impls.reference._arrays import Integers, Scores
from impls.reference.clean._blocks import Page, name_words

_LEVELS = 4
_SHORT = 25  # letters that a block has to have before it counts as prose


class Layout:
    """The blocks and elements of a `page` that has some text, as arrays."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.size = np.array([block.size for block in page.blocks], np.float64)
        self.linked = np.minimum([block.linked for block in page.blocks], self.size)
        self.prose = np.maximum(0, self.size - 2 * self.linked - _SHORT)
        self.starts = np.array([element.start for element in page.elements], np.int64)
        self.ends = np.array([element.end for element in page.elements], np.int64)
        self.names = [(f"<{element.tag}>", *name_words(element.names)) for element in page.elements]
        """For each element, its tag and the words of its class, id and role."""
        self.depth = self.inherited(np.ones(len(page.elements)))
        self.hidden = self.inherited(np.array([element.is_hidden for element in page.elements]))
        """For each block, how many of the elements around it are hidden."""
        self.innermost = np.zeros(len(page.blocks), np.int64)
        """For each block, the number of the smallest element around it."""
        for number, element in reversed(list(enumerate(page.elements))):
            self.innermost[element.start : element.end] = number
        self.groups = _groups(page)
        """For each level, and each block, the start and the end of the group of blocks that it is in."""

    def inherited(self, values: Scores) -> Scores:
        """For each block, the sum of the `values` of the elements around it."""
        steps = len(self.size) + 1
        return np.cumsum(np.bincount(self.starts, values, steps) - np.bincount(self.ends, values, steps))[:-1]

    def group_sums(self, values: Scores) -> Scores:
        """For each level, and each block, the sum of the `values` of the blocks in its group."""
        sums = running(values)
        return sums[self.groups[..., 1]] - sums[self.groups[..., 0]]

    def narrowness(self) -> Scores:
        """For each element, the share of the page's text that is outside it. A wrapper's names say little."""
        sums = running(self.size)
        return 1 - (sums[self.ends] - sums[self.starts]) / float(sums[-1])


def _groups(page: Page) -> Integers:
    """A block's first group is the smallest element that holds another block too, and each next is a larger one."""
    count = len(page.blocks)
    ranges = dict.fromkeys([(0, count), *((each.start, each.end) for each in reversed(page.elements))])
    innermost, parents = np.zeros(count, np.int64), np.zeros(len(ranges), np.int64)
    for number, (start, end) in enumerate(ranges):  # parents come before their children
        if end - start > 1:
            parents[number] = innermost[start]
            innermost[start:end] = number
    levels = [innermost]
    while len(levels) < _LEVELS:
        levels.append(parents[levels[-1]])
    return np.array(list(ranges))[levels]


def running(values: Scores) -> Scores:
    """The sum of the `values` before each place, and then of them all."""
    return np.concatenate([[0], np.cumsum(values)])
