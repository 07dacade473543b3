"""A run without gold on the terminal: its report, `compare` and `diff`."""

import shlex
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
from rich.console import Console

from harness.errors import InputError
from harness.report.agreement.blocks import Block, Example, Grid, Heading, Paragraph
from harness.report.agreement.content import NO_GOLD, percent, percent_range, report_blocks
from harness.report.console import new_table, plain
from harness.report.display import print_example
from harness.report.frames import ratio
from harness.results.record import Figure, Run
from harness.runner.plan_text import NEED_NO_LABELS
from harness.tasks.mistakes.marking import CLOSE, OPEN

_STYLES = {"plain": "", "quiet": "dim", "warning": "yellow"}
_LONGEST_LABEL = 24


def print_agreement(run: Run, console: Console, excerpts: bool = True) -> None:
    """Print the report of `run` on `console`, with examples if `excerpts`."""
    _print(report_blocks(run, True, excerpts), console)


def next_steps(run: Run, folder: Path) -> Iterator[str]:
    """Commands to try on `run`, which is kept in `folder`, each after what it is for."""
    first = run.benchmarks[0]
    if not any(result.status == "ok" for result in first.results):
        return
    pair = next((pair for pair in first.agreement.pairs if pair.differing), None) if first.agreement else None
    if pair:
        yield f"Every disagreement: {shlex.join(['nlpbench', 'diff', str(folder), first.task, pair.a, pair.b])}"
    if first.task not in NEED_NO_LABELS:
        yield f"Gold to correct:    {shlex.join(['nlpbench', 'sample', str(folder), first.task, '--random'])}"
    yield f"Catch any change:   {shlex.join(['nlpbench', 'check', str(folder)])} --baseline snapshot.toml --update"


def print_pairs(frame: pd.DataFrame, console: Console, within: bool) -> None:
    """Print the `frame` from `compare` on `console`. `within` says that its rows are of one run."""
    blocks: list[Block] = []
    for (task, dataset), pairs in frame.groupby(["task", "dataset"], sort=False):
        rows = []
        for pair in pairs.astype(object).where(pairs.notna(), None).to_dict("records"):
            figure = Figure(pair["agreement"], pair["low"], pair["high"])
            speed = "tied" if pair["speed_verdict"] == "tied" else f"{ratio(pair['speed'])}×" if pair["speed"] else ""
            differing = f"{pair['inputs_differing']:,}/{pair['inputs']:,}"
            rows.append((pair["a"], pair["b"], percent(figure), percent_range(figure), differing, speed))
        names = ["A", "B"] if within else ["first run", "second run"]
        blocks += [Heading(f"{task} on {dataset}", 2), Grid([*names, "agreement", "95%", "differ", "speed"], rows, 2)]
    legend = "Differ: on how many inputs. Speed: the second's over the first's; tied if its interval holds 1."
    _print([*blocks, Paragraph(f"{legend} {NO_GOLD}", "quiet")], console)


def print_disagreements(frame: pd.DataFrame, console: Console, kind: str | None, limit: int) -> None:
    """Print the `frame` from `diff` on `console`, with `limit` examples of each kind, or of one `kind`."""
    if frame.empty:
        console.print("Their outputs agree on every input.")
        return
    if kind and not frame["kind"].str.startswith(kind).any():
        raise InputError.unknown("kind of disagreement here called", kind, frame["kind"])
    blocks: list[Block] = []
    for (a, b), rows in frame.groupby(["impl_a", "impl_b"], sort=False):
        places = rows["kind"].value_counts()
        blocks += [
            Heading(f"A: {a}\nB: {b}", 2),
            Grid(["kind", "places"], [(str(k), f"{n:,}") for k, n in places.items()]),
        ]
        for name in places.index[places.index.str.startswith(kind or "")] if limit else ():
            blocks += [Heading(f"{name} ({places[name]:,})"), *_shortest(rows[rows["kind"] == name], limit)]
    _print(blocks, console)


def _shortest(rows: pd.DataFrame, limit: int) -> Iterator[Example]:
    by_length = rows.loc[rows["a"].str.len().sort_values(kind="stable").index]
    for row in by_length.drop_duplicates(["a", "b"]).head(limit).to_dict("records"):
        yield Example(row["where"], [("A", row["a"]), ("B", row["b"])])


def _print(blocks: Iterable[Block], console: Console) -> None:
    before: Block | None = None
    for block in blocks:
        is_after_examples = isinstance(before, Example) and not isinstance(block, Example)
        is_first_example = isinstance(block, Example) and isinstance(before, Grid)
        if before and (isinstance(block, Heading) or is_after_examples or is_first_example):
            console.print()
        match before := block:
            case Heading(text):
                console.print(plain(text, "bold"))
            case Paragraph(text, style):
                console.print(plain(text, _STYLES[style]), soft_wrap=style == "warning")
            case Grid():
                _print_grid(before, console)
            case Example():
                _print_example(before, console)


def _print_grid(grid: Grid, console: Console) -> None:
    """In as many tables as it takes to cut no figure short."""
    columns = list(zip(grid.headings, *grid.rows, strict=True))
    widths = [max(map(len, column)) + 2 for column in columns]
    if sum(widths) - 2 > console.width:  # headings give way first
        widths = [max(map(len, [*heading.split(), *cells])) + 2 for heading, *cells in columns]
    names = list(range(grid.text_columns))
    room = console.width - min(sum(widths[: grid.text_columns]), console.width // 3)
    parts: list[list[int]] = [[]]
    for at in range(grid.text_columns, len(widths)):
        if parts[-1] and sum(widths[each] for each in (*parts[-1], at)) > room:
            parts.append([])
        parts[-1].append(at)
    for part in parts:
        table = new_table()
        for at in names:
            table.add_column(plain(grid.headings[at]), overflow="fold")
        for at in part:
            table.add_column(plain(grid.headings[at]), justify="right", width=widths[at] - 2)
        for row in grid.rows:
            table.add_row(*(plain(row[at]) for at in names + part))
        console.print(table)


def _print_example(example: Example, console: Console) -> None:
    """Long labels go above their lines, which would otherwise have no room."""
    if all(len(label) <= _LONGEST_LABEL for label, _ in example.lines):
        print_example(console, *example)
        return
    console.print(plain(f"  {example.title}", "dim"), soft_wrap=True)
    for label, text in example.lines:
        marked = plain(f"      {text}")
        marked.highlight_regex(f"{OPEN}.*?{CLOSE}", "bold red")
        console.print(plain(f"    {label}"), marked, sep="\n", soft_wrap=True)
