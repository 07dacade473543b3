"""Fetching a tokeniser's files from the Hugging Face Hub, by their names. No weights and no code are ever asked for."""

import logging
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from harness.errors import describe
from harness.protocol import Unavailable

log = logging.getLogger("nlpbench")

_SECONDS_TO_ANSWER, _SECONDS_TO_REMEMBER = 10, 30
_NOT_FOUND, _REFUSED = 404, (401, 403)

_silence: list[tuple[float, Exception]] = []
"""When the hub last gave no answer, and the error, so that not every row of a run waits for it."""


def fetch_model(repository: str, revision: str | None, files: Mapping[str, Sequence[str]]) -> tuple[Path, str]:
    """The first of `files` that `repository` has at `revision`, in Hugging Face's cache, and its commit.

    `files` gives each one's companions, which come too if they exist. What is cached is used without asking the hub.
    Raises `Unavailable`.
    """
    import huggingface_hub as hub  # only now, since it is slow to import

    try:
        if path := cached_model(repository, revision, files):
            return path, path.parent.name
        for name, companions in files.items():
            if _exists(repository, revision, name):
                log.warning("Downloading the tokeniser of %s from Hugging Face.", repository)
                present = [each for each in companions if _exists(repository, revision, each)]
                # The main file comes last, so that it is never in the cache without the others.
                paths = [hub.hf_hub_download(repository, each, revision=revision) for each in (*present, name)]
                return Path(paths[-1]), Path(paths[-1]).parent.name
    except Exception as error:  # the library's errors, and those of whichever HTTP client it has
        raise Unavailable(_explain(repository, error)) from None
    raise Unavailable(f"Hugging Face has no model {repository} with a file that it reads: {', '.join(files)}.")


def cached_model(repository: str, revision: str | None, files: Iterable[str]) -> Path | None:
    """The first of `files` that Hugging Face's cache has of `repository` at `revision`. It asks the hub nothing."""
    import huggingface_hub as hub

    cached = (hub.try_to_load_from_cache(repository, name, revision=revision) for name in files)
    return next((Path(each) for each in cached if isinstance(each, str)), None)


def _exists(repository: str, revision: str | None, name: str) -> bool:
    """Unlike a download, this does not try again and again when there is no network."""
    import huggingface_hub as hub

    if _silence and time.monotonic() - _silence[0][0] < _SECONDS_TO_REMEMBER:
        raise _silence[0][1]
    try:
        hub.get_hf_file_metadata(hub.hf_hub_url(repository, name, revision=revision), timeout=_SECONDS_TO_ANSWER)
    except Exception as error:
        if _status(error) == _NOT_FOUND:
            return False
        if _status(error) is None:
            _silence[:] = [(time.monotonic(), error)]
        raise
    return True


def _status(error: Exception) -> int | None:
    return getattr(getattr(error, "response", None), "status_code", None)


def _explain(repository: str, error: Exception) -> str:
    if _status(error) in _REFUSED:
        return f"{repository} is no file or folder, and no public model. If it is private or gated, set HF_TOKEN."
    cause = "HF_HUB_OFFLINE is set" if type(error).__name__ == "OfflineModeIsEnabled" else describe(error)
    return f"{repository} is not in Hugging Face's cache, and cannot be downloaded ({cause}). Give model=FOLDER."
