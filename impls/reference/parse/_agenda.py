"""The inner loop of A* parsing, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE
from impls.reference._compiling import kernel
from impls.reference.parse._chart import Numbers, Rules, Scores, cell

_BAND = 1 / 16
_ROUNDING = 1e-6


@kernel
def explore(
    chart: Scores, length: int, rules: tuple[Rules, Rules, Rules], estimate: Scores, groups: Numbers, credits: Scores
) -> int:
    """Take items off the agenda, best first, until none can match the best tree. Returns how many were taken.

    `chart` starts with the words' tags, and is filled in place. `rules` are the unary rules, the binary ones, and the
    binary ones with their children swapped. An item's *gap* is `credits[symbol] - estimate[cell, groups[symbol]]` less
    its score. It says how far, at the least, a tree with that item falls short of a ceiling on all trees' scores.

    The agenda is a linked list for each narrow band of gaps, which is cheaper than a heap. So an item may improve after
    it was taken, and is then taken again. Trees that tie with the best are completed too, as they are by CKY.
    """
    unary, binary, mirrored = rules
    agenda, bands = [(0, 0, 0, 0.0, NONE)], [NONE]  # (symbol, start, end, score, the next in the band)
    # The items that were taken, as (far edge, the next), in a list for each symbol and each place to start or end.
    taken, is_taken = [(0, NONE)], np.zeros(chart.shape, np.bool_)
    starting, ending = np.full((2, length + 1, chart.shape[1]), NONE, np.int32)
    band, root = 0, cell(0, length)

    def offer(symbol: int, start: int, end: int, score: float) -> None:
        place = np.uint32(cell(start, end))
        gap = credits[symbol] - estimate[place, groups[symbol]] - score
        if gap < np.inf and score > chart[place, symbol]:
            chart[place, symbol], own = score, max(int(gap / _BAND), band)
            while len(bands) <= own:
                bands.append(NONE)
            agenda.append((np.int64(symbol), start, end, score, bands[own]))
            bands[own] = len(agenda) - 1

    for start in range(length):
        for tag in np.flatnonzero(chart[cell(start, start + 1)] > -np.inf):
            score, chart[cell(start, start + 1), tag] = chart[cell(start, start + 1), tag], -np.inf
            offer(tag, start, start + 1, score)
    while band < len(bands) and band * _BAND <= credits[0] - estimate[root, 0] - chart[root, 0] + _ROUNDING:
        if bands[band] == NONE:
            band += 1
            continue
        symbol, start, end, score, bands[band] = agenda[bands[band]]
        if score < chart[cell(start, end), symbol]:
            continue
        if not is_taken[cell(start, end), symbol]:
            is_taken[cell(start, end), symbol] = True
            taken.append((end, np.int64(starting[start, symbol])))
            taken.append((start, np.int64(ending[end, symbol])))
            starting[start, symbol], ending[end, symbol] = len(taken) - 2, len(taken) - 1
        for rule in range(unary.offsets[symbol], unary.offsets[symbol + 1]):
            offer(unary.parent[rule], start, end, score + unary.score[rule])
        for rule in range(binary.offsets[symbol], binary.offsets[symbol + 1]):
            link = np.int64(starting[end, binary.last[rule]])
            while link != NONE:
                far, link = taken[link]
                total = score + chart[cell(end, far), binary.last[rule]] + binary.score[rule]
                offer(binary.parent[rule], start, far, total)
        for rule in range(mirrored.offsets[symbol], mirrored.offsets[symbol + 1]):
            link = np.int64(ending[start, mirrored.last[rule]])
            while link != NONE:
                far, link = taken[link]
                total = chart[cell(far, start), mirrored.last[rule]] + score + mirrored.score[rule]
                offer(mirrored.parent[rule], far, end, total)
    return len(taken) // 2
