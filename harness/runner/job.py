"""What goes to a worker, and what comes back. A job holds all that it needs, and never a test label."""

from typing import Any, Literal, NamedTuple

from msgspec import Struct

Status = Literal["ok", "unavailable", "timeout", "error"]


class Job(Struct, frozen=True, kw_only=True):
    task: str
    target: str
    options: dict[str, str]
    own_code: bool
    """The target is the user's, so it may be in the working folder."""
    lang: str
    seed: int
    inputs: bytes
    """The test inputs, as JSON."""
    train: bytes | None
    """Pairs of an input and its gold labels, as JSON."""
    timeout: float
    memory_mb: float


class Batch(NamedTuple):
    """One timed call of `predict`, on the inputs from `start` up to `end`."""

    start: int
    end: int
    seconds: float


class Footprint(Struct, frozen=True):
    """What an adapter turned out to be made of."""

    libraries: dict[str, str] = {}
    """Each distribution that was imported, with its version."""
    files: dict[str, str] = {}
    """Each other module or data file that was read, with its SHA-256."""
    source: str = ""
    """One hash of those files that does not depend on where they are."""


class Outcome(Struct, frozen=True, kw_only=True):
    status: Status
    reason: str = ""
    bad_usage: bool = False
    """The job could not start because of how it was asked for."""
    log: str = ""
    """What the adapter printed, and any traceback."""
    outputs: bytes = b"[]"
    """As JSON: the task's output for each input, or null for a failure."""
    failures: dict[int, str] = {}
    """Why, by the position of the input."""
    batches: list[Batch] = []
    load_seconds: float | None = None
    fit_seconds: float | None = None
    peak_mb: float | None = None
    facts: dict[str, float] = {}
    options: dict[str, Any] = {}
    footprint: Footprint = Footprint()
