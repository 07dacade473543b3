"""`apply`, `stats` and `ablate`."""

import logging
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import is_pipeline, read_pipeline
from harness.adapters.pipelines.writing import pieces, with_lines
from harness.adapters.setup import Setup
from harness.adapters.targets import find_target
from harness.api.arguments import StrPath, as_dataset, as_names, as_path, as_paths, as_texts
from harness.errors import InputError
from harness.formats.columns import GivenColumns
from harness.formats.languages import expecting
from harness.formats.streaming import in_parts
from harness.protocol import Adapter
from harness.report import prose
from harness.results.store import RunFolder
from harness.runner.request import Request
from harness.tasks import get_task
from harness.tasks.task import AnyTask
from harness.tools.ablate import ablation_frame, collection_language, variants
from harness.tools.apply.language import stated_language, with_language
from harness.tools.apply.pipelines import prepare, process
from harness.tools.apply.tasks import apply_to, prepare_task
from harness.tools.run import run_request
from harness.tools.stats.counting import Counting, text_files
from harness.tools.stats.summary import frequency_frame, require_free, summary_frame, write_files

log = logging.getLogger("nlpbench")

_SAMPLE_TEXTS = 200


def apply(
    task: StrPath,
    text: str | Iterable[str],
    *,
    impl: object = None,
    train: StrPath | None = None,
    dataset: StrPath | None = None,
    model: StrPath | None = None,
    save: StrPath | None = None,
    save_tokenizer: StrPath | None = None,
    lang: str | None = None,
    encoding: str | None = None,
    data_dir: StrPath | None = None,
    output: str | None = None,
    columns: GivenColumns | None = None,
) -> pd.DataFrame:
    """Run one implementation, or a pipeline, on your own text, in this process.

    Args:
        task: A task's name, a built-in pipeline's name, or a pipeline's file.
        text: A string; or a list, Series or dictionary of strings.
        impl: A spec such as "ref/rules", a function, a class, or an object such as a spaCy `nlp`. By default, the
            best of ours that can run.
        train: A file, folder or zip to learn from.
        dataset: A dataset's name or a treebank's folder, whose train split it learns from.
        model: A saved model to use, in place of learning.
        save: Where to save the model that it learns.
        save_tokenizer: Where to save a subword model as a `tokenizer.json`, for Hugging Face's `tokenizers`.
        lang: The language's code. By default it is the pipeline's or the dataset's, or is inferred and logged.
        encoding: The encoding of `train`. By default it is detected.
        data_dir: Where to look for corpora before downloading them.
        output: The stage of a pipeline to end at. By default, the last.
        columns: What the columns of `train` hold, as for `run`.

    Returns:
        A row for each piece of the output: its `line`, its `text`, and its `start` and `end` in the input. A pipeline
        adds the number of its `sentence`. Several texts add `document`, the position or key of the piece's text.
    """
    name, texts = os.fspath(task), as_texts(text)
    setup = Setup(
        impl=impl,
        train=as_path(train),
        dataset=as_dataset(dataset),
        model=as_path(model),
        save=as_path(save),
        save_tokenizer=as_path(save_tokenizer),
        lang=lang,
        encoding=encoding,
        data_dir=as_path(data_dir),
        columns=columns,
        find=find_target,
    )
    spec = read_pipeline(name).changed({}, output) if is_pipeline(name) else None
    sample = " ".join(each for _, each in texts[:_SAMPLE_TEXTS])
    setup = with_language(replace(setup, lang=lang or (spec.lang if spec else None)), "", sample)
    names = ["line", "text", "start", "end"]
    with expecting(setup.lang):
        if spec:
            rows_of, names = partial(_pipeline_rows, prepare(spec, setup)), [*names, "sentence"]
        else:
            rows_of = partial(_task_rows, *prepare_task(get_task(name), setup))
    if isinstance(text, str):
        return pd.DataFrame(list(rows_of(text, "text")), columns=names)
    rows = [(*row, label) for label, each in texts for row in rows_of(each, f"text[{label!r}]")]
    return pd.DataFrame(rows, columns=[*names, "document"])


def _task_rows(task: AnyTask, adapter: Adapter[Any, Any], text: str, name: str) -> Iterator[tuple[object, ...]]:
    line = None
    for batch in apply_to(task, adapter, in_parts(text), name):
        for passage, outputs in batch:
            line = line or passage.line  # the parts of a long paragraph keep the line on which it starts
            yield from ((line, *piece) for output in outputs for piece in output)
            line = line if passage.cut else None


def _pipeline_rows(built: Pipeline, text: str, name: str) -> Iterator[tuple[object, ...]]:
    number = 0
    for batch in process(built, in_parts(text), name):
        for each in batch:
            for line, sentence in with_lines(*each):
                number += 1
                yield from ((line, *piece, number) for piece in pieces(each.paragraph, sentence, built.tasks[-1]))
            number -= each.ends_in_a_sentence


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
    """Count the sentences, tokens, types and lemmas of a corpus, as `nlpbench stats` does.

    Args:
        files: A text file or a folder of them, or several.
        table: "summary" for a row for each statistic, or "frequencies" for a row for each word.
        out: A folder in which to write the tables and the plots.
        pipeline: A pipeline's name or file. The words that it leaves are counted.
        keep_case: Count "The" and "the" as different words.
        punctuation: Count punctuation and symbols too.
        predict: The number of tokens for which to predict the types. By default, ten times the corpus.
        lang: The language's code. By default it is the pipeline's, or is inferred and logged.
        encoding: The encoding of the files. By default it is detected.
    """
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
    """Drop or swap each stage of a pipeline in turn, and measure what that does to retrieval.

    Args:
        pipeline: A built-in pipeline's name, or a pipeline's file.
        dataset: The name of a retrieval dataset. With no `test` either, "starter-collection".
        test: Your own documents, queries and judgements.
        stages: The names of the stages to change. By default, all.
        output: The stage whose words are the index terms. By default, the last.
        ranker: The spec of what ranks the documents.
        lang: The language's code. By default it is the pipeline's or the dataset's, or is inferred and logged.
        encoding: The encoding of `test`. By default it is detected.
        data_dir: Where to look for corpora before downloading them.
        out: A folder in which to keep the run and its report.
        fresh: Run every job, even if the cache has its result.
        progress: Show the jobs' progress.

    Returns:
        A row for the pipeline as written and one for each change, with its MAP, a paired test, vocabulary and speed.
    """
    with RunFolder.at(as_path(out)) as folder:
        pipeline_spec = read_pipeline(os.fspath(pipeline))
        dataset = dataset or (None if test else "starter-collection")
        language = stated_language(lang or pipeline_spec.lang, dataset)
        language = language or collection_language(Path(test or ""), encoding)
        tried = variants(pipeline_spec, language.code, ranker, output, as_names(stages))
        request = Request(
            tasks=["retrieval"],
            dataset=dataset,
            test=as_path(test),
            impls=[variant.spec for variant in tried],
            lang=None if language.source in ("assumed", "datasheet") else language.code,
            encoding=encoding,
            data_dir=as_path(data_dir),
            fresh=fresh,
        )
        with expecting(request.lang):
            [benchmark] = run_request(request, folder, progress).benchmarks
        for notice in (*prose.problems(benchmark), *prose.caveats(benchmark)):
            log.warning("%s: %s", benchmark.title, notice)
        return ablation_frame(folder, tried)
