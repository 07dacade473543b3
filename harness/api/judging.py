"""`check`, `compare` and `diff`."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from harness.analysis.compare import compare_runs, compare_within
from harness.analysis.diff import diff_frame
from harness.api.arguments import StrPath, as_path
from harness.errors import InputError
from harness.report import verdicts as summaries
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
    """Hold a stored run to a baseline. The gate passes if the column `passed` is true in every row."""
    verdicts = check_or_update(
        Path(run), Path(baseline), update, tolerance or {}, speed, examples, as_path(markdown), as_path(junit)
    )
    return summaries.to_frame(verdicts)


def compare(
    run_a: StrPath, run_b: StrPath | None = None, *, metric: str | None = None, against: str | None = None
) -> pd.DataFrame:
    """Paired tests of the second run's rows against the first's or, within one run, against its best rows."""
    folder = RunFolder(Path(run_a))
    if run_b is None:
        return compare_within(open_benchmarks(folder), metric, against, folder.load().seed)
    if against:
        raise InputError("--against is for the rows of one run. Two runs are compared row by row.")
    return compare_runs(open_benchmarks(folder), open_benchmarks(RunFolder(Path(run_b))), metric, folder.load().seed)


def diff(
    run: StrPath, task: str, impl_a: str, impl_b: str | None = None, *, dataset: str | None = None
) -> pd.DataFrame:
    """Every mistake of one implementation, or every one that only one of two makes, with its kind and its text."""
    return diff_frame(open_benchmarks(RunFolder(Path(run))), task, [impl_a, impl_b] if impl_b else [impl_a], dataset)
