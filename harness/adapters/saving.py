"""`apply --save` and `--save-tokenizer`: writing a model where it replaces nothing but an earlier one."""

import contextlib
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Protocol, runtime_checkable

import msgspec

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.writing import Ledger, is_input, require_replaceable, write_atomically
from harness.protocol import Storable


@runtime_checkable
class SavesTokenizer(Protocol):
    """An adapter that Hugging Face's `tokenizers` can stand in for."""

    def save_tokenizer(self, path: str, /) -> None:
        """Write a `tokenizer.json` to `path`."""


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
                _ledger("models").note(_key(file), content)


def require_replaceable_tokenizer(path: Path, inputs: Iterable[Path | None]) -> None:
    """Raise `InputError` unless `path` is free or holds a tokeniser just as we wrote it, and is none of `inputs`."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Name a file, such as --save-tokenizer {path / 'tokenizer.json'}")
    require_replaceable(
        path, lambda content: _ledger("tokenizers").vouches_for(_key(path), content), "--save-tokenizer", inputs
    )


def save_tokenizer(adapter: SavesTokenizer, path: Path, *, nfkc: bool) -> None:
    """Write `adapter` to `path` as a `tokenizer.json`. With `nfkc`, that first normalises a text, as its task does."""
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "tokenizer.json")
        try:
            adapter.save_tokenizer(str(draft))
            description = msgspec.json.decode(draft.read_bytes(), type=dict)
        except (OSError, ValueError, msgspec.DecodeError) as error:
            raise InputError(f"{path}: was not written. {error}") from None
    if nfkc:
        steps = [{"type": "NFKC"}, description.get("normalizer")]
        description["normalizer"] = {"type": "Sequence", "normalizers": list(filter(None, steps))}
    write_atomically(path, content := msgspec.json.encode(description) + b"\n")
    with contextlib.suppress(InputError, OSError):  # without the note, the next write there is refused, and no more
        _ledger("tokenizers").note(_key(path), content)


def _files(path: Path) -> list[Path]:
    """An adapter of the user's own may save a whole folder."""
    return [each for each in (path.rglob("*") if path.is_dir() else [path]) if each.is_file()]


def _is_model(file: Path, content: bytes) -> bool:
    try:
        msgspec.json.decode(content, type=_SavedModel)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return _ledger("models").vouches_for(_key(file), content)
    return True


def _ledger(kind: str) -> Ledger:
    return Ledger(cache_dir() / kind)


def _key(file: Path) -> str:
    return ascii(str(file.resolve()))
