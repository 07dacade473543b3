"""The Python interface, which the `nlpbench` package exports and the commands call."""

from harness.api.applying import ablate, apply, stats
from harness.api.data import available, fetch
from harness.api.judging import check, compare, diff, matrix
from harness.api.running import report, results, run, score
from harness.api.sampling import sample

__all__ = [
    "ablate",
    "apply",
    "available",
    "check",
    "compare",
    "diff",
    "fetch",
    "matrix",
    "report",
    "results",
    "run",
    "sample",
    "score",
    "stats",
]
