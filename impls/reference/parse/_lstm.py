"""A bidirectional LSTM layer (Hochreiter and Schmidhuber, 1997), with its gradients, in single precision.

Arrays are indexed by position, sentence and unit. Within a layer, an axis for the two directions comes first.
"""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import Integers
from impls.reference.parse._lstm_kernels import Floats, read, read_back


class Layer(NamedTuple):
    """Weights for each direction. Their columns are the input, forget and output gates, and then the candidate."""

    from_input: Floats
    from_state: Floats
    bias: Floats

    @classmethod
    def new(cls, inputs: int, units: int, random: np.random.Generator) -> "Layer":
        """Random weights, with the forget gates mostly open."""
        bias = np.zeros((2, 4 * units), np.float32)
        bias[..., units : 2 * units] = 0.5
        return cls(random_weights((2, inputs, 4 * units), random), random_weights((2, units, 4 * units), random), bias)


def random_weights(shape: tuple[int, ...], random: np.random.Generator) -> Floats:
    """Weights that make outputs vary about half as much as the inputs, which are along the last axis but one."""
    return np.asarray(0.5 * random.standard_normal(shape) / np.sqrt(shape[-2]), np.float32)


class Reading:
    """What `layer` makes of `inputs`, whose sentences have these `lengths` and are padded at the end.

    `outputs` has the state of the left-to-right LSTM at each position, followed by that of the right-to-left one.
    """

    def __init__(self, layer: Layer, inputs: Floats, lengths: Integers) -> None:
        steps, sentences, _ = inputs.shape
        position = np.arange(steps)[:, None]
        self._reversed = np.where(position < lengths, lengths - 1 - position, position), np.arange(sentences)
        self._layer, self._inputs = layer, np.stack([inputs, inputs[self._reversed]]).reshape(2, steps * sentences, -1)
        self._gates = (self._inputs @ layer.from_input).reshape(2, steps, sentences, -1)
        self._cells, self._states = np.zeros((2, 2, steps + 1, sentences, layer.from_state.shape[1]), np.float32)
        for way in range(2):
            read(self._gates[way], layer.from_state[way], layer.bias[way], self._cells[way], self._states[way])
        self.outputs: Floats = np.concatenate([self._states[0, 1:], self._states[1, 1:][self._reversed]], axis=2)

    def gradients(self, of_outputs: Floats) -> tuple[Floats, Layer]:
        """The gradients of a loss for the inputs and the weights, given that for the outputs. Call it only once."""
        (steps, sentences, _), layer = of_outputs.shape, self._layer
        forward, backward = np.split(of_outputs, 2, axis=2)
        for way, of_states in enumerate((forward, backward[self._reversed])):
            read_back(self._gates[way], layer.from_state[way].T.copy(), self._cells[way], of_states.copy())
        of_gates = self._gates.reshape(2, steps * sentences, -1)
        earlier = self._states[:, :-1].reshape(2, steps * sentences, -1)
        forward, backward = (of_gates @ layer.from_input.swapaxes(1, 2)).reshape(2, steps, sentences, -1)
        of_layer = Layer(
            self._inputs.swapaxes(1, 2) @ of_gates, earlier.swapaxes(1, 2) @ of_gates, of_gates.sum(axis=1)
        )
        return forward + backward[self._reversed], of_layer
