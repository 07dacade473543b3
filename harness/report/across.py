"""The verdict across a task's datasets, as a heat map with its notes."""

import math
from collections.abc import Sequence

from harness.analysis.matrix import Cell, Matrix, Row, matrices
from harness.report.frames import number
from harness.report.heat_map import HeatMap, Tile
from harness.report.languages import cost_maps
from harness.results.record import Run

_MARKS = {"best": "*", "tied": "="}
_WITHOUT_A_GAP = {"no row": "not run", "undefined": "no score"}

_TERMS = {  # by the heading that needs them
    "best or tied": {"* and =": "The best on a dataset, and tied with it. Best or tied counts those datasets."},
    "mean gap": {
        "gap": "The distance to the best score on a dataset. Only an implementation with a score on all of them has "
        "a mean gap and a rank; + says that its worst gap may be larger."
    },
    "drop from home": {
        "drop from home": "The score on the home dataset, which implementations were developed on, minus the mean "
        "score on the others, which may simply be harder."
    },
    "extra drop": {"extra drop": "How much more it drops from home than the best score does."},
}


def terms(maps: Sequence[HeatMap]) -> dict[str, str]:
    """The meaning of each mark and heading that `maps` use."""
    used = [found for heading, found in _TERMS.items() if any(heading in each.columns for each in maps)]
    return {term: meaning for found in used for term, meaning in found.items()}


def heat_maps(run: Run) -> list[HeatMap]:
    """A heat map for each parallel text of `run`, and for each task that it has two or more datasets of."""
    return [*cost_maps(run), *map(_heat_map, matrices(run.benchmarks))]


def _heat_map(matrix: Matrix) -> HeatMap:
    gaps = [cell.gap or 0 for row in matrix.rows if not row.is_baseline for cell in row.cells]
    widest = max(gaps, default=0) or 1
    summaries = [_summary(matrix, row) for row in matrix.rows]
    headings = [name for name in summaries[0] if any(summary[name].text for summary in summaries)]
    return HeatMap(
        f"{matrix.task} across {len(matrix.datasets)} datasets: {matrix.metric.name}",
        [row.impl + " (baseline)" * row.is_baseline for row in matrix.rows],
        [*headings, *(name + " (home)" * (name == matrix.home) for name in matrix.datasets)],
        [
            [*(summary[name] for name in headings), *(_score(matrix, cell, widest) for cell in row.cells)]
            for row, summary in zip(matrix.rows, summaries, strict=True)
        ],
        _notes(matrix),
    )


def _score(matrix: Matrix, cell: Cell, widest: float) -> Tile:
    if cell.gap is None:
        return Tile(_WITHOUT_A_GAP.get(cell.standing, cell.standing), is_missing=True)
    shade = math.sqrt(min(1, cell.gap / widest))  # so that small gaps show beside a large one
    return Tile(number(cell.figure.value, matrix.metric), cell.figure.value, shade, _MARKS.get(cell.standing, ""))


def _summary(matrix: Matrix, row: Row) -> dict[str, Tile]:
    def gap(amount: float | None) -> Tile:
        if amount is None:
            return Tile("")
        return Tile(f"{amount:,.1f}%" if matrix.is_relative else number(amount, matrix.metric), amount)

    worst = gap(None if row.worst is None else row.cells[row.worst].gap)
    where = matrix.datasets[row.worst] if row.worst is not None and worst.value else ""
    is_complete = row.mean_gap is not None
    return {
        "rank": Tile(str(row.rank or ""), row.rank),
        "best or tied": Tile(str(row.best_or_tied), row.best_or_tied),
        "mean gap": gap(row.mean_gap) if is_complete else Tile(f"{row.covered} of {matrix.usable}", is_missing=True),
        "worst gap": worst if is_complete else Tile(f"{worst.text}+" if where else "", is_missing=True),
        "worst on": Tile(where),
        "drop from home": Tile(number(row.drop, matrix.metric), row.drop),
        "extra drop": gap(row.gap_growth),
    }


def _notes(matrix: Matrix) -> tuple[str, ...]:
    empty = [name for at, name in enumerate(matrix.datasets) if all(row.cells[at].gap is None for row in matrix.rows)]
    notes = [
        "Lower is better." * (matrix.metric.better == "lower"),
        "Scores on two datasets have different scales, so a gap is a percentage of the best." * matrix.is_relative,
        f"No row has a figure on {', '.join(empty)}, so no mean includes that." * bool(empty),
        *(f"{dataset} is left out, since {reason}." for dataset, reason in matrix.left_out.items()),
    ]
    return tuple(filter(None, notes))
