"""Applying merges to many words at once, compiled by Numba.

It scans a word for its earliest merge each time. For a word of ordinary length that is quicker than keeping a queue,
as `bpe.Segmenter` does, but its time grows with the square of the length.
"""

import numpy as np

from impls.reference._arrays import Integers
from impls.reference._compiling import kernel
from impls.reference.pretrained._pair_table import MISSING, PairTable, look_up


@kernel
def merge_words(symbols: Integers, lasts: Integers, ranks: PairTable, joined: Integers) -> Integers:
    """Merge `symbols` in place, within words whose last symbols are at `lasts`. Returns where each piece starts.

    `ranks` has the rank of each pair of symbols that merges, and `joined` the symbol that the merge of each rank makes.
    """
    length = np.ones(len(symbols), np.int32)  # of the symbol that starts at each place, or 0 if none does
    rank_at = np.full(len(symbols), MISSING)  # of the pair that starts at each place
    first = 0
    for last in lasts:
        for place in range(first, last):
            rank_at[place] = look_up(ranks, symbols[place], symbols[place + 1])
        while True:
            rank, best = MISSING, 0
            for place in range(first, last):
                if rank_at[place] < rank:
                    rank, best = rank_at[place], place
            if rank == MISSING:
                break
            second = best + length[best]
            before, after = best - 1, second + length[second]
            symbols[best], length[best], length[second], rank_at[second] = joined[rank], after - best, 0, MISSING
            rank_at[best] = look_up(ranks, symbols[best], symbols[after]) if after <= last else MISSING
            if best > first:
                while length[before] == 0:
                    before -= 1
                rank_at[before] = look_up(ranks, symbols[before], symbols[best])
        first = last + 1
    return np.flatnonzero(length)
