"""What a plot shows, apart from how it is drawn."""

from typing import NamedTuple

from harness.results.record import Figure


class Point(NamedTuple):
    label: str
    is_ours: bool
    speed: Figure
    score: Figure


class Scatter(NamedTuple):
    title: str
    x_label: str
    y_label: str
    points: list[Point]
    front: list[str]


class Lines(NamedTuple):
    title: str
    x_label: str
    y_label: str
    ticks: list[str]
    series: dict[str, list[float]]
    """A value for each tick, or NaN."""
