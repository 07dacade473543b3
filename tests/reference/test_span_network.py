"""The span network against a plain version in double precision, and its gradients against that version's slopes."""

import numpy as np
import pytest
from scipy.special import expit

from impls.reference._arrays import NONE
from impls.reference.parse._lstm_kernels import adam
from impls.reference.parse._span_network import Pass, SpanNetwork

SENTENCES = [
    np.array([[0, NONE], [1, 2], [3, NONE], [2, 4], [0, NONE]]),
    np.array([[0, NONE], [4, 1], [0, NONE]]),
]
ALL_SPANS = [np.ones(6, bool), np.ones(1, bool)]


def lstm(inputs, from_input, from_state, bias):
    state = cell = np.zeros(len(from_state))
    for vector in inputs:
        admit, keep, show, candidate = np.split(vector @ from_input + state @ from_state + bias, 4)
        cell = expit(2 * keep) * cell + expit(2 * admit) * np.tanh(candidate)
        state = expit(2 * show) * np.tanh(cell)
        yield state


def plain_log_odds(network, sentence):
    values = [sum(network.features[number] for number in word if number != NONE) for word in sentence]
    for layer in network.layers:
        forward = list(lstm(values, *(array[0] for array in layer)))
        backward = list(lstm(values[::-1], *(array[1] for array in layer)))[::-1]
        values = np.hstack([forward, backward])
    gaps = np.hstack([forward[:-1], backward[1:]])
    for end in range(1, len(gaps)):
        for start in range(end):
            hidden = gaps[start] @ network.edges[0] + gaps[end] @ network.edges[1] + network.widths[end - start - 1]
            yield np.maximum(hidden, 0) @ network.symbols + network.bias


def plain(arrays):
    return np.array([row for each in SENTENCES for row in plain_log_odds(SpanNetwork.of_arrays(arrays), each)])


@pytest.fixture
def arrays():
    random = np.random.default_rng(0)
    return [random.normal(0, 0.6, each.shape) for each in SpanNetwork.new(5, 3, 9, random).arrays()]


def single(arrays):
    return SpanNetwork.of_arrays([each.astype(np.float32) for each in arrays])


def test_a_padded_batch_and_a_single_sentence_get_the_plain_versions_odds(arrays):
    assert Pass(single(arrays), SENTENCES, ALL_SPANS).log_odds == pytest.approx(plain(arrays), abs=2e-3)
    assert single(arrays).log_odds(SENTENCES[0]) == pytest.approx(plain(arrays)[:6], abs=2e-3)


def test_each_gradient_is_the_slope_of_the_loss(arrays):
    random = np.random.default_rng(1)
    chosen = [np.array([1, 0, 1, 1, 0, 1], bool), np.ones(1, bool)]
    weights = random.normal(size=(5, 3)).astype(np.float32)
    gradients = Pass(single(arrays), SENTENCES, chosen).gradients(weights).arrays()
    for number, gradient in enumerate(gradients):
        direction = random.normal(size=gradient.shape)
        above, below = (
            (plain([*arrays[:number], arrays[number] + step * direction, *arrays[number + 1 :]])[np.hstack(chosen)])
            for step in (1e-6, -1e-6)
        )
        slope = ((above - below) * weights).sum() / 2e-6
        assert (gradient * direction).sum() == pytest.approx(slope, rel=0.01, abs=0.01), number


def test_a_step_of_adam():
    """The mean becomes 0.1 of the gradient and the square 0.01 of its square, so each weight moves by the rate."""
    weights, (mean, square) = np.array([1, 2, 4], np.float32), np.zeros((2, 3), np.float32)
    adam(weights, np.array([3, -50, 0], np.float32), mean, square, np.float32(0.25), np.float32(0.5))
    assert weights == pytest.approx([0.25, 1.25, 2], abs=1e-4)
