"""What goes to a worker, and what comes back. A job holds all that it needs, and never a test label."""

from typing import Any

from msgspec import Struct

from harness.adapters.model import Model
from harness.results.timings import Batch, Status, Timing


class Job(Struct, frozen=True, kw_only=True):
    """One row's work: which implementation, on what data, within what limits."""

    task: str
    target: str
    is_built_in: bool = False
    options: dict[str, str]
    model: Model | None = None
    """The files that its option `model` names, which are on this machine by now."""
    pickled: bytes | None
    """The implementation itself, if it was given as a Python object. It is sent, but never stored."""
    folder: str
    """Where it runs."""
    search_path: list[str]
    """Where the user's own modules are looked for first."""
    variables: list[str]
    """Environment variables that its library reads."""
    lang: str
    seed: int
    inputs: bytes
    """The test inputs, as JSON."""
    train: bytes | None
    """Pairs of an input and its gold labels, as JSON."""
    shared: bytes = b"null"
    """What the task's examples share, such as a collection of documents, as JSON."""
    data_dir: str | None = None
    """For the stages of a pipeline that name a dataset."""
    timeout: float
    memory_mb: float
    has_outputs: bool = False
    """Its outputs are known, and it is started only to be timed beside other rows."""
    stays: bool = False
    """Once it has its outputs, it waits to be timed beside other rows."""


class Dependencies(Struct, frozen=True):
    """The libraries, files and environment variables that an adapter turned out to use."""

    libraries: dict[str, str] = {}
    """Each distribution that was imported, with its version."""
    files: dict[str, str] = {}
    """Each other module or data file that was read, with its SHA-256; empty for one that was not there."""
    source: str = ""
    """One hash of those files that does not depend on where they are."""
    variables: dict[str, str] = {}
    """Each environment variable that was read, with a hash of its value."""
    is_complete: bool = False
    """False if the result may also depend on something that could not be watched."""


class Outcome(Struct, frozen=True, kw_only=True):
    """What came of a job, before it is scored."""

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
    """Of the pass that gave the outputs, which it made alone."""
    load_seconds: float | None = None
    fit_seconds: float | None = None
    cold_start_seconds: float | None = None
    learned: bool = False
    peak_mb: float | None = None
    facts: dict[str, float] = {}
    options: dict[str, Any] = {}
    dependencies: Dependencies = Dependencies()
    host: str = ""
    timing: Timing | None = None
    timing_problem: str = ""
    """Why it could not be timed beside the other rows."""
    reused: bool = False
