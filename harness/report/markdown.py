"""The report in Markdown."""

import re

import pandas as pd

from harness.report import across, prose
from harness.report.findings import findings
from harness.report.frames import benchmark_frame
from harness.report.grids import as_text, grids
from harness.report.history import history
from harness.report.notes import Notes, notes_of
from harness.report.runs import ReportedRuns
from harness.report.scorecard import HEADINGS, Cell, Scorecard, scorecard
from harness.results.record import BenchmarkRecord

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
    """The whole report for `reported`: the scorecard, the matrices across datasets, and then each benchmark."""
    run, card = reported.run, scorecard(reported.run)
    notes = notes_of(run, card.benchmarks)
    blocks = ["# nlpbench report", bullets(notes.first), _scorecard(card), escape(prose.glossary(card.terms))]
    if maps := across.heat_maps(run):
        blocks += ["## Across datasets", escape(prose.glossary(across.terms(maps)))]
    for each in maps:
        blocks += [f"### {escape(each.title)}", table(each.as_text(), text_columns=1), escape(" ".join(each.notes))]
    if (terms := prose.terms(run)) or notes.shared:
        numbered = (f"{number}. {escape(note)}" for number, note in enumerate(notes.shared, 1))
        blocks += ["## Notes on the tables below", escape(prose.glossary(terms)), "\n".join(numbered)]
    for benchmark in run.benchmarks:
        blocks += _benchmark(benchmark, reported, notes)
    blocks += ["## Data", bullets(prose.sources(run))]
    blocks += ["## This run", bullets(prose.circumstances(run)), "To repeat it:", code_block(run.command)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _scorecard(card: Scorecard) -> str:
    headings = ["Task", *HEADINGS, *["Also"] * any(line.remarks for line in card.lines)]
    rows = [
        [
            f"**{escape(line.entry.benchmark.task)}** on {escape(f'{line.entry.benchmark.dataset} ({line.metric})')}",
            *map(_cell, line.cells),
            escape(" ".join(remark.text for remark in line.remarks)),
        ][: len(headings)]
        for line in card.lines
    ]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, ["---"] * len(headings), *rows))


def _cell(cell: Cell) -> str:
    name = escape(cell.impl) + f" *({escape(cell.training)})*" * bool(cell.training)
    score = cell.score + f" ({cell.interval})" * bool(cell.interval)
    said = " ".join(filter(None, [score, cell.verdict and f"**{cell.verdict}**", escape(cell.remark)]))
    return ": ".join(filter(None, [name, said]))


def _benchmark(benchmark: BenchmarkRecord, reported: ReportedRuns, notes: Notes) -> list[str]:
    metric, numbers = benchmark.metrics[0], notes.numbers[benchmark.title]
    pointer = f" See note{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}." * bool(numbers)
    blocks = [
        f"## {escape(benchmark.title)}",
        escape(prose.extent(benchmark) + pointer),
        table(benchmark_frame(benchmark), text_columns=2),
        bullets(findings(benchmark) + notes.own[benchmark.title]),
    ]
    earlier = history(benchmark, reported.runs, metric.name)
    for title, frame in (*grids(benchmark), *[(f"{metric.name}, run by run", earlier)] * (not earlier.empty)):
        blocks += [f"{escape(title)}:", table(as_text(frame, metric.decimals), text_columns=1)]
    return blocks
