"""`check`, `compare`, `diff` and `matrix`."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from harness.analysis.agreement import agreement_between, agreement_within, disagreements_frame
from harness.analysis.compare import compare_runs, compare_within
from harness.analysis.datasets import latest_benchmarks
from harness.analysis.diff import diff_frame
from harness.analysis.matrix import matrices, matrix_frame
from harness.api.arguments import StrPath, as_path, as_paths
from harness.errors import InputError
from harness.report import verdicts as summaries
from harness.report.runs import ReportedRuns
from harness.results.store import RunFolder
from harness.results.stored import open_benchmarks
from harness.tools.check import check_or_update


def check(
    run: StrPath,
    baseline: StrPath,
    *,
    update: bool = False,
    tolerance: Mapping[str, float] | None = None,
    speed: bool = False,
    examples: int = 5,
    markdown: StrPath | None = None,
    junit: StrPath | None = None,
) -> pd.DataFrame:
    """Hold a stored run to a baseline. The gate passes if the column `passed` is true in every row.

    The baseline of a run on raw text is a snapshot of its outputs, and any change in them fails.

    Args:
        run: The folder of the run.
        baseline: The baseline's file: TOML, or JSON if its name ends in `.json`.
        update: Write the baseline from this run instead, keeping its tolerances and comments.
        tolerance: How far each metric may worsen, by its name or by `task/name`.
        speed: Also check, or record, the timings.
        examples: How many changed examples to show for each row.
        markdown: Where to write a summary for a pull request.
        junit: Where to write JUnit XML.
    """
    verdicts = check_or_update(
        Path(run), Path(baseline), update, tolerance or {}, speed, examples, as_path(markdown), as_path(junit)
    )
    return summaries.to_frame(verdicts)


def compare(
    run_a: StrPath, run_b: StrPath | None = None, *, metric: str | None = None, against: str | None = None
) -> pd.DataFrame:
    """Differences between rows, with intervals, paired tests and the ratio of their speeds.

    Of runs on raw text, no row is better: each two get their `agreement` and the ratio of their speeds.

    Args:
        run_a: The folder of a run.
        run_b: Another, each of whose rows is compared with its namesake. Without it, rows of `run_a` are compared.
        metric: The metric to compare. By default, each task's headline.
        against: Within one run, the row to compare the others with. By default, the best of each benchmark.
    """
    folder = RunFolder(Path(run_a))
    if against and run_b is not None:
        raise InputError("--against is for the rows of one run. Two runs are compared row by row.")
    if not all(RunFolder(Path(run)).has_gold for run in (run_a, run_b or run_a)):
        return _agreement(folder, None if run_b is None else RunFolder(Path(run_b)), metric, against)
    if run_b is None:
        return compare_within(open_benchmarks(folder), metric, against, folder.load().seed)
    return compare_runs(open_benchmarks(folder), open_benchmarks(RunFolder(Path(run_b))), metric, folder.load().seed)


def _agreement(first: RunFolder, second: RunFolder | None, metric: str | None, against: str | None) -> pd.DataFrame:
    if second and first.has_gold != second.has_gold:
        raise InputError("One of these runs has gold labels and the other has none, so they cannot be compared.")
    if metric not in (None, "agreement"):
        raise InputError(f"A run on --text has no {metric}, only agreement and speed. Leave out --metric.")
    if second is None:
        return agreement_within(open_benchmarks(first), against)
    return agreement_between(open_benchmarks(first), open_benchmarks(second), first.load().seed)


def diff(
    run: StrPath, task: str, impl_a: str, impl_b: str | None = None, *, dataset: str | None = None
) -> pd.DataFrame:
    """Every mistake of one implementation, or every one that only one of two makes, with its kind and its text.

    Of a run on raw text: every place at which two differ, or at which one differs from each of the others.

    Args:
        run: The folder of a run.
        task: The task's name.
        impl_a: A row's name. Its options may be left out if no other row has that name.
        impl_b: A second row.
        dataset: Only this dataset. By default, all that have these rows.
    """
    folder, impls = RunFolder(Path(run)), [impl_a, impl_b] if impl_b else [impl_a]
    return (diff_frame if folder.has_gold else disagreements_frame)(open_benchmarks(folder), task, impls, dataset)


def matrix(run: StrPath | Iterable[StrPath]) -> pd.DataFrame:
    """Implementations by datasets, for each task that has two or more: one row a cell, with the best row's first.

    A cell has its `standing`, `value` and `gap` to the dataset's best, and repeats its implementation's `rank`,
    `mean_gap`, `worst_gap` and `drop`. Those are empty for an implementation that lacks a figure on some dataset.

    Args:
        run: The folder of a run. The datasets of several are put together, each from the latest run that has it.
    """
    if not (runs := [each for each in ReportedRuns.read(as_paths(run), excerpts=False).runs if each.has_gold]):
        raise InputError("A run on raw text has no scores to put in a matrix. For its agreement, use compare.")
    return matrix_frame(matrices(latest_benchmarks(runs)))
