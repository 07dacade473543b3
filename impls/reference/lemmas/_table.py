"""A table from strings to the items that were counted with them, in arrays that a Numba kernel can search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Integers, SmallIntegers
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table_kernels import fill, hash_each

_MOST_ITEMS = 8


class Table(NamedTuple):
    """A key's slot gives its count and a range of rows. These hold its commonest items, in order, and their shares.

    The shares add up to less than 1. As in Witten-Bell smoothing, some is kept for items that the key has not yet had.
    """

    slots: SmallIntegers
    items: SmallIntegers
    shares: NDArray[np.float32]


class Tally:
    """Pairs of a key and an item, sorted once, so that tables with different counts of them are quick to make."""

    def __init__(self, keys: Sequence[str], items: Sequence[int]) -> None:
        self._keys, key_numbers = np.unique(hash_each(Strings.of(keys)), return_inverse=True)
        pairs, self._pair_numbers = np.unique(key_numbers << 32 | np.array(items, np.int64), return_inverse=True)
        self._owners, self._items = pairs >> 32, pairs.astype(np.int32)

    def table(self, counts: Integers) -> Table:
        """The table in which each of the pairs, in the order that they were given, occurs `counts` times."""
        sums = np.bincount(self._pair_numbers, counts, len(self._items)).astype(np.int64)
        rows = np.flatnonzero(sums)
        rows = rows[np.argsort((self._owners[rows] << 32) - sums[rows], kind="stable")]
        owners = self._owners[rows]
        firsts = np.flatnonzero(np.diff(owners, prepend=-1))
        sizes, totals = np.diff(firsts, append=len(rows)), np.add.reduceat(sums[rows], firsts)
        shares = sums[rows] / np.repeat(totals + sizes, sizes)
        kept = np.arange(len(rows)) - np.repeat(firsts, sizes) < _MOST_ITEMS
        slots = np.zeros((2 << len(firsts).bit_length(), 4), np.int32)
        fill(slots, self._keys[owners[firsts]], np.append(0, np.cumsum(np.minimum(sizes, _MOST_ITEMS))), totals)
        return Table(slots, self._items[rows[kept]], shares[kept].astype(np.float32))
