"""The span network as a parser sees it: it learns from trees, and scores the spans of described words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from harness.protocol import Tree
from impls.reference._arrays import NONE, Integers
from impls.reference.parse._chart import cell
from impls.reference.parse._lstm_kernels import Floats
from impls.reference.parse._packing import pack, unpack
from impls.reference.parse._span_network import Sentence, SpanNetwork, train
from impls.reference.parse._word_features import Features

_FORGET_ANY, _FORGET_RARE = 0.1, 2.0  # a feature seen `_FORGET_RARE` times is hidden half of the time

Described = tuple[Tree, list[Features]]
"""A binarised tree, and the features of its words."""


@dataclass
class SpanModel:
    """A `network`, and the number that it knows each value of each feature by. Number 0 marks a sentence's ends."""

    numbers: list[dict[str, int]]
    network: SpanNetwork

    @classmethod
    def learn(
        cls, lessons: Sequence[Sequence[Described]], symbols: dict[str, int], units: int, epochs: int, seed: int
    ) -> Self:
        """Learn in `epochs` passes that take the `lessons` in turn. A node that is not among `symbols` is ignored."""
        counts = Counter(pair for _, words in lessons[0] for word in words for pair in enumerate(word) if pair[1])
        numbers: list[dict[str, int]] = [{} for _ in Features._fields]
        forgetting = [0.0]
        for (column, value), count in counts.items():
            if count > 1:
                numbers[column][value] = len(forgetting)
                forgetting.append(max(_FORGET_ANY, _FORGET_RARE / (_FORGET_RARE + count)))
        random = np.random.default_rng(seed)
        model = cls(numbers, SpanNetwork.new(len(forgetting), len(symbols), units, random))
        sentences = [
            [Sentence(model._numbered(words), _nodes(tree, symbols)) for tree, words in each] for each in lessons
        ]
        train(model.network, [sentences[epoch % len(lessons)] for epoch in range(epochs)], np.array(forgetting), random)
        return model

    def log_odds(self, words: Sequence[Features]) -> Floats:
        """A row for each span of `words`, by end and then by start, and a column for each symbol."""
        return self.network.log_odds(self._numbered(words))

    def to_state(self) -> dict[str, Any]:
        """The model in the types of JSON."""
        return {"numbers": self.numbers, "network": list(map(pack, self.network.arrays()))}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        """The model that `to_state` turned into `state`."""
        return cls(state["numbers"], SpanNetwork.of_arrays(list(map(unpack, state["network"]))))

    def _numbered(self, words: Sequence[Features]) -> Integers:
        marker = [0] + [NONE] * (len(self.numbers) - 1)
        rows = ([known.get(value, NONE) for known, value in zip(self.numbers, word, strict=True)] for word in words)
        return np.array([marker, *rows, marker])


def _nodes(tree: Tree, symbols: dict[str, int]) -> Integers:
    """A row of (cell, symbol) for each node of `tree`."""
    nodes = []

    def visit(node: Tree, start: int) -> int:
        end = start + (node.word is not None)
        for child in node.subtrees:
            end = visit(child, end)
        if node.label in symbols:
            nodes.append((cell(start, end), symbols[node.label]))
        return end

    visit(tree, 0)
    return np.array(nodes)
