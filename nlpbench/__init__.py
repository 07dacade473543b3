"""Compare implementations of the classical NLP stages on accuracy and speed.

These names, `harness.protocol` and the documented modules of `impls.reference` are the public interface.
"""

from harness.api import available, fetch, report, results, run
from harness.errors import InputError

__all__ = ["InputError", "available", "fetch", "report", "results", "run"]
