"""`score`, `check`, `compare` and `diff`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.exits import JOB_FAILED, REGRESSION
from harness.cli.options import Columns, DataDir, Encoding, Lang, RunPath
from harness.errors import InputError

Task = Annotated[str, Argument(metavar="TASK")]


def score(
    task: Task,
    gold: Annotated[str, Argument(metavar="GOLD", help="A gold file, folder or zip, or a dataset's name.")],
    predicted: Annotated[Path, Argument(metavar="PREDICTED", help="CoNLL-U, trees, or a line for each example.")],
    name: Annotated[str | None, Option(metavar="TEXT", help="The row's name. Default: the file's.")] = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Keep it as a run, to check, compare or diff.")] = None,
    lang: Lang = None,
    columns: Columns = None,
) -> None:
    """Score a file of predictions that were made elsewhere."""
    from rich.console import Console

    from harness.report.terminal import print_every_metric
    from harness.results.store import RunFolder
    from harness.tools.score import score_file

    with RunFolder.at(out) as folder:
        scored = score_file(task, gold, predicted, name, encoding, data_dir, folder, lang, columns)
        print_every_metric(scored.benchmarks[0], Console())


def check(
    run: RunPath,
    baseline: Annotated[Path, Option(metavar="FILE", help="The committed figures to hold the run to.")],
    update: Annotated[bool, Option("--update", help="Write the baseline from this run instead.")] = False,
    tolerance: Annotated[
        list[str] | None, Option(metavar="METRIC=AMOUNT", help="How far a metric may worsen. May be repeated.")
    ] = None,
    speed: Annotated[bool, Option("--speed", help="Also check, or record, the timings.")] = False,
    examples: Annotated[int, Option(metavar="N", min=0, help="Changed examples to show for each row.")] = 5,
    markdown: Annotated[Path | None, Option(metavar="FILE", help="Write a summary for a pull request.")] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML.")] = None,
) -> None:
    """Fail if a run is worse than a baseline or, on --text, differs from it. Show the examples that changed."""
    from rich.console import Console

    from harness.report import verdicts as summaries
    from harness.tools.check import check_or_update

    allowed = dict(map(_tolerance, tolerance or ()))
    verdicts = check_or_update(run, baseline, update, allowed, speed, examples, markdown, junit)
    summaries.print_verdicts(verdicts, Console())
    failed = {verdict.state for verdict in verdicts if not verdict.passed}
    if update:
        print(f"{baseline} is unchanged, since a job has no figures." if failed else f"Wrote {baseline}.")
    else:
        print(summaries.headline(verdicts))
    if failed:
        raise Exit(JOB_FAILED if failed == {"failed"} else REGRESSION)


def _tolerance(text: str) -> tuple[str, float]:
    name, _, amount = text.partition("=")
    try:
        return name, float(amount)
    except ValueError:
        raise InputError(f"Expected --tolerance METRIC=AMOUNT, such as f1=0.1, found {text!r}.") from None


def compare(
    run_a: Annotated[Path, Argument(metavar="RUN_A")],
    run_b: Annotated[Path | None, Argument(metavar="[RUN_B]", help="Without it, compare RUN_A's own rows.")] = None,
    metric: Annotated[str | None, Option(metavar="NAME", help="Default: each task's headline.")] = None,
    against: Annotated[str | None, Option(metavar="IMPL", help="Within one run. Default: the best row.")] = None,
) -> None:
    """Show differences with intervals and paired tests, and who is tied with the best; or, on --text, agreement."""
    from rich.console import Console

    from harness import api
    from harness.report.agreement.terminal import print_pairs
    from harness.report.display import print_comparison

    frame = api.compare(run_a, run_b, metric=metric, against=against)
    (print_pairs if "agreement" in frame else print_comparison)(frame, Console(), within=run_b is None)


def diff(
    run: RunPath,
    task: Task,
    impl_a: Annotated[str, Argument(metavar="IMPL_A")],
    impl_b: Annotated[str | None, Argument(metavar="[IMPL_B]", help="With it, only where the two differ.")] = None,
    dataset: Annotated[str | None, Option(metavar="NAME", help="Default: all that have these rows.")] = None,
    kind: Annotated[str | None, Option(metavar="NAME", help="Show examples of this kind of mistake only.")] = None,
    examples: Annotated[int, Option(metavar="N", min=0, help="Examples to show of each kind.")] = 2,
) -> None:
    """Show mistakes by kind, with gold and the outputs side by side; or, on --text, disagreements."""
    from rich.console import Console

    from harness import api
    from harness.analysis.fragments import fragments_for
    from harness.report.agreement.terminal import print_disagreements
    from harness.report.display import print_diff
    from harness.report.pieces import print_fragments
    from harness.results.store import RunFolder
    from harness.results.stored import open_benchmarks

    impls = [impl_a, impl_b] if impl_b else [impl_a]
    mistakes, console = api.diff(run, task, impl_a, impl_b, dataset=dataset), Console()
    if not RunFolder(run).has_gold:
        print_disagreements(mistakes, console, kind, examples)
        return
    cut = list(fragments_for(open_benchmarks(RunFolder(run)), task, impls, dataset, examples))
    print_diff(mistakes, impls, console, kind, 0 if cut and not kind else examples)  # the pieces are the examples
    for names, fragments in cut:
        print_fragments(fragments, names, console)
