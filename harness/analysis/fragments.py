"""How tokenisers cut a benchmark's text: a few examples in pieces, and the words that each cuts into the most."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from harness.errors import InputError
from harness.results.record import Result
from harness.results.stored import StoredBenchmark
from harness.tasks.capabilities.showing import HasExactOutputs, ShowsCuts
from harness.tasks.mistakes.pieces import Cut, words_in_cuts
from harness.tasks.task import AnyCase

_Shown = TypeVar("_Shown")

_WORDS, _LONGEST_WORD = 8, 40
_EASY_TO_READ, _MOST_CUTS = 80, 200


class CutExample(NamedTuple):
    """One example's place, and its cuts by the names of the rows that cut it alike."""

    where: str
    lines: list[tuple[list[str], list[Cut]]]


class Fragmented(NamedTuple):
    """A word, how often it occurs, and the most tokens that it takes, with those cuts."""

    word: str
    times: int
    tokens: int
    cuts: list[Cut]


class Fragments(NamedTuple):
    """All that `diff` and the report show of the cuts in one benchmark."""

    dataset: str
    examples: list[CutExample]
    words: list[tuple[list[str], list[Fragmented]]]
    """The worst words, by the names of the rows that have the same ones."""
    differing: int
    """On how many examples the rows' outputs are not all the same."""
    size: int


def fragments_of(stored: StoredBenchmark, results: Sequence[Result], examples: int) -> Fragments | None:
    """The cuts of the rows `results` in `stored`, with up to `examples` examples; None if the task has no cuts.

    The examples are those of a handy length, and first those on which the rows differ.
    """
    task = stored.task
    if not isinstance(task, ShowsCuts) or not isinstance(task, HasExactOutputs) or not results:
        return None
    cases = stored.cases
    outputs = {result.impl: [each.output for each in stored.predictions(result)] for result in results}
    agree = [len({each and task.exact(each) for each in row}) == 1 for row in zip(*outputs.values(), strict=True)]
    chosen = heapq.nsmallest(
        examples, range(len(cases)), lambda at: (agree[at], abs(len(cases[at].input) - _EASY_TO_READ))
    )
    shown = []
    for at in chosen:
        cuts = {impl: task.cuts(cases[at], row[at]) for impl, row in outputs.items() if row[at]}
        shown.append(
            CutExample(cases[at].where, _alike({impl: each[:_MOST_CUTS] for impl, each in cuts.items() if each}))
        )
    words = {impl: worst for impl, row in outputs.items() if (worst := _worst_words(task, cases, row))}
    return Fragments(stored.record.dataset, shown, _alike(words), agree.count(False), len(cases))


def fragments_for(
    benchmarks: Sequence[StoredBenchmark], task: str, impls: Sequence[str], dataset: str | None, examples: int
) -> Iterator[tuple[list[str], Fragments]]:
    """The full names of the rows `impls` and their cuts, in each benchmark of `task` and `dataset` that has them."""
    for stored in benchmarks:
        if stored.record.task == task and dataset in (None, stored.record.dataset):
            try:
                results = [stored.result(impl) for impl in impls]
            except InputError:  # a task's datasets need not all have the same rows
                continue
            if fragments := fragments_of(stored, results, examples):
                yield [result.impl for result in results], fragments


def _worst_words(task: ShowsCuts, cases: Sequence[AnyCase], outputs: Sequence[object]) -> list[Fragmented]:
    """Those of the most tokens. A run of over `_LONGEST_WORD` characters is an address or a clause, and no word."""
    times: Counter[str] = Counter()
    worst: dict[str, tuple[int, list[Cut]]] = {}
    for case, output in zip(cases, outputs, strict=True):
        cuts = task.cuts(case, output) if output else None
        for word, inside in words_in_cuts(case.input, task.words(case), cuts) if cuts else ():
            times[word] += 1
            tokens = sum(cut.tokens for cut in inside)
            if tokens > worst.get(word, (1, []))[0] and len(word) <= _LONGEST_WORD:
                worst[word] = tokens, inside
    first = heapq.nlargest(_WORDS, worst, lambda word: (worst[word][0], times[word]))
    return [Fragmented(word, times[word], *worst[word]) for word in first]


def _alike(by_impl: dict[str, _Shown]) -> list[tuple[list[str], _Shown]]:
    distinct = [each for at, each in enumerate(by_impl.values()) if each not in list(by_impl.values())[:at]]
    return [([impl for impl, own in by_impl.items() if own == each], each) for each in distinct]
