"""The examples behind a score: mistakes by kind, with gold and the outputs side by side."""

from collections import Counter
from collections.abc import Iterator, Sequence

import pandas as pd

from harness.errors import InputError
from harness.results.record import Result
from harness.results.stored import StoredBenchmark
from harness.tasks.mistakes.marking import Atom, mark

COLUMNS = ["dataset", "kind", "band", "where", "count_a", "count_b", "gold", "a", "b"]


def diff_frame(
    benchmarks: Sequence[StoredBenchmark], task: str, impls: Sequence[str], dataset: str | None
) -> pd.DataFrame:
    """A row for each mistake of one system or, of two, for each that one makes more often than the other."""
    of_task = [stored for stored in benchmarks if stored.record.task == task]
    if not of_task:
        raise InputError.unknown("task in this run called", task, (stored.record.task for stored in benchmarks))
    if not of_task[0].shows_mistakes:
        raise InputError(f"The task {task} does not say what is wrong with an output, so there is nothing to show.")
    chosen = [stored for stored in of_task if dataset in (None, stored.record.dataset)]
    if not chosen:
        raise InputError.unknown(
            f"dataset of {task} here called", str(dataset), (each.record.dataset for each in of_task)
        )
    rows, refusals = [], []
    for stored in chosen:
        try:
            results = [stored.result(impl) for impl in impls]
        except InputError as error:  # a task's datasets need not all have the same rows
            refusals.append(error)
        else:
            rows += [row for position in range(stored.record.size) for row in _rows(stored, results, position)]
    if len(refusals) == len(chosen):
        raise refusals[-1]
    frame = pd.DataFrame(rows, columns=COLUMNS)
    return frame if len(impls) == 2 else frame.drop(columns=["count_b", "b"])


def _rows(stored: StoredBenchmark, results: Sequence[Result], position: int) -> Iterator[tuple[object, ...]]:
    made = [Counter(stored.mistakes(result, position)) for result in results]
    of_a, of_b = made[0], made[1] if len(made) == 2 else Counter()
    only_a, only_b = of_a - of_b, of_b - of_a
    if not only_a and not only_b:
        return
    case, gold = stored.cases[position], stored.gold_atoms(position)
    outputs = [stored.atoms(result, position) for result in results]

    def references(atoms: list[Atom]) -> list[list[Atom]]:
        return [gold] if gold is not None else [other for other in outputs if other is not atoms]

    for mistake in only_a + only_b:
        shown = [mark(atoms, references(atoms), mistake) for atoms in outputs]
        yield (
            stored.record.dataset,
            mistake.kind,
            stored.band(position),
            case.where,
            only_a[mistake],
            only_b[mistake],
            None if gold is None else mark(gold, outputs, mistake),
            shown[0],
            shown[-1],
        )
