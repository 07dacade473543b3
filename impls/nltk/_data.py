"""Reporting a missing NLTK data package. NLTK installs none of them itself."""

from collections.abc import Iterator
from contextlib import contextmanager

from harness.protocol import Unavailable


@contextmanager
def needing(package: str) -> Iterator[None]:
    """Turn a failure to load NLTK's data `package` into `Unavailable`, with the command that downloads it."""
    try:
        yield
    except (LookupError, OSError):
        raise Unavailable(
            f"NLTK's data package {package} is missing. Run: python -m nltk.downloader {package}"
        ) from None
