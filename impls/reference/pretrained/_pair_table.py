"""A hash table from pairs of numbers to numbers, with linear probing, for kernels."""

import numpy as np

from impls.reference._arrays import Integers
from impls.reference._compiling import inlined, kernel

PairTable = Integers
"""A row for each slot: the two numbers of its pair packed into one, and its value."""
_KEY, _VALUE = range(2)
_EMPTY = -1

MISSING = np.iinfo(np.int64).max
"""The value of a pair that is not in the table. It is greater than any other."""


@kernel
def pair_table(lefts: Integers, rights: Integers, values: Integers) -> PairTable:
    """Build the table, less than a quarter full. A pair that is given twice has its last value."""
    slots = 2
    while slots <= 4 * len(values):
        slots *= 2
    table = np.empty((slots, 2), np.int64)
    for slot in range(slots):
        table[slot, _KEY], table[slot, _VALUE] = _EMPTY, MISSING
    for number in range(len(values)):
        key = lefts[number] << 32 | rights[number]
        slot = _slot(table, key)
        table[slot, _KEY], table[slot, _VALUE] = key, values[number]
    return table


@inlined
def look_up(table: PairTable, left: int, right: int) -> int:
    """The value of a pair, or `MISSING`."""
    value: int = table[_slot(table, left << 32 | right), _VALUE]
    return value


@inlined
def _slot(table: PairTable, key: int) -> int:
    """The slot that holds a key, or the empty one where it would go."""
    slot = (key * 0x2545F4914F6CDD1D >> 36) & (len(table) - 1)
    while table[slot, _KEY] != key and table[slot, _KEY] != _EMPTY:
        slot = (slot + 1) & (len(table) - 1)
    return slot
