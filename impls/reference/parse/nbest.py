"""Lazy n-best parsing (Huang and Chiang, 2005, algorithm 3).

Each item of a filled CKY chart keeps a heap of candidate derivations. Its next best derivation is a candidate already,
or is the last one taken with one child replaced by that child's next best. So each further tree costs only the work on
the nodes that differ.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._chart import Scores, cell
from impls.reference.parse._tables import Tables

__all__: list[str] = []


class _Item(NamedTuple):
    symbol: int
    start: int
    end: int


class _Derivation(NamedTuple):
    """One way to build an item: its children, and which of each child's derivations it uses (0 is the best)."""

    cost: float
    """Minus the log probability, so that the heap gives the best first."""
    children: tuple[_Item, ...]
    ranks: tuple[int, ...]


@dataclass
class _Progress:
    candidates: list[_Derivation]
    found: list[_Derivation] = field(default_factory=list)
    expanded: int = 0
    seen: set[tuple[tuple[_Item, ...], tuple[int, ...]]] = field(default_factory=set)


class Derivations:
    """Iterates over the parses of `terminals`, best first, given their filled CKY `chart` under `tables`.

    If the grammar has a unary cycle, the iteration may never end.
    """

    def __init__(self, tables: Tables, chart: Scores, terminals: Sequence[str]) -> None:
        self._tables, self._chart, self._terminals = tables, chart, terminals
        self._progress: dict[_Item, _Progress] = {}

    def __iter__(self) -> Iterator[Parse]:
        root, rank = _Item(0, 0, len(self._terminals)), 0
        while self._terminals and (derivation := self._nth(root, rank)):
            yield Parse(self._tree(root, rank), -derivation.cost)
            rank += 1

    def _nth(self, item: _Item, rank: int) -> _Derivation | None:
        if item not in self._progress:
            self._progress[item] = _Progress(sorted(self._first_derivations(item)))
        progress = self._progress[item]
        while len(progress.found) <= rank:
            if progress.expanded < len(progress.found):
                progress.expanded += 1
                self._add_neighbours(progress, progress.found[-1])
            if not progress.candidates:
                return None
            progress.found.append(heapq.heappop(progress.candidates))
        return progress.found[rank]

    def _add_neighbours(self, progress: _Progress, last: _Derivation) -> None:
        """Add a candidate for each child of `last`, with that child's next best derivation in its place."""
        for position, (child, rank) in enumerate(zip(last.children, last.ranks, strict=True)):
            ranks = (*last.ranks[:position], rank + 1, *last.ranks[position + 1 :])
            if (last.children, ranks) not in progress.seen and (worse := self._nth(child, rank + 1)):
                progress.seen.add((last.children, ranks))
                cost = last.cost + worse.cost - self._progress[child].found[rank].cost
                heapq.heappush(progress.candidates, _Derivation(cost, last.children, ranks))

    def _first_derivations(self, item: _Item) -> Iterator[_Derivation]:
        """For each way to build the item, the one that uses the best of each child."""
        (symbol, start, end), binary, unary = item, self._tables.binary, self._tables.unary
        if end - start == 1:
            tags, scores = self._tables.tags(self._terminals[start])
            yield from (_Derivation(-score, (), ()) for score in scores[tags == symbol].tolist())
        for rule in np.flatnonzero(unary.parent == symbol):
            if (score := self._chart[cell(start, end), unary.first[rule]] + unary.score[rule]) > -np.inf:
                yield _Derivation(-float(score), (_Item(int(unary.first[rule]), start, end),), (0,))
        rules = np.flatnonzero(binary.parent == symbol)
        first, last = binary.first[rules], binary.last[rules]
        for split in range(start + 1, end):
            scores = self._chart[cell(start, split), first] + self._chart[cell(split, end), last] + binary.score[rules]
            for index in np.flatnonzero(scores > -np.inf).tolist():
                children = _Item(int(first[index]), start, split), _Item(int(last[index]), split, end)
                yield _Derivation(-float(scores[index]), children, (0, 0))

    def _tree(self, item: _Item, rank: int) -> Tree:
        derivation = self._nth(item, rank)
        assert derivation is not None
        children = tuple([self._tree(*pair) for pair in zip(derivation.children, derivation.ranks, strict=True)])
        return Tree(self._tables.symbols[item.symbol], children or (self._terminals[item.start],))
