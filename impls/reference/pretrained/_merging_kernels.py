"""Byte-pair encoding's one rule: merge the pair of lowest rank, the leftmost first, until no pair can be merged.

The symbols of a word are rows of (start, end, token), like pieces. Both kernels merge in place the rows from `first` up
to `last`, and return where the merged rows end.
"""

import heapq

import numpy as np

from impls.reference._arrays import NONE, Integers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._batch import END, TOKEN, Pieces, put, row
from impls.reference.pretrained._pair_table import MISSING, PairTable, look_up

RANK_SHIFT = 32
"""The value of a pair in the table of merges is its rank, shifted by this, plus the token that it merges into."""
_LOW_BITS = (1 << RANK_SHIFT) - 1

FEW = 48
"""Up to this many symbols, a scan is faster than a queue."""


@inlined
def merge_few(merges: PairTable, symbols: Pieces, first: int, last: int, pairs: Integers) -> int:
    """Scan for the best pair before each merge. `pairs` is room for the values of `FEW` pairs."""
    size = last - first
    for index in range(size - 1):
        pairs[index] = look_up(merges, symbols[first + index, TOKEN], symbols[first + index + 1, TOKEN])
    while size > 1:
        best, lowest = 0, MISSING
        for index in range(size - 1):
            if pairs[index] < lowest:
                best, lowest = index, pairs[index]
        if lowest == MISSING:
            break
        size, left, token = size - 1, first + best, lowest & _LOW_BITS
        symbols[left, END], symbols[left, TOKEN] = symbols[left + 1, END], token
        for index in range(best + 1, size):
            start, end, moved = row(symbols, first + index + 1)
            put(symbols, first + index, start, end, moved)
            pairs[index] = pairs[index + 1]
        if best > 0:
            pairs[best - 1] = look_up(merges, symbols[left - 1, TOKEN], token)
        if best < size - 1:
            pairs[best] = look_up(merges, token, symbols[left + 1, TOKEN])
    return first + size


@kernel
def merge_many(merges: PairTable, ranks: int, symbols: Pieces, first: int, last: int) -> int:
    """Keep the symbols in a linked list, and the pairs in a queue.

    In a long word, a pair waits in the bucket of its rank, and the buckets are emptied in order, in linear time.
    A heap, at log n for each pair, takes the rest: a bucket that was not filled from left to right, a pair whose rank
    has been passed, and all the pairs of a word too short to pay for the buckets.
    """
    word, size = symbols[first:last], last - first
    before, after = np.arange(-1, size, dtype=np.int32), np.arange(1, size + 1, dtype=np.int32)
    pairs = np.full(size, MISSING)  # the value of the pair that each symbol begins
    buckets = ranks if 64 * size > ranks else 0
    newest, entries = np.full(buckets, NONE, np.int32), np.empty((3 * size if buckets else 0, 2), np.int32)
    heap, due = [0 for _ in range(0)], [0 for _ in range(0)]  # of rank and position, packed like the values of pairs
    stale = list(range(size - 2, -1, -1))  # the symbols whose pair is yet to be looked up
    current, entered = NONE if buckets else ranks, 0
    while True:
        while stale:
            left = stale.pop()
            pairs[left] = look_up(merges, word[left, TOKEN], word[after[left], TOKEN])
            rank = pairs[left] >> RANK_SHIFT
            if rank <= current:
                heapq.heappush(heap, rank << RANK_SHIFT | left)
            elif pairs[left] != MISSING:
                entries[entered, 0], entries[entered, 1], newest[rank] = left, newest[rank], entered
                entered += 1
        while not heap and not due and current + 1 < buckets:
            current += 1
            entry, ordered = newest[current], True
            while entry != NONE:
                due.append(current << RANK_SHIFT | entries[entry, 0])
                entry, ordered = entries[entry, 1], ordered and (len(due) == 1 or due[-1] <= due[-2])
            if not ordered:
                while due:
                    heapq.heappush(heap, due.pop())
        if not heap and not due:
            break
        turn = due.pop() if due and (not heap or due[-1] < heap[0]) else heapq.heappop(heap)
        left = turn & _LOW_BITS
        if pairs[left] >> RANK_SHIFT == turn >> RANK_SHIFT:  # or else a neighbour was merged while it waited
            right = after[left]
            word[left, END], word[left, TOKEN] = word[right, END], pairs[left] & _LOW_BITS
            after[left], before[after[right]], pairs[left], pairs[right] = after[right], left, MISSING, MISSING
            if after[left] < size:
                stale.append(left)
            if left > 0:
                stale.append(before[left])
    left = 0
    while left < size:
        start, end, token = row(word, left)
        first, left = put(symbols, first, start, end, token), after[left]
    return first
