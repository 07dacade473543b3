"""Several runs: how each row's figures moved from one to the next."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from harness.results.figures import ranked, value
from harness.results.record import BenchmarkRecord, Run
from harness.results.store import RUN_FILE, RunFolder


def in_order(paths: Sequence[Path]) -> list[tuple[RunFolder, Run]]:
    """The runs at `paths`, oldest first, with their folders. A folder of runs stands for them all."""
    inside = ([] if (path / RUN_FILE).exists() else sorted(path.glob(f"*/{RUN_FILE}")) for path in paths)
    folders = [RunFolder(each) for path, runs in zip(paths, inside, strict=True) for each in runs or [path]]
    return sorted(((folder, folder.load()) for folder in folders), key=lambda pair: pair[1].started)


def history(benchmark: BenchmarkRecord, runs: Sequence[Run], metric: str) -> pd.DataFrame:
    """A row for each implementation, and a column for each run that scored the same examples in the same way."""
    columns = {
        f"{number}. {run.started[:16].replace('T', ' ')}": {each.impl: value(each, metric) for each in ranked(other)}
        for number, run in enumerate(runs, start=1)
        for other in run.benchmarks
        if _identity(other) == _identity(benchmark)
    }
    return pd.DataFrame(columns if len(columns) > 1 else {}, dtype=float).dropna(how="all")


def _identity(benchmark: BenchmarkRecord) -> tuple[object, ...]:
    return benchmark.task, benchmark.dataset, benchmark.checksum, benchmark.metric_version
