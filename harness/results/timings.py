"""How a job ended and how long it took. A job's process imports this, so it imports little."""

from typing import Literal, NamedTuple

from msgspec import Struct

Status = Literal["ok", "unavailable", "timeout", "error"]


class Batch(NamedTuple):
    """The cost of one call of `predict`, on the inputs from `start` up to `end`."""

    start: int
    end: int
    seconds: float
    calibration: float
    """The seconds that the calibration loop took beside it."""


class Timing(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What timing a row side by side with the others of its benchmark showed."""

    scale: str
    """Rows with the same name here have `seconds` that may be divided by one another."""
    host: str
    seconds: float
    """For one pass over all the inputs that it could be timed on."""
    margin: float
    """Half the width of the 95% interval of the logarithm of `seconds`, on its scale."""
    unsteadiness: float
    """The same for the machine's own pace meanwhile, which a ratio between rows does not depend on."""
    workloads: float
    """`seconds`, in units of the fixed workload. The speed gate compares this."""
    turns: int
    batches: list[Batch] = []
    """Its first pass beside the others, if that was a whole one."""
    latency: float | None = None
    """The median of the seconds for one input alone."""
    latency_99: float | None = None
    latencies: int = 0
    """How many inputs those two rest on."""
    growth: list[tuple[int, float]] | None = None
    """Lengths of one input, each with its seconds; None if that was not asked for."""
