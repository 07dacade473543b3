"""A page's main text, by a classifier of its blocks that learns from pages and their texts.

Logistic regression first learns which tags, and which words of classes and ids, stand around main text. Boosted trees
then judge each block by that, by what `density` says of it, and by its size, links, place and surroundings.
No CSS file or script is read.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from harness.protocol import Example, characters
from impls.reference._arrays import Flags, Integers, Scores
from impls.reference._learning.boosting import Trees, grow
from impls.reference._saving import Saveable
from impls.reference.clean._block_features import WIDTH, Layout, describe
from impls.reference.clean._blocks import Page, read_page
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
_THRESHOLD = 0.42  # the threshold that gives the highest F1 is half of that F1
_NEARLY_BEST = 0.7
_RUN = 4  # words in a row that must be in the gold text, for them to count as part of it


class Learned(Saveable):
    """Extracts the main text of web pages. Until it has learned, it gives what `ref/density` gives."""

    _task = "clean"
    _name = "ref/learned"

    def __init__(self) -> None:
        self._names = NameWeights({}, 0)
        self._trees: Trees | None = None

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Learn from the pages of HTML in `examples`, and their main texts."""
        read = [(read_page(example.input), example.target) for example in examples]
        pages = [_label(page, text) for page, text in read if page.elements]
        if not pages:
            raise ValueError("none of the training pages has any text")
        # The trees must learn how far to trust the names of pages that those were not learned from.
        folds = [_learn_names([each for at, each in enumerate(pages) if at % _FOLDS != fold]) for fold in range(_FOLDS)]
        rows = np.concatenate([_describe(page.layout, folds[at % _FOLDS]) for at, page in enumerate(pages)])
        labels, importance = _together(pages)
        # Most blocks are links of a word or two. A sample of those, weighted up, teaches as much in far less time.
        chance = np.minimum(1, importance / importance.mean())
        drawn = np.random.RandomState(0).random_sample(len(chance)) < chance
        fewest = int(np.clip(drawn.sum() // 50, 2, 100))
        self._trees = grow(rows[drawn], labels[drawn], (importance / chance)[drawn], min_samples_leaf=fewest, **_TREES)
        self._names = _learn_names(pages)

    def main_text(self, html: str) -> str:
        """The main text of the page `html`, with a blank line between blocks. If no block is likely, the likeliest."""
        page = read_page(html)
        kept = main_blocks(page) if self._trees is None or not page.elements else self._choose(page, self._trees)
        return "\n\n".join(page.blocks[place].text for place in kept)

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML."""
        return list(map(self.main_text, pages))

    def _choose(self, page: Page, trees: Trees) -> Integers:
        probabilities = trees.probabilities(_describe(Layout(page), self._names))
        return np.flatnonzero(probabilities >= min(_THRESHOLD, _NEARLY_BEST * probabilities.max()))

    def _state(self) -> dict[str, Any]:
        return {"names": self._names.weights, "bias": self._names.bias, "trees": self._trees and self._trees.state()}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls()
        model._names = NameWeights({name: float(each) for name, each in state["names"].items()}, float(state["bias"]))
        model._trees = None if state["trees"] is None else Trees.restore(state["trees"], WIDTH)
        return model


class _Labelled(NamedTuple):
    """A training page. For each block: whether it is main text, and how much a mistake on it would cost."""

    layout: Layout
    labels: Flags
    importance: Scores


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


def _describe(layout: Layout, names: NameWeights) -> Scores:
    by_density = np.zeros(len(layout.size))
    by_density[main_blocks(layout.page)] = 1
    return describe(layout, names.probabilities(layout), by_density)
