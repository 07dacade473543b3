"""Which inputs go into a sample, and whose output is the draft of each one's labels."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from random import Random
from typing import Any, NamedTuple

from harness.results.disagreements import compare_outputs
from harness.results.outputs.view import View
from harness.tasks.task import AnyCase


class Draft(NamedTuple):
    """A chosen input, the output that stands for its labels until they are corrected, and whose that is."""

    case: AnyCase
    output: Any
    """None if every row failed on it."""
    impl: str
    disagreements: int
    """The places at which two rows differ, summed over all pairs of rows."""
    others: Mapping[str, str]
    """The outputs that differ from it, as text, by the names of their rows."""


def most_disputed(view: View, cases: Sequence[AnyCase], outputs: Mapping[str, Sequence[Any]], count: int) -> list[int]:
    """The positions of up to `count` distinct `cases` on which the rows' `outputs` differ most, the most first."""
    firsts = {case.input: at for at, case in reversed(list(enumerate(cases)))}.values()
    disputes = {at: sum(_distances(view, cases[at], _at(outputs, at)).values()) for at in firsts}
    return sorted((at for at in disputes if disputes[at]), key=lambda at: (-disputes[at], at))[:count]


def at_random(size: int, count: int, seed: int) -> list[int]:
    """`count` of `size` positions, in a random order, so that the first of them are a random sample too.

    With one `seed`, a larger sample starts with every smaller one.
    """
    random = Random(seed)
    draws = [random.random() for _ in range(size)]  # the one method that Python keeps the same in every version
    return sorted(range(size), key=draws.__getitem__)[:count]


def draft_of(view: View, case: AnyCase, outputs: Mapping[str, Sequence[Any]], at: int, impl: str | None) -> Draft:
    """The draft for `case`, which is `at` that position: the output of `impl` or else that nearest to all `outputs`."""
    here = _at(outputs, at)
    distances = _distances(view, case, here)
    usable = [name for name, output in here.items() if output is not None and getattr(output, "tree", "") is not None]
    if not usable:
        return Draft(case, None, "", sum(distances.values()) // 2, {})
    chosen = impl if impl in usable else min(usable, key=distances.__getitem__)
    assert chosen is not None
    spelled = {name: view.spelled(case.input, here[name]) for name in usable}
    others = {name: text for name, text in spelled.items() if text != spelled[chosen]}
    return Draft(case, here[chosen], chosen, sum(distances.values()) // 2, others)


def _at(outputs: Mapping[str, Sequence[Any]], position: int) -> dict[str, Any]:
    return {impl: row[position] for impl, row in outputs.items()}


def _distances(view: View, case: AnyCase, outputs: Mapping[str, Any]) -> dict[str, int]:
    """For each row, at how many places it differs from each other row, summed."""
    distances = dict.fromkeys(outputs, 0)
    for a, b in combinations(outputs, 2):
        if outputs[a] != outputs[b]:
            places = len(compare_outputs(view, case.input, outputs[a], outputs[b]).differences)
            distances[a] += places
            distances[b] += places
    return distances
