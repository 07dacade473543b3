"""The inner loops of an LSTM and of its training, compiled by Numba.

Arrays are indexed by position, sentence and unit. `gates` has four blocks of units: the input, forget and output gates,
and the candidate. `cells` and `states` start with an extra position, which is all zeros.
"""

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel

Floats = NDArray[np.float32]

_ONE, _HALF = np.float32(1), np.float32(0.5)


@kernel(fastmath=True)
def _tanh(value: np.float32) -> np.float32:
    """Lambert's continued fraction, which is within 0.0001 of tanh and can be computed for many values at once."""
    x = min(max(value, np.float32(-4.97)), np.float32(4.97))
    square = x * x
    above = x * (np.float32(135135) + square * (np.float32(17325) + square * (np.float32(378) + square)))
    below = np.float32(135135) + square * (np.float32(62370) + square * (np.float32(3150) + square * np.float32(28)))
    return np.float32(np.divide(above, below))


@kernel(fastmath=True)
def read(gates: Floats, from_state: Floats, bias: Floats, cells: Floats, states: Floats) -> None:
    """Fill `cells` and `states`. `gates` comes with what the inputs add to each gate, and is left with its value."""
    steps, sentences, _ = gates.shape
    units = len(from_state)
    for step in range(steps):
        recalled = states[step] @ from_state
        for sentence in range(sentences):
            gate, added = gates[step, sentence], recalled[sentence]
            for unit in range(4 * units):
                gate[unit] = _tanh(gate[unit] + added[unit] + bias[unit])
            for unit in range(3 * units):
                gate[unit] = _HALF + _HALF * gate[unit]  # a sigmoid
            admit, keep, show, candidate = gate[:units], gate[units:], gate[2 * units :], gate[3 * units :]
            before, after, state = cells[step, sentence], cells[step + 1, sentence], states[step + 1, sentence]
            for unit in range(units):
                after[unit] = keep[unit] * before[unit] + admit[unit] * candidate[unit]
            for unit in range(units):
                state[unit] = show[unit] * _tanh(after[unit])


@kernel(fastmath=True)
def read_back(gates: Floats, to_state: Floats, cells: Floats, of_states: Floats) -> None:
    """Replace `gates` by the gradients of their inputs. `of_states` has the gradients from the layer above.

    `to_state` is the transpose of the weights from the state to the gates.
    """
    steps, sentences, units = of_states.shape
    later_states, of_cells = np.zeros((sentences, units), np.float32), np.zeros((sentences, units), np.float32)
    for step in range(steps - 1, -1, -1):
        for sentence in range(sentences):
            gate, of_state, of_cell = gates[step, sentence], later_states[sentence], of_cells[sentence]
            admit, keep, show, candidate = gate[:units], gate[units:], gate[2 * units :], gate[3 * units :]
            before, after, above = cells[step, sentence], cells[step + 1, sentence], of_states[step, sentence]
            for unit in range(units):
                squashed, shown = _tanh(after[unit]), (of_state[unit] + above[unit]) * show[unit]
                of_cell[unit] += shown * (_ONE - squashed * squashed)
                show[unit] = shown * squashed * (_ONE - show[unit]) / _HALF
            for unit in range(units):
                admitted, value = of_cell[unit] * admit[unit], candidate[unit]
                admit[unit] = admitted * value * (_ONE - admit[unit]) / _HALF
                candidate[unit] = admitted * (_ONE - value * value)
            for unit in range(units):
                of_cell[unit] *= keep[unit]
                keep[unit] = of_cell[unit] * before[unit] * (_ONE - keep[unit]) / _HALF
        later_states = gates[step] @ to_state


@kernel(fastmath=True)
def adam(weights: Floats, gradient: Floats, mean: Floats, square: Floats, rate: np.float32, kept: np.float32) -> None:
    """One step of Adam (Kingma and Ba, 2015) on flat arrays, in which the weights also shrink to the share `kept`."""
    tiny = np.float32(1e-12)  # keeps an unused weight's moments above the range where floats are slow
    for at in range(len(weights)):
        mean[at] += np.float32(0.1) * (gradient[at] + tiny - mean[at])
        square[at] += np.float32(0.01) * (gradient[at] * gradient[at] + tiny - square[at])
        weights[at] = kept * weights[at] - rate * np.divide(mean[at], np.sqrt(square[at] + tiny))
