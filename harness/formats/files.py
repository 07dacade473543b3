"""A path to its text files, whether it is one file, a folder or an archive."""

import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from harness.errors import InputError, readable
from harness.formats import containers
from harness.formats.decoding import decode, read_limited, require_small

Selector = Callable[[list[str]], list[str]]
"""Chooses among the members of a folder or an archive, given their relative paths in order."""


@dataclass(frozen=True)
class TextFile:
    """A file's `name`, as errors give it, and its decoded `text`."""

    name: str
    text: str
    cells: Sequence[list[str]] | None = None
    """The rows of a spreadsheet. Its `text` has a line for each, with tabs between the cells."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """What `--columns` says: for each thing to read, the heading or the number of its column."""

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines. Unlike `str.splitlines`, this leaves form feeds and U+2028 in the text."""
        return enumerate(self.text.removesuffix("\n").split("\n"), start=1)

    def error(self, line: int, cause: str) -> InputError:
        """An error that names this file, the `line` and the `cause`."""
        return InputError.at(self.name, line, cause)


def from_bytes(data: bytes, name: str, encoding: str | None) -> TextFile:
    """The file `name`, given its `data` and any `encoding` that the user named. Parquet becomes JSON Lines."""
    if containers.is_spreadsheet(data, name):
        rows = containers.spreadsheet_rows(data, name)
        lines = ("\t".join(" ".join(cell.split()) for cell in row).rstrip("\t") + "\n" for row in rows)
        return TextFile(readable(name), "".join(lines), rows)
    if containers.is_parquet(data):
        return TextFile(readable(name), containers.parquet_lines(data, name))
    containers.refuse_other_containers(data, name)
    return TextFile(readable(name), decode(data, name, encoding))


def read_file(path: Path, encoding: str | None = None) -> TextFile:
    """The file at `path`, decoded by `encoding` if that is known."""
    try:
        with path.open("rb") as stream:
            return from_bytes(read_limited(stream, str(path)), str(path), encoding)
    except OSError as error:
        raise InputError.from_os(path, "read it", error) from None


def read_files(path: Path, select: Selector, encoding: str | None = None) -> list[TextFile]:
    """The file at `path`, or the selected members of the folder or archive there."""
    if path.is_dir():
        files = [read_file(path / name, encoding) for name in select(folder_members(path))]
    elif path.suffix.lower() in (*containers.SPREADSHEETS, ".parquet"):
        files = [read_file(path, encoding)]
    elif path.is_file() and (path.suffix.lower() == ".zip" or zipfile.is_zipfile(path)):
        files = _read_archive(path, select, encoding)
    elif path.name.lower().endswith((".tar", ".tgz", ".tar.gz")):
        files = _read_tar(path, select, encoding)
    else:
        files = [read_file(path, encoding)]
    if not files:
        raise InputError(f"{path}: holds no data file.")
    return files


def folder_members(path: Path) -> list[str]:
    """The files under the folder `path`, relative to it and in order, without hidden ones."""
    return _visible([member.relative_to(path).as_posix() for member in path.rglob("*") if member.is_file()])


def _read_archive(path: Path, select: Selector, encoding: str | None) -> list[TextFile]:
    files = []
    try:
        with zipfile.ZipFile(path) as archive:
            if "word/document.xml" in archive.namelist():
                raise InputError(f"{path}: this is a Word document. Save it as plain text.")
            if containers.is_workbook(archive):
                return [read_file(path, encoding)]
            members = select(_visible([name for name in archive.namelist() if not name.endswith("/")]))
            require_small(sum(archive.getinfo(member).file_size for member in members), str(path))
            for member in members:
                name = readable(f"{path}/{member}")
                with archive.open(member) as stream:
                    files.append(from_bytes(read_limited(stream, name), name, encoding))
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: cannot unpack the zip archive ({error}).") from None
    return files


def _read_tar(path: Path, select: Selector, encoding: str | None) -> list[TextFile]:
    files, members, size = [], {}, 0
    try:
        with tarfile.open(path) as archive:
            for each in archive:
                require_small(size := size + each.size, str(path))
                if each.isfile():
                    members[each.name.removeprefix("./")] = each
            for member in select(_visible(list(members))):
                if stream := archive.extractfile(members[member]):
                    name = readable(f"{path}/{member}")
                    files.append(from_bytes(stream.read(), name, encoding))
    except (tarfile.TarError, zlib.error, OSError, EOFError) as error:
        raise InputError(f"{path}: cannot unpack the tar archive ({' '.join(str(error).split())}).") from None
    return files


def _visible(names: list[str]) -> list[str]:
    """In order, and without what editors and archivers leave behind."""
    return sorted(
        name
        for name in names
        if not any(part.startswith((".", "__MACOSX", "~$")) or part.endswith("~") for part in PurePosixPath(name).parts)
    )
