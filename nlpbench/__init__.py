"""Compare implementations of the classical NLP stages on accuracy and speed.

These names, `harness.protocol` and the documented modules of `impls.reference` are the public interface.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from harness.errors import InputError, JobError
from harness.registry import Entry

__all__ = [
    "Entry",
    "InputError",
    "JobError",
    "ablate",
    "apply",
    "available",
    "check",
    "compare",
    "diff",
    "fetch",
    "report",
    "results",
    "run",
    "score",
    "stats",
]

if TYPE_CHECKING:
    from harness.api import ablate, apply, available, check, compare, diff, fetch, report, results, run, score, stats
else:

    def __getattr__(name: str) -> object:
        """pandas is imported on first use, so that the command starts quickly."""
        if name not in __all__:
            raise AttributeError(f"module 'nlpbench' has no attribute {name!r}")
        return getattr(_import_module("harness.api"), name)

    def __dir__() -> list[str]:
        return __all__
