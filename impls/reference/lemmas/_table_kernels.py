"""Hashing strings, and a hash table with open addressing. Saved models depend on the hash."""

import numpy as np

from impls.reference._arrays import Integers, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._strings import Strings

_SCATTER = 0x9E3779B97F4A7C15 - 2**64  # 2**64 over the golden ratio, as a signed number

CHECK, FIRST, STOP, TOTAL = range(4)
"""The columns of a slot: half of its key, the range of its rows, and its count. An empty slot has a count of 0."""


@kernel
def mix(key: int, value: int) -> int:
    """The hash of what `key` stands for, followed by `value`."""
    key = (key + value + 1) * _SCATTER
    return key ^ (key >> 29)


@kernel
def hashed(key: int, letters: SmallIntegers, start: int, stop: int) -> int:
    """The hash of what `key` stands for, followed by `letters[start:stop]`."""
    for at in range(start, stop):
        key = mix(key, letters[np.uint64(at)])
    return key


@kernel
def hash_each(strings: Strings) -> Integers:
    """The hash of each of `strings`."""
    letters, starts = strings
    keys = np.empty(len(starts) - 1, np.int64)
    for n in range(len(keys)):
        keys[n] = hashed(0, letters, starts[n], starts[n + 1] - 1)
    return keys


@kernel
def find(slots: SmallIntegers, key: int) -> int:
    """The slot that holds `key`, or else the empty one where it belongs. The number of `slots` is a power of 2."""
    slot = (key >> 32) & (len(slots) - 1)
    while slots[slot, TOTAL] and slots[slot, CHECK] != np.int32(key):
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def fill(slots: SmallIntegers, keys: Integers, bounds: Integers, totals: Integers) -> None:
    """Put distinct `keys` into empty `slots`. The rows of key `n` run from `bounds[n]` to `bounds[n + 1]`."""
    for n, key in enumerate(keys):
        slot = find(slots, key)
        slots[slot, CHECK], slots[slot, TOTAL] = np.int32(key), totals[n]
        slots[slot, FIRST], slots[slot, STOP] = bounds[n], bounds[n + 1]
