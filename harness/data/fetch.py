"""Finding a dataset's files: under the data folder, then in the user's cache, and otherwise by download."""

import hashlib
import logging
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from harness.data.datasheets import Datasheet, RemoteFile, dataset_names, get_datasheet
from harness.data.locations import BUNDLED, cache_dir
from harness.errors import InputError

log = logging.getLogger("nlpbench")

_FEW = 10
"""So many missing files, or fewer, are not worth a dataset's whole archive."""


class DownloadError(InputError):
    """A dataset is not on this machine and could not be downloaded. Other datasets may still be usable."""


def locate(sheet: Datasheet, data_dir: Path | None = None) -> dict[str, Path]:
    """The path of each file of the dataset `sheet`, by its name, checked against its checksum.

    `data_dir`, by default `NLPBENCH_DATA`, is looked in first and is only read. What is neither there nor in the cache
    is downloaded, which may raise `DownloadError`.
    """
    if not sheet.files:
        folder = Path(sheet.location) if sheet.location else BUNDLED / sheet.folder
        return {name: folder / name for split in sheet.splits.values() for name in split.files}
    paths, missing = _look(sheet, data_dir)
    if missing:
        _download(sheet, {file: paths[file.name] for file in missing})
    return paths


def is_here(sheet: Datasheet, data_dir: Path | None = None) -> bool:
    """Whether `locate` would have nothing to download."""
    return not _look(sheet, data_dir)[1]


def _look(sheet: Datasheet, data_dir: Path | None) -> tuple[dict[str, Path], list[RemoteFile]]:
    """Where each file of `sheet` is or will be, and the files that are not there yet."""
    given = data_folder(data_dir)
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
    return paths, missing


def locate_all(names: Iterable[str], data_dir: Path | None = None) -> Iterator[tuple[Datasheet, dict[str, Path]]]:
    """The datasheet and the paths of each dataset in `names`, or of every public one if there are no names.

    A dataset that cannot be downloaded is passed over, and one `DownloadError` at the end names all such.
    """
    sheets = [get_datasheet(name) for name in names]
    sheets = sheets or [sheet for sheet in map(get_datasheet, dataset_names()) if sheet.files]
    failures = []
    for sheet in sheets:
        try:
            yield sheet, locate(sheet, data_dir)
        except DownloadError as error:
            failures.append(f"{sheet.name}: {error}")
    if failures:
        raise DownloadError("\n".join([f"Could not download {len(failures)} of {len(sheets)} datasets.", *failures]))


def locate_lexicon(name: str) -> Path:
    """The file that `name` stands for as a `lexicon=`: a word list that has a datasheet, or else a path."""
    if name in dataset_names() and not Path(name).is_file() and (sheet := get_datasheet(name)).format == "lexicon":
        return locate(sheet)[sheet.files[0].name]
    return Path(name)


def data_folder(given: Path | None) -> Path | None:
    """The folder `given`, or else that of `NLPBENCH_DATA`, if any. Raises `InputError` if there is no such folder."""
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


def _download(sheet: Datasheet, missing: dict[RemoteFile, Path]) -> None:
    from harness.data.downloading import TransferFailed, download_file, download_members  # `requests` is slow to import

    from_archive = bool(sheet.archive) and len(missing) > _FEW
    size = f"{sum(file.bytes for file in missing) / 1e6:.1f} MB" + ", out of a larger archive" * from_archive
    log.warning("Downloading %s (%s). %s. Terms: %s.", sheet.name, size, sheet.credit, sheet.terms)
    if from_archive:
        try:
            download_members(sheet.archive, missing)
        except TransferFailed as error:
            log.warning("%s: %s. Downloading the files one by one.", sheet.archive, error)
        except OSError as error:
            raise DownloadError.from_os(cache_dir() / "corpora" / sheet.folder, "write there", error) from None
        missing = {file: path for file, path in missing.items() if not (path.is_file() and _is_intact(path, file))}
    for file, path in missing.items():
        try:
            download_file(file, path)
        except TransferFailed as error:
            advice = f"Try again, or save it as {sheet.folder}/{file.name} under a folder that you give to --data-dir."
            raise DownloadError(f"{file.url}: {error}. {advice}") from None
        except OSError as error:
            raise DownloadError.from_os(path, "write it", error) from None
