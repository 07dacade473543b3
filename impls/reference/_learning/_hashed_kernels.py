"""The inner loops of the hashed linear classifier, compiled by Numba."""

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import SmallIntegers
from impls.reference._compiling import kernel

Keys = NDArray[np.uint64]
Places = NDArray[np.int32]

BITS = 22
SCATTER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio, as in Fibonacci hashing


@kernel
def hash_keys(keys: Keys) -> Places:
    """Mix each key with the number of its row, and keep the top `BITS` bits."""
    places = np.empty(keys.shape, np.int32)
    for template in range(keys.shape[0]):
        for instance in range(keys.shape[1]):
            mixed = (keys[template, instance] + np.uint64(template << 40)) * SCATTER
            mixed = (mixed ^ mixed >> np.uint64(32)) * SCATTER
            places[template, instance] = mixed >> np.uint64(64 - BITS)
    return places


@kernel
def sum_weights(weights: NDArray[np.int16], places: Places) -> SmallIntegers:
    """The sum of the weights at each column of `places`."""
    sums = np.zeros(places.shape[1], np.int32)
    for template in range(places.shape[0]):
        for instance in range(places.shape[1]):
            sums[instance] += weights[np.uint32(places[template, instance])]
    return sums
