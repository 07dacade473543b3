"""Applying merges to a whole text, as `bpe.Segmenter` does to one word, compiled by Numba."""

import heapq

import numpy as np

from impls.reference._arrays import Integers, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.pretrained._pair_table import MISSING, PairTable, look_up

_SPACE = ord(" ")
_PLACES = 1 << 32  # an entry of the queue is rank * _PLACES + place


@kernel
def merge_words(text: SmallIntegers, symbols: Integers, ranks: PairTable, joined: Integers) -> Integers:
    """Merge the `symbols` of `text`, in which a space ends each word, in place. Returns where each piece starts.

    `ranks` has the rank of each pair of symbols that merges, and `joined` the symbol that the merge of each rank makes.
    """
    length = np.ones(len(text), np.int32)  # of the symbol that starts at each place, or 0 if none does
    previous = np.arange(-1, len(text))
    rank_at = np.full(len(text), MISSING)  # of the pair that starts at each place
    queue, first = [0 for _ in range(0)], 0  # empty, in a way that tells Numba the type
    for last in np.flatnonzero(text == _SPACE):
        for place in range(first, last):
            rank_at[place] = look_up(ranks, symbols[place], symbols[place + 1])
            if rank_at[place] != MISSING:
                heapq.heappush(queue, rank_at[place] * _PLACES + place)
        while queue:
            entry = heapq.heappop(queue)
            rank, place = entry // _PLACES, entry % _PLACES
            if rank_at[place] != rank:  # one of the two has been merged since
                continue
            second = place + length[place]
            after = second + length[second]
            symbols[place], length[place], length[second], previous[after] = joined[rank], after - place, 0, place
            rank_at[place] = rank_at[second] = MISSING
            for left, right in ((previous[place], place), (place, after)):
                if first <= left and right <= last:
                    rank_at[left] = look_up(ranks, symbols[left], symbols[right])
                    if rank_at[left] != MISSING:
                        heapq.heappush(queue, rank_at[left] * _PLACES + left)
        first = last + 1
    return np.flatnonzero(length)
