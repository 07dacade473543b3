"""Tables with two ways in: a sweep over two options, and a metric broken down by the kind of example."""

import re
from collections.abc import Iterator

import pandas as pd

from harness.results.figures import ranked, value
from harness.results.record import BenchmarkRecord

_MOST_COLUMNS = 12


def grids(benchmark: BenchmarkRecord) -> Iterator[tuple[str, pd.DataFrame]]:
    """The tables of `benchmark` to show as heat maps, each with its title."""
    yield from _sweeps(benchmark)
    rows = [result for result in ranked(benchmark) if result.breakdowns]
    for title in dict.fromkeys(title for result in rows for title in result.breakdowns):
        frame = pd.DataFrame({result.impl: result.breakdowns.get(title, {}) for result in rows}, dtype=float)
        if not (frame := frame.T.dropna(how="all").iloc[:, :_MOST_COLUMNS]).empty:
            yield title, frame


def _sweeps(benchmark: BenchmarkRecord) -> Iterator[tuple[str, pd.DataFrame]]:
    headline = benchmark.metrics[0].name
    cells: dict[str, dict[str, dict[str, float | None]]] = {}
    for result in benchmark.results:
        if len(result.sweep) == 2:
            row, column = (f"{name}={setting}" for name, setting in result.sweep.items())
            name, *options = re.split("[:,@]", result.impl)
            fixed = " ".join([name, *(option for option in options if option not in (row, column))])
            title = f"{headline} of {fixed}, by {' and '.join(result.sweep)}"
            cells.setdefault(title, {}).setdefault(row, {})[column] = value(result, headline)
    return ((title, pd.DataFrame.from_dict(rows, orient="index", dtype=float)) for title, rows in cells.items())


def as_text(frame: pd.DataFrame, decimals: int) -> pd.DataFrame:
    """`frame` with its figures written to `decimals` places, and its index as the first column."""
    return frame.map(lambda cell: "" if pd.isna(cell) else f"{cell:.{decimals}f}").rename_axis("").reset_index()


def warmth(frame: pd.DataFrame, better: str) -> pd.DataFrame:
    """Each cell of `frame` from 0 for the worst to 1 for the best, given which way is `better`."""
    signed = -frame if better == "lower" else frame
    low, high = signed.min().min(), signed.max().max()
    return signed.sub(low).div((high - low) or 1).fillna(0)
