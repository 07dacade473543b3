"""A small neural network that gives the odds of each symbol over each span (after Stern, Andreas and Klein, 2017).

A word is the sum of its features' vectors. Two bidirectional LSTMs read the words. A span is described by the states at
its two edges and by its width, and one hidden layer turns those into log odds. Each symbol over each span is a separate
yes-or-no question, so learning needs no parsing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_matrix

from impls.reference._arrays import NONE, Flags, Integers, Scores
from impls.reference.parse._lstm import Layer, Reading, random_weights
from impls.reference.parse._lstm_kernels import Floats, adam

_WIDTHS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])  # the least width in each band
_BATCH, _RATE, _DROPOUT, _DECAY = 16, 0.01, 0.1, 0.05
_LEAST_BATCHES = 100  # in an epoch. A small treebank gets smaller batches, or it would get too few steps
_SAMPLED = 3.0  # a span that is no constituent is learned from with a probability of this over its width


class Sentence(NamedTuple):
    """A training sentence."""

    features: Integers
    """A row of feature numbers for each word, and for a marker at each end. `NONE` fills the gaps."""
    nodes: Integers
    """A row of (span, symbol) for each node of its tree. Spans are numbered by end and then by start."""


@dataclass
class SpanNetwork:
    """The network's weights, or a gradient for each of them."""

    features: Floats
    layers: list[Layer]
    edges: Floats
    """From the states at a gap between words to the hidden layer: for the start of a span, and for its end."""
    widths: Floats
    symbols: Floats
    bias: Floats

    @classmethod
    def new(cls, features: int, symbols: int, units: int, random: np.random.Generator) -> Self:
        """Random weights for this many `features` and `symbols`, and `units` in each word vector and LSTM."""
        hidden = units + units // 2
        return cls(
            (0.1 * random.standard_normal((features, units))).astype(np.float32),
            [Layer.new(inputs, units, random) for inputs in (units, 2 * units)],
            random_weights((2, 2 * units, hidden), random),
            np.zeros((len(_WIDTHS), hidden), np.float32),
            random_weights((hidden, symbols), random),
            np.full(symbols, -5, np.float32),
        )

    def arrays(self) -> list[Floats]:
        """All the weights, in a fixed order."""
        return [self.features, *self.layers[0], *self.layers[1], self.edges, self.widths, self.symbols, self.bias]

    @classmethod
    def of_arrays(cls, arrays: Sequence[Floats]) -> Self:
        """The network that has these `arrays`. Raises ValueError if their shapes do not fit together."""
        model = cls.new(len(arrays[0]), len(arrays[-1]), arrays[0].shape[1], np.random.default_rng(0))
        if [each.shape for each in arrays] != [each.shape for each in model.arrays()]:
            raise ValueError("the network's layers do not fit together")
        return cls(arrays[0], [Layer(*arrays[1:4]), Layer(*arrays[4:7])], *arrays[7:])

    def log_odds(self, features: Integers) -> Floats:
        """A row for each span of one sentence, by end and then by start, and a column for each symbol."""
        return Pass(self, [features], [np.ones((len(features) - 2) * (len(features) - 1) // 2, bool)]).log_odds


class Pass:
    """One run of `network` over the words' `features`, for the `chosen` spans of each sentence.

    With `random`, some units are dropped, as they are in training.
    """

    def __init__(
        self,
        network: SpanNetwork,
        features: Sequence[Integers],
        chosen: Sequence[Flags],
        random: np.random.Generator | None = None,
    ) -> None:
        lengths = np.array([len(each) for each in features])
        padded = np.full((lengths.max(), len(features), features[0].shape[1]), NONE)
        for number, each in enumerate(features):
            padded[: len(each), number] = each
        self._network, self._words = network, _picker(padded.reshape(-1, padded.shape[2]), len(network.features))
        values = (self._words @ network.features).reshape(*padded.shape[:2], -1)
        self._readings, self._masks = [], [_mask(values.shape, random)]
        for layer in network.layers:
            self._readings.append(Reading(layer, values * self._masks[-1], lengths))
            values = self._readings[-1].outputs
            self._masks.append(_mask(values.shape, random))
        # A gap has the forward state of the word before it, and the backward state of the word after it.
        forward, backward = np.split(values * self._masks[-1], 2, axis=2)
        self._gaps = np.concatenate([forward[:-1], backward[1:]], axis=2).reshape(-1, values.shape[2])
        parts = np.concatenate([*(self._gaps @ network.edges), network.widths])
        self._spans = _picker(_span_parts(lengths - 2, chosen, len(self._gaps)), len(parts))
        self._hidden = np.maximum(self._spans @ parts, 0)
        self.log_odds: Floats = self._hidden @ network.symbols + network.bias

    def gradients(self, of_log_odds: Floats) -> SpanNetwork:
        """The gradient of a loss for each weight, given its gradient for `log_odds`."""
        network = self._network
        of_parts = self._spans.T @ ((of_log_odds @ network.symbols.T) * (self._hidden > 0))
        of_edges = of_parts[: -len(_WIDTHS)].reshape(2, len(self._gaps), -1)
        of_values = np.zeros_like(self._readings[-1].outputs)
        of_gaps = (of_edges @ network.edges.swapaxes(1, 2)).sum(axis=0).reshape(of_values[1:].shape)
        forward, backward = np.split(of_values, 2, axis=2)
        forward[:-1], backward[1:] = np.split(of_gaps, 2, axis=2)
        of_layers: list[Layer] = []
        for reading, mask in zip(self._readings[::-1], self._masks[:0:-1], strict=True):
            of_values, of_layer = reading.gradients(of_values * mask)
            of_layers.insert(0, of_layer)
        return SpanNetwork(
            self._words.T @ (of_values * self._masks[0]).reshape(-1, of_values.shape[2]),
            of_layers,
            self._gaps.T @ of_edges,
            of_parts[-len(_WIDTHS) :],
            self._hidden.T @ of_log_odds,
            of_log_odds.sum(axis=0),
        )


def train(
    network: SpanNetwork, epochs: Sequence[Sequence[Sentence]], forgetting: Scores, random: np.random.Generator
) -> None:
    """Improve `network` in place, by Adam, with one pass over the sentences of each of the `epochs`.

    `forgetting` has the chance that each feature is hidden, which teaches the network to cope with unseen words.
    """
    moments = [np.zeros((2, array.size), np.float32) for array in network.arrays()]
    steps = 0
    for epoch, sentences in enumerate(epochs):
        batches = list(_batches(sentences, random))
        for number, batch in enumerate(batches):
            steps += 1
            rate = _RATE * min(1, steps / 50, 1.5 * (1 - (epoch + number / len(batches)) / len(epochs)))
            rate *= np.sqrt(1 - 0.99**steps)
            gradients = _gradients(network, batch, forgetting, random).arrays()
            for array, gradient, (mean, square) in zip(network.arrays(), gradients, moments, strict=True):
                adam(array.reshape(-1), gradient.ravel(), mean, square, np.float32(rate), np.float32(1 - _DECAY * rate))


def _gradients(
    network: SpanNetwork, batch: Sequence[Sentence], forgetting: Scores, random: np.random.Generator
) -> SpanNetwork:
    """The gradient of the cross-entropy on a sample of the spans, each weighted by the number that it stands for."""
    features, chosen, weights, answers = [], [], [], []
    for sentence in batch:
        is_hidden = random.random(sentence.features.shape) < forgetting[sentence.features]
        features.append(np.where(is_hidden, NONE, sentence.features))
        lasts, starts = np.tril_indices(len(sentence.features) - 2)
        (spans, symbols), chances = sentence.nodes.T, np.minimum(_SAMPLED / (lasts + 1 - starts), 1)
        chances[spans] = 1
        chosen.append(random.random(len(chances)) < chances)
        weights.append(1 / chances[chosen[-1]].astype(np.float32))
        answers.append(np.zeros((len(weights[-1]), len(network.bias)), np.float32))
        answers[-1][chosen[-1].cumsum()[spans] - 1, symbols] = 1
    run = Pass(network, features, chosen, random)
    errors = 0.5 + 0.5 * np.tanh(0.5 * run.log_odds) - np.concatenate(answers)
    return run.gradients(errors * np.concatenate(weights)[:, None])


def _batches(sentences: Sequence[Sentence], random: np.random.Generator) -> Iterator[list[Sentence]]:
    """Batches in a random order. Their sentences are of similar length, so that little work goes on padding."""
    order = np.argsort([len(each.features) for each in sentences] + 3 * random.random(len(sentences)))
    size = min(1 + len(order) // _LEAST_BATCHES, _BATCH)
    for first in random.permutation(range(0, len(order), size)):
        yield [sentences[number] for number in order[first : first + size]]


def _span_parts(lengths: Integers, chosen: Sequence[Flags], gaps: int) -> Integers:
    """For each chosen span, the rows that describe its start, its end and its width."""
    rows = []
    for number, (length, is_chosen) in enumerate(zip(lengths, chosen, strict=True)):
        lasts, starts = np.array(np.tril_indices(length))[:, is_chosen]
        bands = np.searchsorted(_WIDTHS, lasts + 1 - starts, side="right") - 1
        rows.append([starts * len(lengths) + number, gaps + (lasts + 1) * len(lengths) + number, 2 * gaps + bands])
    return np.concatenate(rows, axis=1).T


def _picker(numbers: Integers, size: int) -> csr_matrix:
    """The matrix that adds up, for each row of `numbers`, those rows of a table that has `size` of them."""
    is_there = numbers != NONE
    ends = np.concatenate([[0], is_there.sum(axis=1).cumsum()])
    return csr_matrix((np.ones(ends[-1], np.float32), numbers[is_there], ends), (len(numbers), size))


def _mask(shape: tuple[int, ...], random: np.random.Generator | None) -> Floats:
    if random is None:
        return np.ones(1, np.float32)
    return (random.random(shape, np.float32) >= _DROPOUT) * np.float32(1 / (1 - _DROPOUT))
