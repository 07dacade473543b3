"""`run` and `score`, and what reads their results."""

import logging
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import pandas as pd

from harness.api.arguments import StrPath, as_implementations, as_names, as_path, as_paths
from harness.report import prose
from harness.report.formats import render
from harness.report.frames import results_frame
from harness.report.runs import ReportedRuns
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.runner.request import DEFAULT_MEMORY_MB, Request
from harness.tools.run import run_request
from harness.tools.score import score_file

log = logging.getLogger("nlpbench")


def run(
    tasks: str | Iterable[str] = (),
    *,
    suite: StrPath | None = None,
    dataset: str | None = None,
    train: StrPath | None = None,
    test: StrPath | None = None,
    split: str = "test",
    impls: object = (),
    lang: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    out: StrPath | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    memory: float = DEFAULT_MEMORY_MB,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: bool = False,
    growth: bool = False,
) -> pd.DataFrame:
    """Score implementations, as `nlpbench run` does, and return the rows of `results.csv`.

    `impls` is a spec, a function, a class or an object with `predict`; or a list of those; or a dictionary of
    Python implementations by name.

    The run's folder is kept only if `out` is given. A job that fails has a row that says so, and its reason is
    logged as a warning. Bad arguments and bad files raise `InputError`.
    """
    with RunFolder.at(as_path(out)) as folder:
        request = Request(
            tasks=as_names(tasks),
            suite=None if suite is None else os.fspath(suite),
            dataset=dataset,
            train=as_path(train),
            test=as_path(test),
            split=split,
            impls=as_implementations(impls),
            lang=lang,
            encoding=encoding,
            data_dir=as_path(data_dir),
            limit=limit,
            timeout=timeout,
            memory=memory,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            fresh=fresh,
            growth=growth,
        )
        return _announce(run_request(request, folder, progress))


def score(
    task: str,
    gold: StrPath,
    predicted: StrPath,
    *,
    name: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    out: StrPath | None = None,
) -> pd.DataFrame:
    """Score a file of predictions against gold files or a named dataset. The rows are like those of `run`."""
    with RunFolder.at(as_path(out)) as folder:
        return _announce(score_file(task, os.fspath(gold), Path(predicted), name, encoding, as_path(data_dir), folder))


def results(run: StrPath) -> pd.DataFrame:
    """The figures of a stored run, one row a metric."""
    return results_frame(RunFolder(Path(run)).load())


def report(
    run: StrPath | Iterable[StrPath],
    format: Literal["html", "md", "csv", "json", "latex"] = "md",
    *,
    excerpts: bool = True,
) -> str:
    """A stored run's report, as text. Of several runs, it is the latest one's, with their history."""
    return render(ReportedRuns.read(as_paths(run), excerpts), format)


def _announce(finished: Run) -> pd.DataFrame:
    for benchmark in finished.benchmarks:
        for notice in (*prose.problems(benchmark), *benchmark.caveats, *prose.mixed_hosts(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
    return results_frame(finished)
