"""Comparisons, differences, ablations and corpus statistics on the terminal."""

import re
from collections.abc import Iterable, Sequence

import pandas as pd
from rich.console import Console
from rich.table import Table

from harness.errors import InputError
from harness.metrics.significance import ALPHA
from harness.report.console import new_table, plain
from harness.tasks import get_task
from harness.tasks.mistakes.marking import CLOSE, OPEN


def print_comparison(frame: pd.DataFrame, console: Console, within: bool) -> None:
    """Print the `frame` from `compare` on `console`. `within` says that its rows are of one run."""
    for (task, dataset, metric), rows in frame.groupby(["task", "dataset", "metric"], sort=False):
        digits = next(each.decimals for each in get_task(str(task)).metrics if each.name == metric)
        first = rows.iloc[0]
        reference = first["a"] + ", a baseline" * bool(first["a_is_baseline"])
        against = f"{reference} ({first['value_a']:.{digits}f})" if within else "the first run"
        console.print(plain(f"{task} on {dataset}", "bold"), plain(f"against {against}"))
        table = new_table()
        table.add_column("implementation", overflow="fold")
        for heading in (str(metric), "change", "95%", "p (Holm)", "", "speed"):
            table.add_column(heading, justify="right", no_wrap=True)
        for row in rows.to_dict("records"):
            name = row["b"] if within or row["a"] == row["b"] else f"{row['a']} → {row['b']}"
            cells = (
                name + " (baseline)" * row["b_is_baseline"],
                f"{row['value_b']:.{digits}f}",
                f"{row['difference']:+.{digits}f}",
                "" if pd.isna(row["low"]) else f"{row['low']:+.{digits}f}…{row['high']:+.{digits}f}",
                f"{row['p_holm']:.2g}",
                row["verdict"],
                "tied" if row["speed_verdict"] == "tied" else _times(row["speed"]),
            )
            table.add_row(*map(plain, cells))
        console.print(table)
        if within:
            tied = ", ".join(rows.loc[rows["verdict"] == "tied", "b"])
            console.print(plain(f"Tied with {first['a']}: {tied or 'none'}."))
        console.print()
    console.print(plain(f"Tied: p is {ALPHA} or more, or the interval of the ratio of speeds includes 1.", "dim"))


def _times(ratio: float) -> str:
    return "" if pd.isna(ratio) else f"{ratio:.2g}×" if ratio < 10 else f"{ratio:.0f}×"


def print_ablation(frame: pd.DataFrame, console: Console) -> None:
    """Print the `frame` from `ablate` on `console`."""
    table = new_table()
    table.add_column("change", overflow="fold")
    for heading in ("MAP", "gain", "95%", "p", "", "terms", "speed"):
        table.add_column(heading, justify="right", no_wrap=True)
    for row in frame.to_dict("records"):
        cells = [f"{row['stage']}: {row['change']}".replace(f": {row['stage']} ", ": ").removeprefix(": ")]
        if row["status"] != "ok":
            table.add_row(*map(plain, [*cells, row["status"]]))
            continue
        cells += [f"{row['map']:.3f}", "" if pd.isna(row["p"]) else f"{row['difference']:+.3f}"]
        cells.append("" if pd.isna(row["low"]) else f"{row['low']:+.3f}…{row['high']:+.3f}")
        cells += ["", ""] if pd.isna(row["p"]) else [f"{max(row['p_holm'], 0.001):.3f}", row["verdict"]]
        cells += ["" if pd.isna(row["vocabulary_size"]) else f"{row['vocabulary_size']:,}", _times(row["speed"])]
        table.add_row(*map(plain, cells))
    console.print(table)
    notes = (
        f"Each row is one change. p is of a paired test over the queries, after Holm's correction; tied means {ALPHA} "
    )
    console.print(plain(f"{notes}or more. Terms is the vocabulary's size, and speed that of indexing.", "dim"))


