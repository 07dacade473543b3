"""The report in Markdown."""

import re

import pandas as pd

from harness.report import across, prose
from harness.report.findings import answer, findings, leading_benchmarks
from harness.report.frames import benchmark_frame
from harness.report.grids import as_text, grids
from harness.report.history import history
from harness.report.runs import ReportedRuns

# An underscore between letters is not emphasis, and is left alone to keep the source readable.
_SPECIAL = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


def escape(text: str) -> str:
    """`text` on one line, such that none of it is taken for Markdown."""
    return _SPECIAL.sub(r"\\\g<0>", " ".join(text.split()))


def table(frame: pd.DataFrame, text_columns: int) -> str:
    """`frame` as a table. Its first `text_columns` are set to the left, and the rest, as figures, to the right."""
    rule = ["---" if position < text_columns else "--:" for position in range(len(frame.columns))]
    rows = [list(map(escape, row)) for row in (frame.columns, *frame.to_numpy())]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (rows[0], rule, *rows[1:]))


def bullets(items: list[str]) -> str:
    """A list of `items`, escaped."""
    return "\n".join(f"- {escape(item)}" for item in items)


def code_block(text: str) -> str:
    """`text`, indented to be shown as it is."""
    return "\n".join(f"    {line}" for line in text.splitlines())


def render_markdown(reported: ReportedRuns) -> str:
    """The whole report for `reported`."""
    run = reported.run
    answers = [
        f"{benchmark.title}: {' '.join(map(''.join, answer(benchmark)))}" for benchmark in leading_benchmarks(run)
    ]
    blocks = ["# nlpbench report", bullets(prose.warnings(run)), bullets(answers)]
    if maps := across.heat_maps(run):
        blocks += ["## Across datasets", escape(across.LEGEND)]
    for each in maps:
        blocks += [f"### {escape(each.title)}", table(each.as_text(), text_columns=1), escape(" ".join(each.notes))]
    blocks.append(f"The column *knows*: {prose.MARKS}")
    for benchmark in run.benchmarks:
        blocks += [
            f"## {escape(benchmark.title)}",
            escape(" ".join([prose.extent(benchmark), *prose.caveats(benchmark)])),
            table(benchmark_frame(benchmark), text_columns=2),
            bullets(findings(benchmark) + prose.problems(benchmark)),
        ]
        earlier = history(benchmark, reported.runs, benchmark.metrics[0].name)
        for title, frame in (
            *grids(benchmark),
            *[(f"{benchmark.metrics[0].name}, run by run", earlier)] * (not earlier.empty),
        ):
            blocks += [f"{escape(title)}:", table(as_text(frame, benchmark.metrics[0].decimals), text_columns=1)]
    blocks += ["## Data", bullets(prose.sources(run))]
    blocks += ["## This run", bullets(prose.circumstances(run)), "To repeat it:", code_block(run.command)]
    return "\n\n".join(filter(None, blocks)) + "\n"
