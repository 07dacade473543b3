"""Finding a dataset's files: under the data folder, then in the user's cache, and otherwise by download."""

import hashlib
import logging
import os
from pathlib import Path

from harness.data.datasheets import Datasheet, RemoteFile
from harness.data.locations import BUNDLED, cache_dir
from harness.errors import InputError

log = logging.getLogger("nlpbench")

_TIMEOUT = 30


def locate(sheet: Datasheet, data_dir: Path | None = None) -> dict[str, Path]:
    """The path of each of the dataset's files, checked against its checksum. The data folder is only read."""
    if not sheet.files:
        return {name: BUNDLED / sheet.folder / name for split in sheet.splits.values() for name in split.files}
    given = _data_dir(data_dir)
    paths, missing = {}, []
    for file in sheet.files:
        if given and (path := given / sheet.folder / file.name).is_file():
            if not _is_intact(path, file):
                raise InputError(
                    f"{path}: is not the published file of {sheet.name} (its SHA-256 should be {file.sha256}). "
                    "Remove it to get a fresh copy, or give it to --test as a file of your own."
                )
        else:
            path = cache_dir() / "corpora" / sheet.folder / file.name
            if not (path.is_file() and _is_intact(path, file)):
                missing.append(file)
        paths[file.name] = path
    if missing:
        size = sum(file.bytes for file in missing) / 1e6
        log.warning("Downloading %s (%.1f MB). %s. Terms: %s.", sheet.name, size, sheet.credit, sheet.terms)
    for file in missing:
        _download(file, paths[file.name], f"{sheet.folder}/{file.name}")
    return paths


def _data_dir(given: Path | None) -> Path | None:
    named = given or os.environ.get("NLPBENCH_DATA")
    if not named:
        return None
    folder = Path(named).expanduser()
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such data folder. Check --data-dir and NLPBENCH_DATA.")
    return folder


def _is_intact(path: Path, file: RemoteFile) -> bool:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == file.sha256
    except OSError as error:
        raise InputError.from_os(path, "read it", error) from None


def _download(file: RemoteFile, path: Path, relative: str) -> None:
    """pooch writes to a temporary file and moves it into place only once its checksum is right."""
    import pooch
    import requests

    pooch.get_logger().setLevel(logging.ERROR)
    advice = f"Try again, or save it as {relative} under a folder that you give to --data-dir."
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        downloader = pooch.HTTPDownloader(timeout=_TIMEOUT, chunk_size=1 << 16)
        pooch.retrieve(file.url, f"sha256:{file.sha256}", path.name, path.parent, downloader=downloader)
    except requests.RequestException as error:
        if error.response is not None:
            cause = f"the server answered {error.response.status_code}"
        elif isinstance(error, requests.exceptions.ChunkedEncodingError):
            cause = "the download was cut off"
        else:
            cause = "the server could not be reached"
        raise InputError(f"{file.url}: {cause}. {advice}") from None
    except ValueError:
        raise InputError(f"{file.url}: the download is corrupt (wrong SHA-256) and was discarded. {advice}") from None
    except OSError as error:
        raise InputError.from_os(path, "write it", error) from None
