"""The option `model`: from a file, a folder or a Hugging Face name to files on this machine, and their checksum."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import Struct

from harness.adapters.hub import fetch_model
from harness.adapters.loading import build
from harness.data.locations import BUNDLED
from harness.errors import InputError, readable
from harness.protocol import Adapter, Unavailable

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


class Model(Struct, frozen=True):
    """A tokeniser's main file, what a report may call it, and a checksum of it and its companions."""

    path: str
    name: str
    sha256: str
    revision: str | None = None

    @property
    def signature(self) -> dict[str, str | None]:
        """What a result records of it, which holds no path."""
        return {"model": self.name, "model_revision": self.revision, "model_sha256": self.sha256}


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


def build_with(
    model: Model | None, found: Any, given: Mapping[str, str], context: Mapping[str, object], task: str
) -> tuple[Adapter[Any, Any], dict[str, Any]]:
    """As `loading.build`, with the path of any `model` as that option. One that is refused costs only its own row."""
    if model is None:
        return build(found, given, context, task)
    try:
        return build(found, {**given, "model": model.path}, context, task)
    except (InputError, Unavailable) as error:
        reason = str(error).replace(f"{Path(model.path).parent}/", "")
        raise Unavailable(f"It cannot run {given['model']}: {reason}") from None


def _model(path: Path, name: str, revision: str | None = None) -> Model:
    """The checksum of a file that is alone is its own, and that of several is of their bytes end to end."""
    digest = hashlib.sha256()
    for file in (path, *filter(Path.is_file, map(path.with_name, _COMPANIONS.get(path.name, ())))):
        try:
            digest.update(file.read_bytes())
        except OSError as error:
            raise InputError.from_os(file, "read it", error) from None
    return Model(readable(path.absolute()), readable(name), digest.hexdigest(), revision)
