"""The option `model`: from a file, a folder or a Hugging Face name to files on this machine, and their checksum."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

from harness.adapters.hub import fetch_model
from harness.adapters.model import Model
from harness.adapters.specs import Impl
from harness.data.locations import BUNDLED
from harness.errors import InputError, readable
from harness.protocol import Unavailable

_STARTER = "starter"
_HUB_NAME = re.compile(r"(?P<repository>\w[\w.-]*(?:/\w[\w.-]*)?)(?:@(?P<revision>\w[\w./-]*))?", re.ASCII)
_FILE_SUFFIXES = (".json", ".txt", ".model", ".tiktoken")
_SETTINGS = ("tokenizer_config.json", "added_tokens.json", "special_tokens_map.json")
_COMPANIONS = {
    "vocab.json": ("merges.txt", *_SETTINGS),
    "merges.txt": ("vocab.json", *_SETTINGS),
    "vocab.txt": _SETTINGS,
}
"""The files that are read with one, if they are beside it."""


def model_of(impl: Impl) -> Model | None:
    """The model that the row `impl` names, if it is of a kind that takes one. See `locate_model`."""
    wanted = impl.entry.model_files
    return locate_model(impl.options["model"], wanted) if wanted and "model" in impl.options else None


def locate_model(given: str, wanted: Sequence[str]) -> Model:
    """The model that the user calls `given`, in the first of the files `wanted` that it has. It may be downloaded.

    Raises `InputError` for a path that is not there, and `Unavailable` if the model or such a file cannot be had.
    """
    path = BUNDLED / "starter" / "tokeniser" if given == _STARTER else Path(given).expanduser()
    if given and path.is_dir():
        if not (found := [file for name in wanted for file in sorted(path.glob(name))]):
            raise Unavailable(f"{readable(given)} has none of the files that it reads: {', '.join(wanted)}.")
        return _model(found[0], f"{path.resolve().name}/{found[0].name}")
    if path.is_file():
        return _model(path, path.name)
    if not (name := _HUB_NAME.fullmatch(given)) or given.endswith(_FILE_SUFFIXES):
        raise InputError(f"model={readable(given)}: there is no such file or folder, and it is no Hugging Face name.")
    files = {file: _COMPANIONS.get(file, ()) for file in wanted if "*" not in file}
    path, revision = fetch_model(name["repository"], name["revision"], files)
    return _model(path, name["repository"], revision)


def _model(path: Path, name: str, revision: str | None = None) -> Model:
    """The checksum of a file that is alone is its own, and that of several is of their bytes end to end."""
    digest = hashlib.sha256()
    for file in (path, *filter(Path.is_file, map(path.with_name, _COMPANIONS.get(path.name, ())))):
        try:
            digest.update(file.read_bytes())
        except OSError as error:
            raise InputError.from_os(file, "read it", error) from None
    return Model(readable(path.absolute()), readable(name), digest.hexdigest(), revision)
