"""What the learned cleaner knows of each block: its text, its neighbours, and the elements around it."""

from collections import Counter

import numpy as np
import regex
from numpy.typing import ArrayLike

from impls.reference._arrays import Integers, Scores
from impls.reference.clean._layout import Layout, running

WIDTH = 88
"""How many features a block has. Saved trees know them by their places, so a new one goes last."""

_KINDS = ["p", "li dd dt", "td th", "h1", "h2 h3", "h4 h5 h6", "pre", "div", "button"]
_KIND_OF = {tag: kind for kind, tags in enumerate(_KINDS) for tag in tags.split()}
_LANDMARKS = ["main", "article", "nav", "aside", "header", "footer", "form", "table", "ul ol", "figure", "section"]
_LANDMARK_OF = {tag: landmark for landmark, tags in enumerate(_LANDMARKS) for tag in tags.split()}
_HEADINGS = [_KIND_OF[tag] for tag in ("h1", "h2", "h4")]
_PRICE, _LONGEST_PRICE = regex.compile(r"\p{Currency_Symbol} ?\d|\d ?\p{Currency_Symbol}"), 80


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
        *(_share_before(size), _share_before(prose), running(kinds == _KIND_OF["h1"])[1:]),
        layout.depth,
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
        *(np.full_like(size, each / size.sum()) for each in (linked.sum(), size @ by_density, size @ by_names)),
        *_visibility(layout),
        *_look_alikes(layout, by_density),
        *_place_beside(layout, by_density),
        *_section(layout, kinds),
        *_wording(layout, texts),
    ]
    return np.ascontiguousarray(np.vstack(columns).T, np.float64)


def _visibility(layout: Layout) -> list[ArrayLike]:
    """Whether a block is hidden, and how much prose the page has that is not."""
    hidden = layout.hidden
    shown = layout.prose @ (hidden == 0)
    return [hidden, np.full_like(hidden, shown), np.full_like(hidden, shown / (layout.prose.sum() + 1))]


def _look_alikes(layout: Layout, by_density: Scores) -> list[ArrayLike]:
    """The blocks with the same markup at the same depth, such as a list's items, are mostly kept or dropped as one."""
    numbers: dict[object, int] = {}
    looks = zip(layout.innermost.tolist(), layout.depth.tolist(), strict=True)
    look = np.array([numbers.setdefault((layout.names[element], depth), len(numbers)) for element, depth in looks])
    count, size, linked, dense, prose = (
        np.bincount(look, values)[look]
        for values in (np.ones(len(look)), layout.size, layout.linked, layout.size * by_density, layout.prose)
    )
    return [
        count,
        size / count,
        size / layout.size.sum(),
        linked / size,
        dense / size,
        prose / (layout.prose.sum() + 1),
    ]


def _place_beside(layout: Layout, by_density: Scores) -> list[ArrayLike]:
    """How far a block is from what `density` keeps: in letters, and in steps up and down the tree of elements."""
    dense, letters = layout.size * by_density, running(layout.size)[:-1]
    kept = np.flatnonzero(by_density) if by_density.any() else [0]
    middle = np.searchsorted(np.cumsum(dense), dense.sum() / 2)
    depth, shared_depth = layout.depth, layout.inherited((layout.starts <= middle) & (middle < layout.ends))
    return [
        *(letters - letters[kept[0]], letters - letters[kept[-1]]),
        *(depth - shared_depth, depth - depth[middle], depth[middle] - shared_depth),
        _around(dense, 3) / _around(layout.size, 3),
        *(layout.group_sums(dense) / layout.group_sums(layout.size))[::2],
    ]


def _section(layout: Layout, kinds: Integers) -> list[ArrayLike]:
    """The run of blocks from one heading to the next, and that heading."""
    places = np.arange(len(kinds))
    heading = np.maximum.accumulate(np.where(np.isin(kinds, _HEADINGS), places, 0))
    size, linked = (np.bincount(heading, values)[heading] for values in (layout.size, layout.linked))
    return [
        *(size, linked / size, np.bincount(heading)[heading], places - heading),
        *((layout.linked / layout.size)[heading], kinds[heading], layout.size[heading]),
        *(_shifted(kinds.astype(np.float64), by) for by in (-1, 1)),
    ]


def _wording(layout: Layout, texts: list[str]) -> list[ArrayLike]:
    """Signs of a price, of a teaser that breaks off, of a heading, and of a second copy."""
    prices = np.array([len(text) < _LONGEST_PRICE and bool(_PRICE.search(text)) for text in texts])
    first: dict[str, int] = {}
    return [
        *(prices, _around(prices, 4), np.full(len(texts), prices.sum())),
        [text.endswith(("…", "...", "]")) for text in texts],
        [text.endswith((":", "?")) for text in texts],
        [text.count(" ") for text in texts] / layout.size,
        [first.setdefault(text, place) < place for place, text in enumerate(texts)],
    ]


def _share_before(values: Scores) -> Scores:
    sums = running(values)
    return sums[:-1] / float(sums[-1] + 1)


def _around(values: Scores, reach: int) -> Scores:
    """The sum of each value and those up to `reach` places from it."""
    return np.convolve(values, np.ones(2 * reach + 1))[reach:-reach]


def _shifted(values: Scores, by: int) -> Scores:
    """For each place, the value `by` places on, which is 1 or -1. Past the ends it is 0."""
    return np.concatenate([[0], values, [0]])[1 + by : len(values) + 1 + by]
