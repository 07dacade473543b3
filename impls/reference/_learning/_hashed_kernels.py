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
def hash_row(keys: Keys, template: int, places: Places) -> None:
    """Fill `places` from one template's `keys`: mix each with the template's number, and keep the top `BITS` bits."""
    for instance in range(len(keys)):
        mixed = (keys[instance] + np.uint64(template << 40)) * SCATTER
        mixed = (mixed ^ mixed >> np.uint64(32)) * SCATTER
        places[instance] = mixed >> np.uint64(64 - BITS)


@kernel
def hash_keys(keys: Keys) -> Places:
    """The places of `keys`, which has a row for each template."""
    places = np.empty(keys.shape, np.int32)
    for template in range(len(keys)):
        hash_row(keys[template], template, places[template])
    return places


@kernel
def add_weights(weights: NDArray[np.int16], keys: Keys, first_template: int, sums: SmallIntegers) -> None:
    """Add to `sums` the weights of each column of `keys`, whose rows are the templates from `first_template` on."""
    places = np.empty(len(sums), np.int32)
    for row in range(len(keys)):
        hash_row(keys[row], first_template + row, places)
        for instance in range(len(sums)):
            sums[instance] += weights[np.uint32(places[instance])]
