"""What the learned cleaner knows of each block: its text, its neighbours, and the elements around it."""

from collections import Counter

import numpy as np
from numpy.typing import ArrayLike

from impls.reference._arrays import Integers, Scores
from impls.reference.clean._blocks import Page, name_words

WIDTH = 52
"""How many features a block has."""

_KINDS = ["p", "li dd dt", "td th", "h1", "h2 h3", "h4 h5 h6", "pre", "div", "button"]
_KIND_OF = {tag: kind for kind, tags in enumerate(_KINDS) for tag in tags.split()}
_LANDMARKS = ["main", "article", "nav", "aside", "header", "footer", "form", "table", "ul ol", "figure", "section"]
_LANDMARK_OF = {tag: landmark for landmark, tags in enumerate(_LANDMARKS) for tag in tags.split()}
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
        self.groups = _groups(page)
        """For each level, and each block, the start and the end of the group of blocks that it is in."""

    def inherited(self, values: Scores) -> Scores:
        """For each block, the sum of the `values` of the elements around it."""
        steps = len(self.size) + 1
        return np.cumsum(np.bincount(self.starts, values, steps) - np.bincount(self.ends, values, steps))[:-1]

    def group_sums(self, values: Scores) -> Scores:
        """For each level, and each block, the sum of the `values` of the blocks in its group."""
        sums = _running(values)
        return sums[self.groups[..., 1]] - sums[self.groups[..., 0]]

    def narrowness(self) -> Scores:
        """For each element, the share of the page's text that is outside it. A wrapper's names say little."""
        sums = _running(self.size)
        return 1 - (sums[self.ends] - sums[self.starts]) / float(sums[-1])


def describe(layout: Layout, by_names: Scores, by_density: Scores) -> Scores:
    """A row for each block. `by_names` and `by_density` are two other opinions of whether it is main text."""
    size, linked, prose = layout.size, layout.linked, layout.prose
    texts = [block.text for block in layout.page.blocks]
    kinds = np.array([_KIND_OF.get(block.tag, len(_KINDS)) for block in layout.page.blocks])
    landmarks = np.array([_LANDMARK_OF.get(element.tag, -1) for element in layout.page.elements])
    repeats = Counter(texts)
    group_size, group_blocks = layout.group_sums(size), layout.group_sums(np.ones_like(size))
    columns: list[ArrayLike] = [
        # The block itself
        *(size, linked / size, kinds, by_names, by_density),
        [text[-1] in ".!?。।" for text in texts],
        [text.count(",") + text.count(". ") for text in texts],
        [repeats[text] for text in texts],
        # Where it is
        *(_share_before(size), _share_before(prose), _running(kinds == _KIND_OF["h1"])[1:]),
        layout.inherited(np.ones(len(landmarks))),
        *(layout.inherited(landmarks == landmark) for landmark in range(len(_LANDMARKS))),
        # Its neighbours
        *(_shifted(values, by) for values in (size, linked / size) for by in (-1, 1)),
        *(_around(prose, reach) for reach in (2, 8)),
        _around(linked, 4) / _around(size, 4),
        # Its groups
        *(group_blocks, group_size / group_blocks, layout.group_sums(linked) / group_size),
        layout.group_sums(prose) / (prose.sum() + 1),
        layout.group_sums(size * by_names)[::2] / group_size[::2],
        # The page
        *(np.full_like(size, each) for each in (prose.sum(), size @ by_density, (landmarks == 0).any())),
        by_names - by_names @ size / size.sum(),
    ]
    return np.ascontiguousarray(np.vstack(columns).T, np.float64)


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


def _running(values: Scores) -> Scores:
    return np.concatenate([[0], np.cumsum(values)])


def _share_before(values: Scores) -> Scores:
    sums = _running(values)
    return sums[:-1] / float(sums[-1] + 1)


def _around(values: Scores, reach: int) -> Scores:
    """The sum of each value and those up to `reach` places from it."""
    return np.convolve(values, np.ones(2 * reach + 1))[reach:-reach]


def _shifted(values: Scores, by: int) -> Scores:
    """For each place, the value `by` places on, which is 1 or -1. Past the ends it is 0."""
    return np.concatenate([[0], values, [0]])[1 + by : len(values) + 1 + by]
