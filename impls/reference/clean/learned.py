"""A page's main text, by a classifier of its blocks that learns from pages and their texts.

Logistic regression first learns which tags, and which words of classes and ids, stand around main text. Boosted trees
then judge each block by that, by what `density` says of it, and by its size, links, place and surroundings. The
likeliest blocks are kept, as many as give the page its highest expected F1. No CSS file or script is read.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from harness.protocol import Example, characters
from impls.reference._arrays import Flags, Integers, Scores
from impls.reference._learning.boosting import Trees, grow
from impls.reference._saving import Saveable
from impls.reference.clean._block_features import WIDTH, describe
from impls.reference.clean._blocks import Page, read_page
from impls.reference.clean._layout import Layout
from impls.reference.clean._names import NameWeights, learn_names
from impls.reference.clean.density import main_blocks

__all__ = ["Learned"]

_FOLDS = 4
_TREES = {
    "max_iter": 200,
    "learning_rate": 0.05,
    "max_leaf_nodes": 16,
    "max_features": 0.15,
    "l2_regularization": 100,
    "max_bins": 32,
}
_DENSITY_SHARE = 0.2
"""Of a block's probability, if `density` was right on every training page. It steadies trees that saw few pages."""
_THRESHOLD, _NEARLY_BEST = 0.42, 0.7
_OFTEN_HIDDEN = 0.01  # of the main text
_RUN = 4  # words in a row that must be in the gold text, for them to count as part of it


