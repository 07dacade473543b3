"""A task's implementations by its datasets: who is best where, and how far each falls behind.

A missing cell never helps a row. Only a row with a figure on every dataset has a mean, a drop and a rank, and the
others follow by how many figures they have. A dataset on which no row has a figure is left out for all alike.
"""

from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from harness.analysis.datasets import not_counted
from harness.results.figures import is_baseline, is_tied, scored, value
from harness.results.record import BenchmarkRecord, Figure, MetricInfo, Result


class Cell(NamedTuple):
    """One implementation on one dataset."""

    standing: str
    """`best`, `tied`, `worse` or `untested`. Without a gap: `cannot win`, `no data`, `no row`, `undefined` or the job's
    status.
    """
    figure: Figure = Figure()
    gap: float | None = None
    """How far it is behind the dataset's best row."""


class Row(NamedTuple):
    """One implementation, with a cell for each dataset."""

    impl: str
    is_baseline: bool
    learned_from: str
    cells: list[Cell]
    covered: int
    """On how many datasets it has a figure."""
    best_or_tied: int
    worst: int | None
    """The place of the cell with its largest gap. If cells are missing, its true worst case may be worse."""
    mean_gap: float | None = None
    drop: float | None = None
    """Its score at home less its mean score away, part of which is that the datasets differ in difficulty."""
    gap_growth: float | None = None
    """Its mean gap away less its gap at home: how much more it drops than the best score does."""
    rank: int | None = None


class Matrix(NamedTuple):
    """The datasets of one task that share a headline metric, with the home first, and the rows with the best first."""

    task: str
    metric: MetricInfo
    datasets: list[str]
    home: str | None
    usable: int
    """On how many datasets some row has a figure."""
    is_relative: bool
    """Gaps are percentages of the best score, since the metric has another scale on each dataset."""
    rows: list[Row]
    left_out: dict[str, str]
    """Why each of the task's other benchmarks is not here."""


def matrices(benchmarks: Sequence[BenchmarkRecord]) -> list[Matrix]:
    """A matrix for each task and headline metric that two or more datasets among `benchmarks` share."""
    reasons = not_counted(benchmarks)
    groups: dict[tuple[str, str, int], list[BenchmarkRecord]] = {}
    for each in benchmarks:
        if each.title not in reasons:
            groups.setdefault((each.task, each.metrics[0].name, each.metric_version), []).append(each)
    found = []
    for (task, metric, _), columns in groups.items():
        left_out = {
            each.dataset: reasons.get(each.title) or _other_scoring(each, metric)
            for each in benchmarks
            if each.task == task and all(each is not column for column in columns)
        }
        if len(columns) > 1 and any(map(scored, columns)):
            found.append(_matrix(sorted(columns, key=lambda each: not each.is_home), left_out))
    return found


def _other_scoring(benchmark: BenchmarkRecord, metric: str) -> str:
    headline = benchmark.metrics[0].name
    return f"it is scored by {'another version of ' * (headline == metric)}{headline}"


def _matrix(columns: list[BenchmarkRecord], left_out: dict[str, str]) -> Matrix:
    first, metric = columns[0], columns[0].metrics[0]
    bests = [value(rows[0], metric.name) or 0 for rows in map(scored, columns) if rows]
    is_relative = metric.better == "lower" and min(bests) > 0
    rows = []
    for result in {result.impl: result for column in columns for result in column.results}.values():
        row = _row(result, [_cell(column, result, is_relative) for column in columns])
        rows.append(_with_means(row, first.is_home, metric) if row.covered == len(bests) else row)
    rows.sort(key=lambda row: (-row.covered, fmean(_gaps(row.cells) or [0])))
    means = [row.mean_gap for row in rows if row.mean_gap is not None]
    rows = [row if row.mean_gap is None else row._replace(rank=means.index(row.mean_gap) + 1) for row in rows]
    datasets, home = [each.dataset for each in columns], first.dataset if first.is_home else None
    return Matrix(first.task, metric, datasets, home, len(bests), is_relative, rows, left_out)


