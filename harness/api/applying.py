"""`apply`, `stats` and `ablate`."""

import logging
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import pandas as pd

from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import is_pipeline, read_pipeline
from harness.adapters.pipelines.writing import pieces, with_lines
from harness.adapters.setup import Setup
from harness.adapters.targets import find_target
from harness.api.arguments import StrPath, as_names, as_path, as_paths
from harness.errors import InputError
from harness.report import prose
from harness.results.store import RunFolder
from harness.runner.request import Request
from harness.tasks import get_task
from harness.tools.ablate import ablation_frame, variants
from harness.tools.apply.pipelines import prepare, process
from harness.tools.apply.tasks import apply_to
from harness.tools.run import run_request
from harness.tools.stats.counting import Counting, text_files
from harness.tools.stats.summary import frequency_frame, require_free, summary_frame, write_files

log = logging.getLogger("nlpbench")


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
        train=as_path(train),
        dataset=dataset,
        model=as_path(model),
        save=as_path(save),
        lang=lang,
        encoding=encoding,
        data_dir=as_path(data_dir),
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
    texts = text_files(as_paths(files))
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
    with RunFolder.at(as_path(out)) as folder:
        pipeline_spec = read_pipeline(os.fspath(pipeline))
        tried = variants(pipeline_spec, lang or pipeline_spec.lang or "en", ranker, output, as_names(stages))
        request = Request(
            tasks=["retrieval"],
            dataset=dataset or (None if test else "starter-collection"),
            test=as_path(test),
            impls=[variant.spec for variant in tried],
            lang=lang or pipeline_spec.lang,
            encoding=encoding,
            data_dir=as_path(data_dir),
            fresh=fresh,
        )
        [benchmark] = run_request(request, folder, progress).benchmarks
        for notice in (*prose.problems(benchmark), *prose.caveats(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
        return ablation_frame(folder, tried)