class Learned(Saveable):
    """Extracts the main text of web pages. Until it has learned, it gives what `ref/density` gives."""

    _task = "clean"
    _name = "ref/learned"

    def __init__(self) -> None:
        self._names = NameWeights({}, 0)
        self._trees: Trees | None = None
        self._with_hidden = False
        self._density_share: float | None = None
        """None in a saved model that keeps blocks by a fixed threshold."""

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Learn from the pages of HTML in `examples`, and their main texts.

        If those texts are often in hidden elements, such as folded answers, the model considers such elements too.
        """
        pages = _read(examples, with_hidden=True)
        self._with_hidden = sum(map(_hidden_share, pages)) > _OFTEN_HIDDEN * len(pages)
        pages = pages if self._with_hidden else _read(examples, with_hidden=False)
        if not pages:
            raise ValueError("none of the training pages has any text")
        # The trees must learn how far to trust the names of pages that those were not learned from.
        folds = [_learn_names([each for at, each in enumerate(pages) if at % _FOLDS != fold]) for fold in range(_FOLDS)]
        described = [_describe(page.layout, folds[at % _FOLDS]) for at, page in enumerate(pages)]
        rows, by_density = map(np.concatenate, zip(*described, strict=True))
        labels, importance = _together(pages)
        f1_of_density = 2 * (importance @ (by_density * labels)) / (importance @ (by_density + labels) or 1)
        self._density_share = _DENSITY_SHARE * float(f1_of_density)
        # Most blocks are links of a word or two. A sample of those, weighted up, teaches as much in far less time.
        chance = np.minimum(1, importance / importance.mean())
        drawn = np.random.RandomState(0).random_sample(len(chance)) < chance
        fewest = int(np.clip(drawn.sum() // 50, 2, 100))
        self._trees = grow(rows[drawn], labels[drawn], (importance / chance)[drawn], min_samples_leaf=fewest, **_TREES)
        self._names = _learn_names(pages)

    def main_text(self, html: str) -> str:
        """The main text of the page `html`, with a blank line between blocks. If no block is likely, the likeliest."""
        page = read_page(html, self._with_hidden)
        kept = main_blocks(page) if self._trees is None or not page.elements else self._choose(page, self._trees)
        return "\n\n".join(page.blocks[place].text for place in kept)

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML."""
        return list(map(self.main_text, pages))

    def _choose(self, page: Page, trees: Trees) -> Integers:
        rows, by_density = _describe(layout := Layout(page), self._names)
        by_trees, share = trees.probabilities(rows), self._density_share
        if share is None:
            return np.flatnonzero(by_trees >= min(_THRESHOLD, _NEARLY_BEST * by_trees.max()))
        return _best_for_f1((1 - share) * by_trees + share * by_density, layout.size)

    def _state(self) -> dict[str, Any]:
        return {
            "names": self._names.weights,
            "bias": self._names.bias,
            "trees": self._trees and self._trees.state(),
            "with_hidden": self._with_hidden,
            "density_share": self._density_share,
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls()
        model._names = NameWeights({name: float(each) for name, each in state["names"].items()}, float(state["bias"]))
        model._trees = None if state["trees"] is None else Trees.restore(state["trees"], WIDTH)
        model._with_hidden, share = bool(state.get("with_hidden")), state.get("density_share")
        model._density_share = None if share is None else float(share)
        return model


def _best_for_f1(probabilities: Scores, sizes: Scores) -> Integers:
    """The places of the blocks to keep. F1 is twice the main text kept, over all that is kept plus all main text.

    Where no block is likely, a doubtful one is worth keeping:

    >>> [_best_for_f1(np.array([first, 0.3, 0.01]), np.ones(3)).tolist() for first in (0.9, 0.3)]
    [[0], [0, 1]]
    """
    order = np.argsort(-probabilities, kind="stable")
    main = np.cumsum((probabilities * sizes)[order])
    return np.sort(order[: np.argmax(main / (np.cumsum(sizes[order]) + main[-1])) + 1])


class _Labelled(NamedTuple):
    """A training page. For each block: whether it is main text, and how much a mistake on it would cost."""

    layout: Layout
    labels: Flags
    importance: Scores


def _read(examples: Sequence[Example[str, str]], with_hidden: bool) -> list[_Labelled]:
    read = ((read_page(example.input, with_hidden), example.target) for example in examples)
    return [_label(page, text) for page, text in read if page.elements]


def _hidden_share(page: _Labelled) -> float:
    """The share of the main text of `page` that is only in hidden elements."""
    main = [(page.layout.page.blocks[place].text, page.layout.hidden[place]) for place in np.flatnonzero(page.labels)]
    texts, shown = {text for text, _ in main}, {text for text, hidden in main if not hidden}
    return sum(map(len, texts - shown)) / max(1, sum(map(len, texts)))


def _label(page: Page, text: str) -> _Labelled:
    """A block is main text if most of its words are in runs that `text` has too. Runs cross the ends of blocks."""
    gold, by_block = characters.words(text), [characters.words(block.text) for block in page.blocks]
    words, counts = [word for each in by_block for word in each], np.array(list(map(len, by_block)))
    run = max(1, min(_RUN, len(gold)))
    runs = {tuple(gold[start : start + run]) for start in range(len(gold))}
    is_main = np.zeros(len(words), bool)
    for start in range(len(words) - run + 1):
        if tuple(words[start : start + run]) in runs:
            is_main[start : start + run] = True
    main_words = np.bincount(np.repeat(np.arange(len(counts)), counts), is_main, len(counts))
    # Pages are scored one by one, so a word matters more where the text is short. No page may outweigh many others.
    importance = (counts + 1) / (len(gold) + 50)
    return _Labelled(Layout(page), main_words > counts / 2, importance / max(1, importance.sum() / 3) ** 0.5)


def _together(pages: Sequence[_Labelled]) -> tuple[Flags, Scores]:
    return np.concatenate([page.labels for page in pages]), np.concatenate([page.importance for page in pages])


def _learn_names(pages: Sequence[_Labelled]) -> NameWeights:
    return learn_names([page.layout for page in pages], *_together(pages)) if pages else NameWeights({}, 0)


def _describe(layout: Layout, names: NameWeights) -> tuple[Scores, Scores]:
    """A row of features for each block, and whether `density` keeps it."""
    by_density = np.zeros(len(layout.size))
    by_density[main_blocks(layout.page)] = 1
    return describe(layout, names.probabilities(layout), by_density), by_density
