"""How a job ended and how long it took. A job's process imports this, so it imports little."""

from typing import Literal, NamedTuple

Status = Literal["ok", "unavailable", "timeout", "error"]


class Batch(NamedTuple):
    """One timed call of `predict`, on the inputs from `start` up to `end`."""

    start: int
    end: int
    seconds: float
    calibration: float
    """The seconds that a fixed workload took, just before and after."""
