"""Where the stored outputs of a run without gold differ from one another, and how to show it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from harness.metrics.intervals import Array, Bootstrap, by_unit
from harness.results.outputs import view_of
from harness.results.outputs.view import Difference, Overlap, View
from harness.results.record import Figure, Result
from harness.results.stored import StoredBenchmark
from harness.tasks.mistakes.marking import NO_OUTPUT, OPEN

FAILED = "(failed)"

_LONGEST_SHOWN, _BEFORE_A_MARK = 300, 80


class Compared(NamedTuple):
    """What two outputs for one input have in common, and where they differ."""

    overlap: Overlap
    differences: Sequence[Difference]


def with_outputs(stored: StoredBenchmark) -> list[Result]:
    """The rows of `stored` that have outputs, in the order that they were asked for."""
    return [result for result in stored.record.results if result.status == "ok"]


def outputs_of(stored: StoredBenchmark, result: Result) -> list[Any]:
    """The output of the row `result` for each input of `stored`, with None for a failure."""
    return [each.output for each in stored.predictions(result)]


def compare_outputs(view: View, input: Any, a: Any, b: Any) -> Compared:
    """The outputs `a` and `b` for `input`. A failure, None, shares nothing with an output; two failures add nothing."""
    if a is None and b is None:
        return Compared(Overlap(0, 0), ())
    if a is None or b is None:
        return Compared(Overlap(0, 2 * view.keys(input, b if a is None else a).total()), [Difference(NO_OUTPUT)])
    if a == b:
        parts = view.keys(input, a).total()
        return Compared(Overlap(parts, 2 * parts), ())
    return Compared(view.overlap(input, a, b), view.differences(input, a, b))


def compare_rows(stored: StoredBenchmark, a: Sequence[Any], b: Sequence[Any]) -> Iterator[Compared]:
    """For each input of `stored`, the outputs of two rows, `a` and `b`, compared."""
    view = view_of(stored.record.task)
    return (compare_outputs(view, case.input, one, other) for case, one, other in zip(stored.cases, a, b, strict=True))


def agreement_of(stored: StoredBenchmark, overlaps: Array, seed: int) -> Figure:
    """The percentage of parts that two rows share, with its interval. `overlaps` has one for each input of `stored`."""
    bootstrap = Bootstrap(by_unit(overlaps, stored.documents), seed)
    return Figure(*bootstrap.estimate(lambda sums: 200 * sums[0] / sums[1]), n=len(overlaps))


def side_by_side(view: View, input: Any, outputs: Sequence[Any], focus: Difference) -> list[str]:
    """Each of `outputs` for `input`, near `focus`, with marks around what another of them lacks."""
    distinct = [each for at, each in enumerate(outputs) if each is not None and each not in outputs[:at]]
    shown = [view.show(input, each, [other for other in distinct if other is not each], focus) for each in distinct]
    return [FAILED if each is None else shortened(shown[distinct.index(each)]) for each in outputs]


def shortened(marked: str) -> str:
    """As much of the text `marked` as is easy to read, from a little before its first mark."""
    if len(marked) <= _LONGEST_SHOWN:
        return marked
    start = max(0, marked.find(OPEN) - _BEFORE_A_MARK)
    end = start + _LONGEST_SHOWN
    return "… " * (start > 0) + marked[start:end] + " …" * (end < len(marked))
