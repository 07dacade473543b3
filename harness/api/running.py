"""`run` and `score`, and what reads their results."""

import io
import logging
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal

import pandas as pd

from harness.api.arguments import StrPath, as_dataset, as_implementations, as_names, as_path, as_paths
from harness.errors import InputError, brief
from harness.formats.columns import GivenColumns, columns_text
from harness.formats.containers import object_lines
from harness.formats.files import TextFile
from harness.formats.languages import Language
from harness.report import prose
from harness.report.agreement.frames import figures_frame
from harness.report.notebook import displayed_results
from harness.report.runs import ReportedRuns
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.runner.request import DEFAULT_MEMORY_MB, Request
from harness.tools.run import report_in, run_request
from harness.tools.score import score_file

log = logging.getLogger("nlpbench")

Gold = StrPath | pd.DataFrame | Iterable[object]


def run(
    tasks: str | Iterable[str] = (),
    *,
    suite: StrPath | None = None,
    dataset: StrPath | None = None,
    train: Gold | None = None,
    test: Gold | None = None,
    text: Gold | None = None,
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
    lanes: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: bool = False,
    growth: bool = False,
    columns: GivenColumns | None = None,
    parallel: bool = False,
) -> pd.DataFrame:
    """Score implementations, as `nlpbench run` does, and return the rows of `results.csv`.

    A job that fails has a row that says so, and its reason is logged as a warning. Bad arguments and bad files raise
    `InputError`.

    Args:
        tasks: The name of a task, or several. By default, all that the data has labels for.
        suite: A built-in suite or a suite's file. With no data named at all, `starter`.
        dataset: One dataset's name, or a treebank's folder. With `test` or `text`, only its train split is used.
        train: Your training data, in any form that `test` takes.
        test: Your gold data: a file, a folder or an archive; a DataFrame; or a list of dictionaries, of pairs, of
            token lists or of lines.
        text: Your text without labels, in place of `test`: a file, a folder or an archive; a DataFrame; or a list or
            Series of strings. The rows are then timed and compared with one another, and none is scored. The frame
            gains the metrics `agreement`, `inputs_differing` and `disagreements`, and the columns `other` and `kind`.
        split: The split of a dataset to score. Tune on `dev`.
        impls: A spec, a function, a class or an object with `predict`; a list of those; or a dictionary of them by
            name. By default, all that suit the task and the language.
        lang: The language's code. By default the dataset's, or what the file's name or its script shows.
        encoding: The encoding of your files. By default it is detected.
        data_dir: Where to look for corpora before downloading. By default, `NLPBENCH_DATA`.
        out: The folder to keep the run and its reports in. Without it, nothing is kept.
        limit: Score only this many examples, from the first.
        timeout: The seconds that each job may take.
        memory: The megabytes that each job may take.
        seed: For the intervals, and for adapters that take one.
        jobs: How many rows of a benchmark load and fit at once. They are still timed side by side.
        lanes: How many benchmarks run at once, each timed on a core of its own. By default 1, or 2 for `quick`.
        scheduler: The address of a Dask scheduler to send the jobs to.
        fresh: Run every job, whatever the cache has.
        progress: Show a progress bar.
        growth: Also measure how time grows with the length of one input.
        columns: What the columns of `train`, `test` and `text` hold, by heading or by number from 1:
            `{"text": "review", "tokens": 3}`, or the string that `--columns` takes.
        parallel: For `encode`: the files in the folder `test` are one text in several languages.
    """
    with RunFolder.at(as_path(out)) as folder:
        request = Request(
            tasks=as_names(tasks),
            suite=None if suite is None else os.fspath(suite),
            dataset=as_dataset(dataset),
            train=None if train is None else _source(train, "train"),
            test=None if test is None else _source(test, "test"),
            text=None if text is None else _text_source(text),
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
            lanes=lanes,
            scheduler=scheduler,
            fresh=fresh,
            growth=growth,
            parallel=parallel,
            columns=columns_text(columns),
        )
        return _announce(run_request(request, folder, progress))


