"""Where nlpbench keeps things on this machine."""

import os
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent.parent

BUNDLED = _PACKAGE / "datasets" if (_PACKAGE / "datasets").is_dir() else _PACKAGE.parent / "datasets"
"""Datasheets, suites and starter data: inside the package once it is installed, and beside it in a clone."""


def cache_dir() -> Path:
    """The folder for downloads and cached results: `NLPBENCH_CACHE`, or else the system's usual place."""
    return Path(os.environ.get("NLPBENCH_CACHE") or user_cache_path("nlpbench")).expanduser()
