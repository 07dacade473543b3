"""`stats` and `ablate`: what a user's corpus is like, and how best to preprocess it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.exits import JOB_FAILED
from harness.cli.options import DataDir, Encoding
from harness.errors import InputError

Lang = Annotated[str | None, Option(metavar="CODE", help="Default: the pipeline's, or else inferred.")]


def stats(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Text files or folders, or - for standard input.")],
    out: Annotated[Path | None, Option(metavar="DIR", help="Write the frequency table and the plots here.")] = None,
    pipeline: Annotated[str | None, Option(metavar="FILE", help="Count what this pipeline leaves.")] = None,
    keep_case: Annotated[bool, Option("--keep-case", help="Count The and the apart.")] = False,
    punctuation: Annotated[bool, Option("--punctuation", help="Count punctuation and symbols too.")] = False,
    predict: Annotated[int | None, Option(metavar="N", min=1, help="Predict the types in this many tokens.")] = None,
    top: Annotated[int, Option(metavar="N", min=0, help="How many of the most frequent words to show.")] = 10,
    lang: Lang = None,
    encoding: Encoding = None,
) -> None:
    """Count sentences, tokens, types and lemmas, and fit Heaps' and Zipf's laws."""
    from rich.console import Console

    from harness.report.display import print_statistics
    from harness.tools.stats.counting import Counting, text_files
    from harness.tools.stats.summary import FILES, frequency_frame, require_free, summary_frame, write_files

    counting = Counting(pipeline=pipeline, lang=lang, keep_case=keep_case, punctuation=punctuation, encoding=encoding)
    texts = text_files(files)
    if out:
        require_free(out, texts)
    tally = counting.count(texts)
    print(f"Language: {tally.language}")
    print_statistics(summary_frame(tally, predict), frequency_frame(tally).head(top), Console())
    if out:
        write_files(tally, predict, out)
    print(f"In {out}: {', '.join(FILES)}" if out else "For the whole frequency table and the plots, add --out DIR.")


def ablate(
    pipeline: Annotated[str, Argument(metavar="[PIPELINE.toml]")] = "search",
    dataset: Annotated[str | None, Option(metavar="NAME", help="Default: starter-collection.")] = None,
    test: Annotated[Path | None, Option(metavar="PATH", help="Your documents, queries and judgements.")] = None,
    stage: Annotated[list[str] | None, Option(metavar="NAME", help="Change only this one. May be repeated.")] = None,
    output: Annotated[str | None, Option(metavar="STAGE", help="The stage whose words are the terms.")] = None,
    ranker: Annotated[str, Option(metavar="SPEC", help="What ranks the documents.")] = "ref/bm25",
    lang: Lang = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Keep it as a run, with a report.")] = None,
    format: Annotated[str, Option(metavar="NAME", help="table or csv.")] = "table",
    fresh: Annotated[bool, Option("--fresh", help="Run every job, whatever the cache has.")] = False,
) -> None:
    """Drop or swap each stage of a pipeline, and show what that does to retrieval, vocabulary and speed."""
    from rich.console import Console

    from harness import api
    from harness.report.display import print_ablation
    from harness.report.formats import to_csv

    if format not in ("table", "csv"):
        raise InputError.unknown("format", format, ("table", "csv"))
    frame = api.ablate(
        pipeline,
        dataset=dataset,
        test=test,
        stages=stage or (),
        output=output,
        ranker=ranker,
        lang=lang,
        encoding=encoding,
        data_dir=data_dir,
        out=out,
        fresh=fresh,
        progress=True,
    )
    if format == "csv":
        print(to_csv(frame), end="")
    else:
        print_ablation(frame, Console())
    if frame["status"].isin(["error", "timeout"]).any():
        raise Exit(JOB_FAILED)
