"""Parallel text as a heat map of rows by languages: each one's cost against English, and how unequal they are."""

import math
from collections.abc import Sequence

from harness.report.frames import BARRED, interval, number
from harness.report.heat_map import HeatMap, Tile
from harness.results.figures import INEQUALITY, LANGUAGE_COST, value
from harness.results.record import BenchmarkRecord, Figure, Result, Run, parallel_groups

_DEEPEST_AT = 8


def cost_maps(run: Run) -> list[HeatMap]:
    """A map for each parallel text of `run`."""
    return [found for group in parallel_groups(run.benchmarks) if (found := _map(group)).rows]


def _map(group: Sequence[BenchmarkRecord]) -> HeatMap:
    """A row that was asked for in only some of the languages is left to their own tables."""
    by_impl = [{result.impl: result for result in benchmark.results} for benchmark in group]
    rows = [[each[impl] for each in by_impl] for impl in by_impl[0] if all(impl in each for each in by_impl)]
    rows = [row for row in rows if value(row[0], LANGUAGE_COST.name) is not None]
    rows.sort(key=lambda row: (_is_barred(row), (gini := value(row[0], INEQUALITY.name)) is None, gini or 0))
    languages = [benchmark.lang for benchmark in group]
    is_told_apart = len(set(languages)) == len(group) and all(each.lang_source != "assumed" for each in group)
    notes = [
        f"A cell is the tokens that a language takes for each token of {group[0].dataset}, with each lost byte charged "
        "as one more. Inequality is the Gini coefficient of those costs: 0 if all are equal."
    ]
    if any(map(_is_barred, rows)):
        notes.append(f"{BARRED} The row loses text there, or cannot show that it does not, so it is listed last.")
    return HeatMap(
        f"{group[0].task} on {group[0].parallel}: cost against {group[0].dataset}",
        [row[0].impl for row in rows],
        [*(languages if is_told_apart else (each.dataset for each in group)), "inequality", "95%"],
        [[*(_cost(result, row[0]) for result in row), *_inequality(row)] for row in rows],
        tuple(notes),
    )


def _is_barred(row: Sequence[Result]) -> bool:
    return any(result.barred for result in row)


def _cost(result: Result, base: Result) -> Tile:
    if (cost := value(result, LANGUAGE_COST.name)) is None:
        return Tile("" if result.status == "ok" else result.status, is_missing=True)
    shade = min(1, math.log(max(cost, 1), _DEEPEST_AT))
    return Tile(number(cost, LANGUAGE_COST), cost, shade, BARRED * _is_barred([result, base]))


def _inequality(row: Sequence[Result]) -> list[Tile]:
    figure = row[0].figures.get(INEQUALITY.name, Figure())
    mark = BARRED * (_is_barred(row) and figure.value is not None)
    return [
        Tile(number(figure.value, INEQUALITY), figure.value, mark=mark),
        Tile(interval(figure, INEQUALITY), figure.low),
    ]
