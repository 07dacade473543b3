"""The Python interface, which the `nlpbench` package exports and the commands call."""

import contextlib
import logging
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import pandas as pd

from harness.data.datasheets import dataset_names, get_datasheet
from harness.data.fetch import locate
from harness.listing import listing
from harness.report import prose
from harness.report.formats import render
from harness.report.frames import results_frame
from harness.runner.conduct import conduct
from harness.runner.plan import plan
from harness.runner.request import DEFAULT_MEMORY_MB, Request
from harness.runner.store import RunFolder

log = logging.getLogger("nlpbench")

StrPath = str | os.PathLike[str]


def run(
    tasks: str | Iterable[str] = (),
    *,
    suite: StrPath | None = None,
    dataset: str | None = None,
    train: StrPath | None = None,
    test: StrPath | None = None,
    split: str = "test",
    impls: str | Iterable[str] = (),
    lang: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    out: StrPath | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    memory: float = DEFAULT_MEMORY_MB,
    seed: int = 0,
    progress: bool = False,
) -> pd.DataFrame:
    """Score implementations, as `nlpbench run` does, and return the rows of `results.csv`.

    The run's folder is kept only if `out` is given. A job that fails has a row that says so, and its reason is
    logged as a warning. Bad arguments and bad files raise `InputError`.
    """
    request = Request(
        tasks=_several(tasks),
        suite=None if suite is None else os.fspath(suite),
        dataset=dataset,
        train=_path(train),
        test=_path(test),
        split=split,
        impls=_several(impls),
        lang=lang,
        encoding=encoding,
        data_dir=_path(data_dir),
        limit=limit,
        timeout=timeout,
        memory=memory,
        seed=seed,
    )
    contests = plan(request)
    with tempfile.TemporaryDirectory(prefix="nlpbench-") if out is None else contextlib.nullcontext(out) as folder:
        finished = conduct(contests, RunFolder(Path(folder)), request.command(), progress)
    for board in finished.boards:
        for problem in prose.problems(board):
            log.warning("%s: %s", prose.title(board), problem)
    return results_frame(finished)


def results(run: StrPath) -> pd.DataFrame:
    """The figures of a stored run, one row a metric."""
    return results_frame(RunFolder(Path(run)).load())


def report(run: StrPath, format: Literal["html", "md", "csv", "json", "latex"] = "md") -> str:
    """A stored run's report, as text."""
    return render(RunFolder(Path(run)).load(), format)


def available(kind: Literal["tasks", "impls", "datasets"]) -> pd.DataFrame:
    """What `nlpbench list` shows."""
    return pd.DataFrame(listing(kind))


def fetch(names: str | Iterable[str] = (), *, data_dir: StrPath | None = None) -> pd.DataFrame:
    """Make sure that datasets are on this machine, all the public ones by default, and say where each file is."""
    sheets = [get_datasheet(name) for name in _several(names)]
    rows = [
        (sheet.name, str(path), sheet.terms)
        for sheet in sheets or [sheet for sheet in map(get_datasheet, dataset_names()) if sheet.files]
        for path in locate(sheet, _path(data_dir)).values()
    ]
    return pd.DataFrame(rows, columns=["dataset", "path", "terms"])


def _several(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _path(given: StrPath | None) -> Path | None:
    return None if given is None else Path(given)
