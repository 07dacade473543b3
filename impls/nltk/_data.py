"""NLTK's data packages: finding them, downloading them, and reporting a missing one. NLTK installs none itself."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import nltk

from harness.protocol import Unavailable

_FOLDERS = {
    "punkt_tab": "tokenizers",
    "stopwords": "corpora",
    "wordnet": "corpora",
    "averaged_perceptron_tagger_eng": "taggers",
}


@contextmanager
def needing(package: str) -> Iterator[None]:
    """Turn a failure to load NLTK's data `package` into `Unavailable`, with the command that downloads it."""
    try:
        yield
    except (LookupError, OSError):
        raise Unavailable(
            f"NLTK's data package {package} is missing. Run: python -m nltk.downloader {package}"
        ) from None


def wanted(languages: list[str]) -> list[str]:
    """The data packages that the adapters read, for any of `languages`."""
    return list(_FOLDERS) if "en" in languages else ["punkt_tab", "stopwords"]


def is_here(package: str) -> bool:
    """Whether NLTK can find its data `package`, as a folder or as an archive."""
    for name in (package, f"{package}.zip"):
        with suppress(LookupError, OSError):
            nltk.data.find(f"{_FOLDERS[package]}/{name}")
            return True
    return False


def download(package: str) -> None:
    """Download `package` to where NLTK keeps its data. Raises `Unavailable`, with the cause."""
    try:
        nltk.download(package, quiet=True, raise_on_error=True, print_error_to=io.StringIO())
    except (ValueError, OSError) as error:
        raise Unavailable(str(error)) from None
