"""Downloading files whose checksums are known, singly or out of one archive, and trying again after passing faults."""

import hashlib
import secrets
import tarfile
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from pathlib import Path
from time import sleep

import requests
from urllib3.exceptions import HTTPError, InvalidHeader, MaxRetryError
from urllib3.util import Retry

from harness.data.datasheets import RemoteFile

_TIMEOUT, _CHUNK = 30, 1 << 16
_ATTEMPTS, _ATTEMPTS_UNREACHABLE = 5, 2
_LONGEST_WAIT = 120
_MOST_UNPACKED = 8 << 30


class TransferFailed(Exception):
    """A download was given up. The message is the cause, as a clause."""


def download_file(file: RemoteFile, path: Path) -> None:
    """Download `file` to `path`. Raises `TransferFailed`, or `OSError` if it cannot be written, and leaves nothing."""

    def save(response: requests.Response) -> None:
        if not _save_if_intact(response.iter_content(_CHUNK), file, path):
            raise TransferFailed("the download is corrupt (wrong SHA-256) and was discarded")

    _get(file.url, save)


def download_members(url: str, wanted: Mapping[RemoteFile, Path]) -> None:
    """Save each of the `wanted` files at its path, out of the tar archive at `url`, which has them in one top folder.

    A member is saved only if its own checksum is right, and never at a path that the archive gives. So the caller must
    see which files are still missing. Raises as `download_file` does.
    """
    left = {file.name: file for file in wanted}

    def unpack(response: requests.Response) -> None:
        response.raw.decode_content = True
        with tarfile.open(fileobj=response.raw, mode="r|*") as archive:
            for member in archive:
                if member.offset_data + member.size > _MOST_UNPACKED:
                    raise TransferFailed("the archive is far too large")
                file = left.get(member.name.partition("/")[2])
                if file and member.isfile() and (stream := archive.extractfile(member)):
                    _save_if_intact(iter(partial(stream.read, _CHUNK), b""), file, wanted[file])
                    del left[file.name]
                if not left:
                    return

    try:
        _get(url, unpack)
    except (tarfile.TarError, EOFError):
        raise TransferFailed("the archive is damaged") from None


@cache
def _session() -> requests.Session:
    """One for all downloads, so that they share connections."""
    return requests.Session()


def _get(url: str, consume: Callable[[requests.Response], None]) -> None:
    """Pass the response to `consume`. The loop is ours, since urllib3's `Retry` misses a body that is cut off."""
    for attempt in range(1, _ATTEMPTS + 1):
        wait: float = 2 ** (attempt - 1)
        try:
            with _session().get(url, stream=True, timeout=_TIMEOUT) as response:
                if response.ok:
                    return consume(response)
                response.raw.drain_conn()  # so that the connection can be used again
            cause = f"the server answered {response.status_code}"
            if response.status_code not in (408, 429) and response.status_code < 500:
                break
            wait = max(wait, _retry_after(response))
            if wait > _LONGEST_WAIT:
                raise TransferFailed(f"{cause}, and asks for a wait of {wait:,.0f} seconds")
        except (requests.RequestException, HTTPError) as error:
            never_connected = any(isinstance(each, MaxRetryError) for each in error.args)
            cause = "the server could not be reached" if never_connected else "the download was cut off"
            if never_connected and attempt >= _ATTEMPTS_UNREACHABLE:  # most likely offline, which waiting will not cure
                break
        if attempt < _ATTEMPTS:
            sleep(wait)
    raise TransferFailed(cause + f" ({attempt} tries)" * (attempt > 1))


def _retry_after(response: requests.Response) -> float:
    try:
        return Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError, OverflowError):
        return 0


def _save_if_intact(chunks: Iterable[bytes], file: RemoteFile, path: Path) -> bool:
    """Write beside `path` and then move into place. `tempfile` would make a file that only its owner can read."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part, digest = path.with_name(f".{secrets.token_hex(8)}.part"), hashlib.sha256()
    try:
        with part.open("xb") as stream:
            for chunk in chunks:
                stream.write(chunk)
                digest.update(chunk)
                if stream.tell() > file.bytes:
                    return False
        if digest.hexdigest() != file.sha256:
            return False
        part.replace(path)
        return True
    finally:
        part.unlink(missing_ok=True)
