"""A datasheet says what a dataset is, where its files come from, on what terms, and how it is split."""

from fnmatch import fnmatchcase
from typing import Any, Literal

from msgspec import Struct

from harness.data.locations import BUNDLED
from harness.errors import InputError
from harness.formats.records import TomlFile, convert

Labels = Literal["gold", "silver", "conformance", "model-labelled", "user's own"]

_SHEETS = BUNDLED / "sheets"


class RemoteFile(Struct, frozen=True, forbid_unknown_fields=True):
    name: str
    bytes: int
    sha256: str
    url: str


class Split(Struct, frozen=True, forbid_unknown_fields=True):
    files: list[str]
    members: str = "*"
    """Which members of an archive or a folder to read."""
    range: tuple[int, int] | None = None
    """The first and the last of those members, counting from 1 in the order of their names."""
    max_length: int | None = None
    first: int | None = None

    def select(self, names: list[str]) -> list[str]:
        matching = [name for name in names if fnmatchcase(name, self.members)]
        return matching[self.range[0] - 1 : self.range[1]] if self.range else matching


class Datasheet(Struct, frozen=True, forbid_unknown_fields=True):
    """A dataset without `files` to download ships with nlpbench."""

    name: str
    title: str
    language: str
    labels: Labels
    tasks: list[str]
    credit: str
    terms: str
    folder: str
    format: str
    splits: dict[str, Split]
    source: str = ""
    caveat: str = ""
    files: list[RemoteFile] = []


def dataset_names() -> list[str]:
    return sorted(path.stem for path in _SHEETS.glob("*.toml"))


def get_datasheet(name: str) -> Datasheet:
    return convert({**_fields(name), "name": name}, Datasheet, _SHEETS / f"{name}.toml")


def _fields(name: str) -> dict[str, Any]:
    """A sheet that `extends` another states only what differs, in each split too."""
    if name not in dataset_names():
        raise InputError.unknown("dataset", name, dataset_names())
    own = TomlFile(_SHEETS / f"{name}.toml").content
    if "extends" not in own:
        return own
    parent = _fields(own.pop("extends"))
    splits = {split: fields | own.get("splits", {}).get(split, {}) for split, fields in parent["splits"].items()}
    return parent | own | {"splits": splits}
