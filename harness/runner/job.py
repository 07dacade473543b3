"""What goes to a worker, and what comes back. A job holds all that it needs, and never a test label."""

from typing import Any

from msgspec import Struct

from harness.results.timings import Batch, Status


class Job(Struct, frozen=True, kw_only=True):
    task: str
    target: str
    is_built_in: bool = False
    options: dict[str, str]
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
    turns: str | None = None
    """Jobs on one machine that have the same name here take turns for their timed passes."""


class Dependencies(Struct, frozen=True):
    """What an adapter turned out to be made of."""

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
    learned: bool = False
    peak_mb: float | None = None
    facts: dict[str, float] = {}
    options: dict[str, Any] = {}
    dependencies: Dependencies = Dependencies()
    host: str = ""
    shared: bool = False
    """Other jobs of its run may have been loading or fitting while it was timed."""
    reused: bool = False
