"""`run` and `report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.exits import JOB_FAILED
from harness.cli.options import Columns, DataDir, Encoding, Lang
from harness.cli.streams import write_all
from harness.runner.request import DEFAULT_MEMORY_MB, DEFAULT_TIMEOUT, QUICK, Request


def run(
    tasks: Annotated[list[str] | None, Argument(metavar="[TASK]...", help="Default: all that the data has.")] = None,
    suite: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="starter (default), quick, standard, domains, languages, encoders, vocabulary or a file.",
        ),
    ] = None,
    dataset: Annotated[
        str | None, Option(metavar="NAME", help="A dataset or UD folder; with --test or --text, its train.")
    ] = None,
    train: Annotated[Path | None, Option(metavar="PATH", help="Your training file, folder or zip.")] = None,
    test: Annotated[Path | None, Option(metavar="PATH", help="Your gold file, folder or zip.")] = None,
    text: Annotated[
        Path | None, Option(metavar="PATH", help="Your text, with no gold: a file, a folder, or a table (--columns).")
    ] = None,
    split: Annotated[str, Option(metavar="NAME", help="The split of a dataset to score. Tune on dev.")] = "test",
    impl: Annotated[
        list[str] | None, Option(metavar="SPEC", help="A name, a pattern or your own code. May be repeated.")
    ] = None,
    lang: Lang = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Default: a new folder under runs/.")] = None,
    limit: Annotated[int | None, Option(metavar="N", help="Score only the first N examples.")] = None,
    timeout: Annotated[
        float | None, Option(metavar="S", help=f"Seconds for each job. Default: {DEFAULT_TIMEOUT:g}.")
    ] = None,
    memory: Annotated[float, Option(metavar="MB", help="Memory for each job.")] = DEFAULT_MEMORY_MB,
    seed: Annotated[int, Option(metavar="N", help="For the intervals, and for adapters that take one.")] = 0,
    jobs: Annotated[int, Option(metavar="N", help="Rows of a benchmark to load and fit at once.")] = 1,
    lanes: Annotated[
        int | None, Option(metavar="N", help="Benchmarks to run at once. Default: 1, or 2 for the suite quick.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Send the jobs to this Dask scheduler.")] = None,
    fresh: Annotated[bool, Option("--fresh", help="Run every job, whatever the cache has.")] = False,
    growth: Annotated[
        bool, Option("--growth", help="Also measure how time grows with the length of one input.")
    ] = False,
    columns: Columns = None,
    parallel: Annotated[
        bool, Option("--parallel", help="For encode: the files in --test are one text in several languages.")
    ] = False,
) -> None:
    """Score implementations on gold data and speed, or compare them on your own text, and write a report."""
    from rich.console import Console

    from harness.report.agreement.terminal import next_steps, print_agreement
    from harness.report.first_run import print_first_run
    from harness.report.terminal import print_run
    from harness.results.store import REPORTS, RunFolder
    from harness.tools.run import run_request

    with RunFolder.at(out or RunFolder.new_path(Path("runs"))) as folder:
        request = Request(
            tasks=tasks or (),
            suite=suite,
            dataset=dataset,
            train=train,
            test=test,
            text=text,
            split=split,
            impls=impl or (),
            lang=lang,
            encoding=encoding,
            data_dir=data_dir,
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
            columns=columns,
        )
        finished = run_request(request, folder, show_progress=True)
    page = folder.path / REPORTS["html"]
    if suite == QUICK and len(finished.benchmarks) > 1:
        print_first_run(finished, page, Console())
    else:
        (print_run if finished.has_gold else print_agreement)(finished, Console())
        print(f"Report: {page}")
    if not finished.has_gold:
        write_all(f"{step}\n" for step in next_steps(finished, folder.path))
    if any(result.is_failure for _, result in finished.results()):
        raise Exit(JOB_FAILED)


def report(
    runs: Annotated[list[Path], Argument(metavar="RUN...", help="A run's folder. Several add their history.")],
    format: Annotated[
        str | None, Option(metavar="NAME", help="html, md, csv, json, latex or matrix-csv. Default: tables.")
    ] = None,
    excerpts: Annotated[bool, Option(help="Quote examples of the data, which may not be yours to publish.")] = True,
) -> None:
    """Write a stored run's report to standard output."""
    from rich.console import Console

    from harness.report.agreement.terminal import print_agreement
    from harness.report.runs import ReportedRuns
    from harness.report.terminal import print_history, print_run
    from harness.tools.run import report_in

    reported = ReportedRuns.read(runs, excerpts)
    if format is not None:
        write_all([report_in(reported, format)])
    elif reported.run.has_gold:
        print_run(reported.run, Console())
        print_history(reported.runs, Console())
    else:
        print_agreement(reported.run, Console(), excerpts)
