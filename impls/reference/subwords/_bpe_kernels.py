"""Applying merges to a whole text, as `bpe.Segmenter` does to one word, compiled by Numba."""

import heapq
from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers, SmallIntegers
from impls.reference._compiling import kernel

_SPACE = ord(" ")
_PLACES = 1 << 32  # an entry of the queue is rank * _PLACES + place


class Merges(NamedTuple):
    """Merges by their rank, and a hash table that finds them. Symbols are numbers."""

    left: Integers
    right: Integers
    joined: Integers
    slots: SmallIntegers
    """Each has a rank or `NONE`. Their number is a power of two, and most are empty."""


@kernel
def fill_slots(merges: Merges) -> None:
    """Enter each merge in the hash table. Of two merges of the same pair, the earlier counts."""
    for rank in range(len(merges.left) - 1, -1, -1):
        merges.slots[_slot(merges.slots, merges.left, merges.right, merges.left[rank], merges.right[rank])] = rank


@kernel
def merge_words(text: SmallIntegers, symbols: Integers, merges: Merges) -> Integers:
    """Merge the `symbols` of `text`, in which a space ends each word, in place. Returns where each piece starts."""
    left, right, joined, slots = merges
    length = np.ones(len(text), np.int32)  # of the symbol that starts at each place, or 0 if none does
    previous = np.arange(-1, len(text))
    queue, start = [0], 0
    queue.clear()  # the entry only told Numba the type
    for last in range(len(text)):
        if text[last] != _SPACE:
            rank = slots[_slot(slots, left, right, symbols[last], symbols[last + 1])]
            if rank != NONE:
                heapq.heappush(queue, rank * _PLACES + last)
            continue
        while queue:
            entry = heapq.heappop(queue)
            rank, place = entry // _PLACES, entry % _PLACES
            second = place + length[place]
            if not place < second <= last or symbols[place] != left[rank] or symbols[second] != right[rank]:
                continue  # one of the two has been merged since
            after = second + length[second]
            symbols[place], length[place], length[second], previous[after] = joined[rank], after - place, 0, place
            for first, following in ((previous[place], place), (place, after)):
                if start <= first and following <= last:
                    rank = slots[_slot(slots, left, right, symbols[first], symbols[following])]
                    if rank != NONE:
                        heapq.heappush(queue, rank * _PLACES + first)
        start = last + 1
    return np.flatnonzero(length)


@kernel
def _slot(slots: SmallIntegers, left: Integers, right: Integers, first: int, second: int) -> int:
    """The slot that holds the merge of `first` and `second`, or the empty one where it would go."""
    slot = (first * 0x9E3779B1 + second * 0x85EBCA6B) >> 11 & len(slots) - 1
    while slots[slot] != NONE and (left[slots[slot]] != first or right[slots[slot]] != second):
        slot = slot + 1 & len(slots) - 1
    return slot
