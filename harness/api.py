"""The Python interface, which the `nlpbench` package exports and the commands call."""

import logging
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal

import pandas as pd

from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import is_pipeline, read_pipeline
from harness.adapters.pipelines.writing import pieces, with_lines
from harness.adapters.setup import Setup
from harness.adapters.targets import find_target
from harness.analysis.compare import compare_runs, compare_within
from harness.analysis.diff import diff_frame
from harness.data.datasheets import dataset_names, get_datasheet
from harness.data.fetch import locate
from harness.errors import InputError
from harness.report import prose
from harness.report import verdicts as summaries
from harness.report.formats import render
from harness.report.frames import results_frame
from harness.report.runs import ReportedRuns
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.results.stored import open_benchmarks
from harness.runner.request import DEFAULT_MEMORY_MB, Request
from harness.tasks import get_task
from harness.tools.ablate import ablation_frame, variants
from harness.tools.apply.pipelines import prepare, process
from harness.tools.apply.tasks import apply_to
from harness.tools.check import check_or_update
from harness.tools.listing import listing
from harness.tools.run import run_request
from harness.tools.score import score_file
from harness.tools.stats.counting import Counting, text_files
from harness.tools.stats.summary import frequency_frame, require_free, summary_frame, write_files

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
) -> pd.DataFrame:
    """Score implementations, as `nlpbench run` does, and return the rows of `results.csv`.

    `impls` is a spec, a function, a class or an object with `predict`; or a list of those; or a dictionary of
    Python implementations by name.

    The run's folder is kept only if `out` is given. A job that fails has a row that says so, and its reason is
    logged as a warning. Bad arguments and bad files raise `InputError`.
    """
    with RunFolder.at(_path(out)) as folder:
        request = Request(
            tasks=_several(tasks),
            suite=None if suite is None else os.fspath(suite),
            dataset=dataset,
            train=_path(train),
            test=_path(test),
            split=split,
            impls=_implementations(impls),
            lang=lang,
            encoding=encoding,
            data_dir=_path(data_dir),
            limit=limit,
            timeout=timeout,
            memory=memory,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            fresh=fresh,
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
    with RunFolder.at(_path(out)) as folder:
        return _announce(score_file(task, os.fspath(gold), Path(predicted), name, encoding, _path(data_dir), folder))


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
        Path(run), Path(baseline), update, tolerance or {}, speed, examples, _path(markdown), _path(junit)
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


def apply(
    task: StrPath,
    text: str,
    *,
    impl: str | None = None,
    train: StrPath | None = None,
    dataset: str | None = None,
    model: StrPath | None = None,
    save: StrPath | None = None,
    lang: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    output: str | None = None,
) -> pd.DataFrame:
    """Run one implementation on a text, in this process. Each piece of the output has a row, with its offsets.

    In place of a task, a pipeline is run up to the stage `output`. Its rows also number their sentences.
    """
    name = os.fspath(task)
    setup = Setup(
        impl=impl,
        train=_path(train),
        dataset=dataset,
        model=_path(model),
        save=_path(save),
        lang=lang,
        encoding=encoding,
        data_dir=_path(data_dir),
        find=find_target,
    )
    if is_pipeline(name):
        return _through(prepare(read_pipeline(name).changed({}, output), setup), text)
    chosen, adapter = setup.prepare(get_task(name))
    rows = [
        (applied.passage.line, *piece)
        for batch in apply_to(chosen, adapter, [text.split("\n")], "text")
        for applied in batch
        for each in applied.outputs
        for piece in each
    ]
    return pd.DataFrame(rows, columns=["line", "text", "start", "end"])


def _through(built: Pipeline, text: str) -> pd.DataFrame:
    done = (each for batch in process(built, [text.split("\n")], "text") for each in batch)
    sentences = ((paragraph, *numbered) for paragraph, found in done for numbered in with_lines(paragraph, found))
    rows = [
        (line, *piece, number)
        for number, (paragraph, line, sentence) in enumerate(sentences, start=1)
        for piece in pieces(paragraph, sentence, built.tasks[-1])
    ]
    return pd.DataFrame(rows, columns=["line", "text", "start", "end", "sentence"])


def stats(
    files: StrPath | Iterable[StrPath],
    *,
    table: Literal["summary", "frequencies"] = "summary",
    out: StrPath | None = None,
    pipeline: StrPath | None = None,
    keep_case: bool = False,
    punctuation: bool = False,
    predict: int | None = None,
    lang: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Count text files or folders, as `nlpbench stats` does: a row for each statistic, or for each word."""
    if table not in ("summary", "frequencies"):
        raise InputError.unknown("table", table, ("summary", "frequencies"))
    name = None if pipeline is None else os.fspath(pipeline)
    counting = Counting(pipeline=name, lang=lang, keep_case=keep_case, punctuation=punctuation, encoding=encoding)
    texts = text_files(_paths(files))
    if out is not None:
        require_free(Path(out), texts)
    tally = counting.count(texts)
    if out is not None:
        write_files(tally, predict, Path(out))
    return summary_frame(tally, predict) if table == "summary" else frequency_frame(tally)


def ablate(
    pipeline: StrPath = "search",
    *,
    dataset: str | None = None,
    test: StrPath | None = None,
    stages: str | Iterable[str] = (),
    output: str | None = None,
    ranker: str = "ref/bm25",
    lang: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    out: StrPath | None = None,
    fresh: bool = False,
    progress: bool = False,
) -> pd.DataFrame:
    """A row for the pipeline, and one for each stage dropped or swapped, with its effect on retrieval."""
    with RunFolder.at(_path(out)) as folder:
        pipeline_spec = read_pipeline(os.fspath(pipeline))
        tried = variants(pipeline_spec, lang or pipeline_spec.lang or "en", ranker, output, _several(stages))
        request = Request(
            tasks=["retrieval"],
            dataset=dataset or (None if test else "starter-collection"),
            test=_path(test),
            impls=[variant.spec for variant in tried],
            lang=lang or pipeline_spec.lang,
            encoding=encoding,
            data_dir=_path(data_dir),
            fresh=fresh,
        )
        [benchmark] = run_request(request, folder, progress).benchmarks
        for notice in (*prose.problems(benchmark), *prose.caveats(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
        return ablation_frame(folder, tried)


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
    return render(ReportedRuns.read(_paths(run), excerpts), format)


def available(kind: Literal["tasks", "impls", "datasets", "pipelines"], name: str | None = None) -> pd.DataFrame:
    """What `nlpbench list` shows. With a dataset's name, that is its datasheet."""
    return pd.DataFrame(listing(kind, name))


def fetch(names: str | Iterable[str] = (), *, data_dir: StrPath | None = None) -> pd.DataFrame:
    """Make sure that datasets are on this machine, all the public ones by default, and say where each file is."""
    sheets = [get_datasheet(name) for name in _several(names)]
    rows = [
        (sheet.name, str(path), sheet.terms)
        for sheet in sheets or [sheet for sheet in map(get_datasheet, dataset_names()) if sheet.files]
        for path in locate(sheet, _path(data_dir)).values()
    ]
    return pd.DataFrame(rows, columns=["dataset", "path", "terms"])


def _announce(finished: Run) -> pd.DataFrame:
    for benchmark in finished.benchmarks:
        for notice in (*prose.problems(benchmark), *benchmark.caveats, *prose.mixed_hosts(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
    return results_frame(finished)


def _implementations(given: object) -> list[object]:
    if isinstance(given, Mapping):
        return list(given.items())
    return (
        list(given)
        if isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "predict")
        else [given]
    )


def _several(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _paths(given: StrPath | Iterable[StrPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def _path(given: StrPath | None) -> Path | None:
    return None if given is None else Path(given)
