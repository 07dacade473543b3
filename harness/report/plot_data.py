"""What a plot shows, apart from how it is drawn."""

from typing import NamedTuple

from harness.results.record import Figure


class Point(NamedTuple):
    """One row, in a plot of accuracy against speed."""

    label: str
    is_ours: bool
    speed: Figure
    score: Figure


class Scatter(NamedTuple):
    """Accuracy against speed. `front` names the points of the Pareto front."""

    title: str
    x_label: str
    y_label: str
    points: list[Point]
    front: list[str]


class Lines(NamedTuple):
    """A line for each row, over the settings of a sweep or over runs."""

    title: str
    x_label: str
    y_label: str
    ticks: list[str]
    series: dict[str, list[float]]
    """A value for each tick, or NaN."""