def _cell(benchmark: BenchmarkRecord, row: Result, is_relative: bool) -> Cell:
    if not benchmark.size:
        return Cell("no data")
    by_name = {result.impl: result for result in benchmark.results}
    result, metric = by_name.get(row.impl) or by_name.get(_name_in(benchmark, row)), benchmark.metrics[0].name
    if result is None:
        return Cell("no row")
    if (score := value(result, metric)) is None:
        return Cell("undefined" if result.status == "ok" else result.status)
    best = scored(benchmark)[0]
    if result.barred and not best.barred:
        return Cell("cannot win", result.figures[metric])
    top = value(best, metric) or 0
    if result is best:
        standing = "best"
    elif is_tied(result, best, metric):
        standing = "tied"
    else:
        standing = "untested" if result.p_holm is None else "worse"
    return Cell(standing, result.figures[metric], abs(top - score) * (100 / top if is_relative else 1))


def _name_in(benchmark: BenchmarkRecord, row: Result) -> str:
    """On the dataset that it learned from, `X@train=DATASET` is plain `X`."""
    if row.learned_from != benchmark.dataset.removesuffix(f".{benchmark.split}"):
        return row.impl
    name, _, others = row.impl.rpartition(f"@train={row.learned_from}")
    return name + others.replace(",", "@", 1)


def _gaps(cells: Sequence[Cell]) -> list[float]:
    return [cell.gap for cell in cells if cell.gap is not None]


def _row(result: Result, cells: list[Cell]) -> Row:
    gaps = {place: cell.gap for place, cell in enumerate(cells) if cell.gap is not None}
    leads = sum(cell.standing in ("best", "tied") for cell in cells)
    worst = max(gaps, key=gaps.__getitem__, default=None)
    return Row(result.impl, is_baseline(result), result.learned_from, cells, len(gaps), leads, worst)


def _with_means(row: Row, has_home: bool, metric: MetricInfo) -> Row:
    gaps = _gaps(row.cells)
    row = row._replace(mean_gap=fmean(gaps))
    if not has_home or row.cells[0].gap is None or len(gaps) < 2:
        return row
    home, *away = (cell.figure.value for cell in row.cells if cell.figure.value is not None)
    drop = home - fmean(away) if metric.better == "higher" else None  # perplexities of two corpora do not subtract
    return row._replace(drop=drop, gap_growth=fmean(gaps[1:]) - gaps[0])


_TYPES: dict[str, Any] = {
    **dict.fromkeys(["task", "metric", "impl", "dataset", "standing"], object),
    **dict.fromkeys(["value", "low", "high", "gap"], float),
    **dict.fromkeys(["gap_is_relative", "is_home", "is_baseline"], bool),
    "learned_from": object,
    **dict.fromkeys(["rank", "covered", "datasets", "best_or_tied"], "Int64"),
    **dict.fromkeys(["mean_gap", "worst_gap"], float),
    "worst_dataset": object,
    **dict.fromkeys(["drop", "gap_growth"], float),
}


def matrix_frame(found: Sequence[Matrix]) -> pd.DataFrame:
    """One row a cell, missing ones too. The columns from `is_baseline` on are about its implementation."""
    records = [
        (
            *(matrix.task, matrix.metric.name, row.impl, dataset, cell.standing),
            *(cell.figure.value, cell.figure.low, cell.figure.high, cell.gap, matrix.is_relative),
            *(dataset == matrix.home, row.is_baseline, row.learned_from),
            *(row.rank, row.covered, matrix.usable, row.best_or_tied, row.mean_gap),
            *_worst_case(matrix, row),
            *(row.drop, row.gap_growth),
        )
        for matrix in found
        for row in matrix.rows
        for dataset, cell in zip(matrix.datasets, row.cells, strict=True)
    ]
    return pd.DataFrame(records, columns=list(_TYPES)).astype(_TYPES)


def _worst_case(matrix: Matrix, row: Row) -> tuple[float | None, str | None]:
    if row.worst is None or row.mean_gap is None:
        return None, None
    gap = row.cells[row.worst].gap
    return gap, matrix.datasets[row.worst] if gap else None
