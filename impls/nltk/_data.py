"""NLTK's data packages, which it does not ship."""

from collections.abc import Iterator
from contextlib import contextmanager

from harness.protocol import Unavailable


@contextmanager
def needing(package: str) -> Iterator[None]:
    try:
        yield
    except (LookupError, OSError):
        raise Unavailable(
            f"NLTK's data package {package} is missing. Run: python -m nltk.downloader {package}"
        ) from None
