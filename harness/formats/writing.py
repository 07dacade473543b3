"""Writing files without losing any: we replace or delete only what we can prove that we wrote, and never an input.

There are three proofs. A folder of outputs has a `Ledger` of checksums. A summary carries its own checksum, from
`stamped`. A model or a baseline is in a format that nothing else writes.
"""

import contextlib
import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable
from pathlib import Path

import msgspec

from harness.errors import InputError

_STAMP = re.compile(rb"<!-- nlpbench ([0-9a-f]{16}) -->\s*")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Put `content` at `path`, whatever is there. Readers see the old file or the new one, and never half of one."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must not be replaced
            path.write_bytes(data)
            return
        path = path.resolve()
        draft = path.with_name(f".{path.name[:100]}.{uuid.uuid4().hex}.part")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            with contextlib.suppress(FileNotFoundError):
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError.from_os(path, "write it", error) from None


def is_input(path: Path, inputs: Iterable[Path | None]) -> bool:
    """Whether `path` is one of `inputs`, under any name or link."""
    for other in filter(None, inputs):
        with contextlib.suppress(OSError, ValueError):
            if path.samefile(other):
                return True
    return False


def require_replaceable(
    path: Path, is_ours: Callable[[bytes], bool], flag: str, inputs: Iterable[Path | None] = ()
) -> None:
    """Raise `InputError` if writing to `path`, which the user chose with `flag`, would lose anything.

    A file may be replaced if it is none of `inputs`, and either is empty or has content that `is_ours` vouches for.
    """
    if not path.is_file():
        return
    if is_input(path, inputs):
        raise InputError(f"{path}: is an input of this command, and would be lost. Choose another {flag}.")
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError.from_os(path, "see what it holds", error) from None
    if content and not is_ours(content):
        raise InputError(
            f"{path}: is not from a run of nlpbench, or has been edited since, and would be lost. "
            f"Move it, or choose another {flag}."
        )


def stamped(text: str) -> str:
    """Markdown or XML with a closing comment that holds its checksum, by which `is_stamped` knows it again."""
    return f"{text}<!-- nlpbench {_checksum(text.encode())} -->\n"


def is_stamped(content: bytes, unstamped: re.Pattern[bytes]) -> bool:
    """Whether `content` is as `stamped` left it. Earlier releases left no stamp, and their files match `unstamped`."""
    if (stamp := _STAMP.search(content)) is None:
        return bool(unstamped.match(content))
    return stamp.end() == len(content) and stamp[1].decode() == _checksum(content[: stamp.start()])


class _Entries(msgspec.Struct):
    version: int = 1
    files: dict[str, list[str]] = {}
    """The last two checksums of each file: one is noted before the file is written, which may then not happen."""


class Ledger:
    """The files that we have written in a folder, with their checksums, kept in a hidden file there.

    Earlier releases kept none. For a file that it does not list, `is_ours` is asked, with its name and its content.
    """

    def __init__(self, folder: Path, is_ours: Callable[[str, bytes], bool] = lambda name, content: False) -> None:
        self._folder, self._path, self._is_ours = folder, folder / ".nlpbench-files.json", is_ours

    def require_replaceable(self, name: str, flag: str = "--out", inputs: Iterable[Path | None] = ()) -> None:
        """Raise `InputError` if there is a file called `name` that we did not write, or that is one of `inputs`."""
        require_replaceable(self._folder / name, lambda content: self.vouches_for(name, content), flag, inputs)

    def vouches_for(self, name: str, content: bytes) -> bool:
        """Whether we wrote `content` under `name`."""
        known = self._read().files.get(name)
        return self._is_ours(name, content) if known is None else _checksum(content) in known

    def note(self, name: str, content: bytes) -> None:
        """Record that the file `name` holds `content`, or is about to."""
        entries = self._read()
        entries.files[name] = [*entries.files.get(name, [])[-1:], _checksum(content)]
        write_atomically(self._path, msgspec.json.encode(entries))

    def write(self, name: str, content: str | bytes) -> None:
        """Write `content` to the file `name`. Raises `InputError` if that would lose someone else's."""
        data = content.encode() if isinstance(content, str) else content
        self.require_replaceable(name)
        with contextlib.suppress(OSError):
            self.note(name, (self._folder / name).read_bytes())
        self.note(name, data)
        write_atomically(self._folder / name, data)

    def remove(self, name: str) -> None:
        """Delete the file `name` if we wrote it, and otherwise leave it."""
        with contextlib.suppress(OSError):
            if self.vouches_for(name, (self._folder / name).read_bytes()):
                (self._folder / name).unlink()

    def _read(self) -> _Entries:
        try:
            return msgspec.json.decode(self._path.read_bytes(), type=_Entries)
        except (OSError, msgspec.DecodeError):
            return _Entries()


def _checksum(content: bytes) -> str:
    """Git may change a file's line endings, which is no edit."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]