def score(
    task: str,
    gold: Gold,
    predicted: StrPath,
    *,
    name: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    out: StrPath | None = None,
    lang: str | None = None,
    columns: GivenColumns | None = None,
) -> pd.DataFrame:
    """Score a file of predictions that were made elsewhere, and return rows like those of `run`.

    Args:
        task: The name of the task.
        gold: The name of a dataset, or gold data in any form that `run` takes for `test`.
        predicted: A file with a line for each example, or in a format of the task's own, such as CoNLL-U.
        name: The row's name. By default, the file's.
        encoding: The encoding of your files. By default it is detected.
        data_dir: Where to look for corpora before downloading. By default, `NLPBENCH_DATA`.
        out: The folder to keep it in as a run, to check, compare or diff.
        lang: The language's code. By default the dataset's, or what the file's name or its script shows.
        columns: What the columns of `gold` hold, as for `run`.
    """
    source = _source(gold, "gold")
    given = source if isinstance(source, TextFile) else str(gold if isinstance(gold, str) else source)
    if not isinstance(predicted, str | os.PathLike):
        raise InputError(f"predicted: expected the path of a file, found {type(predicted).__name__}.")
    with RunFolder.at(as_path(out)) as folder:
        where = as_path(data_dir)
        return _announce(
            score_file(task, given, Path(predicted), name, encoding, where, folder, lang, columns_text(columns))
        )


def results(run: StrPath) -> pd.DataFrame:
    """The figures of the run that is stored in the folder `run`, one row a metric, as in `results.csv`."""
    return _frame(RunFolder(Path(run)).load())


def report(
    run: StrPath | Iterable[StrPath],
    format: Literal["html", "md", "csv", "json", "latex", "matrix-csv"] = "md",
    *,
    excerpts: bool = True,
) -> str:
    """A stored run's report, as text.

    Args:
        run: The folder of a run. Of several, the report is the latest one's, with their history.
        format: `html`, `md`, `csv`, `json` or `latex`; or `matrix-csv`, for the verdict across datasets as CSV.
        excerpts: Quote examples of the data, which may not be yours to publish.
    """
    return report_in(ReportedRuns.read(as_paths(run), excerpts), format)


def _source(given: Gold, argument: str) -> Path | TextFile:
    if isinstance(given, str | os.PathLike):
        return Path(given)
    return TextFile(f"<{argument}>", object_lines(given, argument))


def _text_source(given: Gold) -> Path | TextFile:
    if isinstance(given, str) and (not given or (len(given.split()) > 1 and not os.access(given, os.F_OK))):
        raise InputError(f"text: there is no file {brief(given)}. To pass the text itself, put it in a list.")
    if isinstance(given, str | os.PathLike | bytes | io.IOBase) or hasattr(given, "columns"):
        return _source(given, "text")
    if not isinstance(given, Iterable):
        raise InputError(f"text: expected a path, a DataFrame or a list, found {type(given).__name__}.")
    items = list(given.values() if isinstance(given, Mapping) else given)
    if any(isinstance(item, os.PathLike) for item in items):
        raise InputError("text: this is a list of paths. Give one file, or the folder that holds them.")
    if isinstance(given, Mapping) and all(isinstance(item, list) for item in items):  # a dictionary of columns
        return _source(given, "text")
    # As records, since lines of plain text would lose the breaks inside a text.
    records = [item if isinstance(item, Mapping) else {"text": None if item is pd.NA else item} for item in items]
    return _source(records, "text")


def _frame(run: Run) -> pd.DataFrame:
    return displayed_results(run) if run.has_gold else figures_frame(run)


def _announce(finished: Run) -> pd.DataFrame:
    for benchmark in finished.benchmarks:
        if benchmark.lang_source not in ("given", "datasheet"):
            language = str(Language(benchmark.lang, benchmark.lang_source)).replace("--lang", "lang=")
            log.warning("%s: The language is %s.", benchmark.title, language)
        for notice in (*prose.problems(benchmark), *benchmark.caveats, *prose.mixed_hosts(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
    return _frame(finished)
