"""The inner loops of A* parsing, compiled by Numba."""

import heapq

import numpy as np

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Numbers, Rules, Scores, cell


@kernel
def best_outside(chart: Scores, length: int, binary: Rules, unary: Rules) -> Scores:
    """For each item of a filled CKY `chart`, the best score of the rest of a parse that contains it."""
    outside = np.full(chart.shape, -np.inf)
    outside[cell(0, length), 0] = 0
    for end in range(length, 0, -1):
        for start in range(end):
            above, improved = outside[cell(start, end)], True
            while improved:
                improved = False
                for rule in range(len(unary.parent)):
                    if above[unary.parent[rule]] + unary.score[rule] > above[unary.first[rule]]:
                        above[unary.first[rule]], improved = above[unary.parent[rule]] + unary.score[rule], True
            for split in range(start + 1, end):
                left, right = cell(start, split), cell(split, end)
                for rule in range(len(binary.parent)):
                    around = above[binary.parent[rule]] + binary.score[rule]
                    if around > -np.inf:
                        first, last = binary.first[rule], binary.last[rule]
                        outside[left, first] = max(outside[left, first], around + chart[right, last])
                        outside[right, last] = max(outside[right, last], around + chart[left, first])
    return outside


@kernel
def explore(chart: Scores, length: int, rules: tuple[Rules, Rules, Rules], estimate: Scores, groups: Numbers) -> int:
    """Take items off the agenda, best first, until the root is taken. Returns how many were taken.

    `chart` starts with the words' tags, and is filled in place. `rules` are the unary rules, the binary ones, and the
    binary ones with their children swapped. An item's priority is its score plus `estimate[cell, groups[symbol]]`.
    """
    unary, binary, mirrored = rules
    finished = np.zeros(chart.shape, np.bool_)
    agenda = [(np.inf, 0, 0, 1)]
    for start in range(length):
        for tag in np.flatnonzero(chart[cell(start, start + 1)] > -np.inf):
            promise = chart[cell(start, start + 1), tag] + estimate[cell(start, start + 1), groups[tag]]
            heapq.heappush(agenda, (-promise, tag, start, start + 1))

    def offer(parent: int, start: int, end: int, score: float) -> None:
        place = cell(start, end)
        if score <= chart[place, parent] or finished[place, parent] or estimate[place, groups[parent]] == -np.inf:
            return
        chart[place, parent] = score
        heapq.heappush(agenda, (-score - estimate[place, groups[parent]], np.int64(parent), start, end))

    while agenda[0][0] < np.inf and not finished[cell(0, length), 0]:
        _, symbol, start, end = heapq.heappop(agenda)
        if finished[cell(start, end), symbol]:
            continue
        finished[cell(start, end), symbol], score = True, chart[cell(start, end), symbol]
        for rule in range(unary.offsets[symbol], unary.offsets[symbol + 1]):
            offer(unary.parent[rule], start, end, score + unary.score[rule])
        for far in range(end + 1, length + 1):
            for rule in range(binary.offsets[symbol], binary.offsets[symbol + 1]):
                if finished[cell(end, far), binary.last[rule]]:
                    total = score + chart[cell(end, far), binary.last[rule]] + binary.score[rule]
                    offer(binary.parent[rule], start, far, total)
        for far in range(start):
            for rule in range(mirrored.offsets[symbol], mirrored.offsets[symbol + 1]):
                if finished[cell(far, start), mirrored.last[rule]]:
                    total = chart[cell(far, start), mirrored.last[rule]] + score + mirrored.score[rule]
                    offer(mirrored.parent[rule], far, end, total)
    return np.count_nonzero(finished)