def print_statistics(summary: pd.DataFrame, frequent: pd.DataFrame, console: Console) -> None:
    """Print the `summary` from `stats` and its most `frequent` words on `console`."""
    figures = summary.dropna().set_index("statistic")["value"].to_dict()
    counted = ("documents", "paragraphs", "sentences", "tokens", "types", "lemmas", "seen_once")
    counts = pd.Series({name.replace("_", " "): int(figures[name]) for name in counted if name in figures})
    console.print(_counts(counts.to_frame(), ["", "count"]))
    if "heaps_k" in figures:
        console.print(
            plain(
                f"\nHeaps' law: types = {figures['heaps_k']:,.2f} × tokens^{figures['heaps_beta']:.3f}, which predicts "
                f"{figures['predicted_types']:,.0f} types in {figures['predicted_at_tokens']:,.0f} tokens."
            )
        )
    if "zipf_exponent" in figures:
        console.print(plain(f"Zipf's law: a word's count falls as rank^{-figures['zipf_exponent']:.3f}."))
    if not frequent.empty:
        console.print()
        console.print(_counts(frequent.set_index("word")[["count"]], ["word", "count"]))


def print_diff(frame: pd.DataFrame, impls: Sequence[str], console: Console, kind: str | None, limit: int) -> None:
    """Print the `frame` from `diff` of `impls` on `console`, with `limit` examples of each kind, or of one `kind`."""
    sides = ["a", "b"][: len(impls)]
    for side, impl in zip(sides, impls, strict=True):
        console.print(plain(f"{side.upper()}: {impl}"))
    if frame.empty:
        console.print("They make the same mistakes, if any." if len(impls) == 2 else "It makes no mistake.")
        return
    if kind and not frame["kind"].str.startswith(kind).any():
        raise InputError.unknown("kind of mistake here called", kind, frame["kind"])
    counts = [f"count_{side}" for side in sides]
    headings = ["only A", "only B"] if len(impls) == 2 else ["mistakes"]
    for dataset, rows in frame.groupby("dataset", sort=False):
        by_kind = rows.groupby("kind")[counts].sum()
        by_kind = by_kind.loc[by_kind.sum(axis=1).sort_values(ascending=False, kind="stable").index]
        console.print()
        console.print(_counts(by_kind, [f"{dataset}: kind", *headings]))
        if rows["band"].notna().any():
            console.print()
            grouped_by = "length" if any(map(_leading_number, rows["band"].dropna())) else "type"
            by_band = rows.groupby("band")[counts].sum()
            console.print(_counts(by_band.loc[sorted(by_band.index, key=_leading_number)], [grouped_by, *headings]))
        for name in by_kind.index[by_kind.index.str.startswith(kind or "")] if limit else ():
            console.print(plain(f"\n{name} ({by_kind.loc[name].sum():,})", "bold"))
            examples = rows[rows["kind"] == name]
            shortest = examples.loc[examples["a"].str.len().sort_values(kind="stable").index]  # the easiest to read
            for row in shortest.drop_duplicates(sides).head(limit).to_dict("records"):
                lines = [("gold", row["gold"]), *((side.upper(), row[side]) for side in sides)]
                print_example(console, row["where"], [(label, text) for label, text in lines if pd.notna(text)])


def print_example(console: Console, title: str, lines: Iterable[tuple[str, str]]) -> None:
    """Print an example's `title` and its labelled `lines` on `console`, with their marks in colour."""
    console.print(plain(f"  {title}", "dim"), soft_wrap=True)
    grid = Table.grid(padding=(0, 2))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in lines:
        marked = plain(text)
        marked.highlight_regex(f"{OPEN}.*?{CLOSE}", "bold red")
        grid.add_row(plain(f"    {label}"), marked)
    console.print(grid)


def _counts(frame: pd.DataFrame, headings: Sequence[str]) -> Table:
    table = new_table()
    for position, heading in enumerate(headings):
        table.add_column(plain(heading), justify="right" if position else "left")
    for name, *numbers in frame.itertuples():
        table.add_row(plain(name), *(f"{number:,}" for number in numbers))
    return table


def _leading_number(band: str) -> int:
    return int(re.match(r"\d*", f"0{band}")[0])  # type: ignore[index]
