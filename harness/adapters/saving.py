"""`apply --save`: writing a model where it replaces nothing but an earlier model."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

import msgspec

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.writing import Ledger, is_input, require_replaceable
from harness.protocol import Storable


class _SavedModel(msgspec.Struct, forbid_unknown_fields=True):
    version: int
    task: str
    impl: str
    state: msgspec.Raw


def require_replaceable_model(path: Path, inputs: Iterable[Path | None]) -> None:
    """Raise `InputError` unless `path` is free or holds a model that we saved, and is none of `inputs`."""
    inputs = list(inputs)
    for file in _files(path):
        require_replaceable(file, lambda content, file=file: _is_model(file, content), "--save", inputs)  # type: ignore[misc]
    if path.is_dir() and is_input(path, inputs):
        raise InputError(f"{path}: is an input of this command. Choose another --save.")


def save_model(adapter: Storable, path: Path) -> None:
    """Have `adapter` write itself to `path`. A model in a format of the user's own is noted, to be known again."""
    try:
        adapter.save(str(path))
    except OSError as error:
        raise InputError.from_os(path, "write it", error) from None
    with contextlib.suppress(InputError, OSError):  # without the note, the next --save there is refused, and no more
        for file in _files(path):
            if not _is_model(file, content := file.read_bytes()):
                _ledger().note(ascii(str(file.resolve())), content)


def _files(path: Path) -> list[Path]:
    """An adapter of the user's own may save a whole folder."""
    return [each for each in (path.rglob("*") if path.is_dir() else [path]) if each.is_file()]


def _is_model(file: Path, content: bytes) -> bool:
    try:
        msgspec.json.decode(content, type=_SavedModel)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return _ledger().vouches_for(ascii(str(file.resolve())), content)
    return True


def _ledger() -> Ledger:
    return Ledger(cache_dir() / "models")
