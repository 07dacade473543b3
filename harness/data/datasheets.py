"""A datasheet says what a dataset is, where its files come from, on what terms, and how it is split."""

import fnmatch
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal

import msgspec
from msgspec import Struct

from harness.data.locations import BUNDLED
from harness.data.treebanks import treebank_fields
from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.records import TomlFile, convert

Labels = Literal["gold", "silver", "conformance", "model-drafted", "model-labelled", "user's own", "none"]

_SHEETS = BUNDLED / "sheets"
_NOT_STATED = "not stated"


class RemoteFile(Struct, frozen=True, forbid_unknown_fields=True):
    """A file to download: its path within the dataset's folder, its size, its checksum and its address."""

    name: str
    bytes: int
    sha256: str
    url: str


class StoredOutputs(Struct, frozen=True, forbid_unknown_fields=True):
    """One system's predictions, which are published with a dataset."""

    files: dict[str, str]
    """For each file of gold labels, the file of predictions for it."""
    summary: str
    pretrained_on: str = ""


class Split(Struct, frozen=True, forbid_unknown_fields=True):
    """Which files, members and rows of a dataset make up one split, such as `train`."""

    files: list[str]
    """One with a `*` stands for many, which are then chosen among as the members of an archive are."""
    files_for: dict[str, list[str]] = {}
    """The files that a task reads in place of `files`."""
    members: str = "*"
    """Which members of an archive or a folder to read, or which documents of a file of sentence offsets."""
    range: tuple[int, int] | None = None
    """The first and the last of those members, counting from 1: files by name, and documents as they come."""
    every: int = 1
    at: list[int] = msgspec.field(default_factory=lambda: [0])
    """Only the members whose number leaves one of these remainders when divided by `every`."""
    by_row: bool = False
    """`every` and `at` choose rows instead, by the number that each starts with."""
    max_length: int | None = None
    first_of_each_file: int | None = None
    first: int | None = None
    outputs: dict[str, StoredOutputs] = {}
    """Predictions for this split, by the name of the system that made them."""

    def chosen_files(self, names: Collection[str], task: str = "") -> list[str]:
        """The files that `task` reads, with each pattern replaced by those of the dataset's `names` that it chooses."""
        return [
            name
            for each in self.files_for.get(task, self.files)
            for name in (self.select(sorted(fnmatch.filter(names, each))) if "*" in each else [each])
        ]

    def select(self, names: list[str]) -> list[str]:
        """Those of `names`, the sorted members of an archive or a folder, that are in this split."""
        matching = [name for name in names if fnmatch.fnmatchcase(name, self.members)]
        matching = matching[self.range[0] - 1 : self.range[1]] if self.range else matching
        return [name for number, name in enumerate(matching, 1) if self.by_row or number % self.every in self.at]

    def rows_of(self, file: TextFile) -> TextFile:
        """`file` with only this split's rows. The other rows are left blank, so that lines keep their numbers."""
        if not self.by_row:
            return file
        rows = re.sub(r"(?m)^(\d+).*", lambda row: row[0] * (int(row[1]) % self.every in self.at), file.text)
        return TextFile(file.name, rows)


class Statement(Struct, frozen=True, forbid_unknown_fields=True):
    """The questions that a data statement answers."""

    motivation: str = _NOT_STATED
    situation: str = _NOT_STATED
    language_variety: str = _NOT_STATED
    speakers: str = _NOT_STATED
    collection: str = _NOT_STATED
    annotation: str = _NOT_STATED
    distribution: str = _NOT_STATED


class Datasheet(Struct, frozen=True, forbid_unknown_fields=True):
    """All that is known of one dataset. One with no `files` to download and no `location` ships with nlpbench."""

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
    learn_from: list[str] = []
    """For a dataset with no train split, those that learners get unless a suite or the user says otherwise."""
    files: list[RemoteFile] = []
    archive: str = ""
    """The address of a tar archive that has all of `files`, by their names, in one top folder."""
    statement: Statement = Statement()
    parallel: str = ""
    """The name of the parallel text that it is one language of."""
    location: str = ""
    """The folder on this machine, if the dataset was given as one. Reports never show it."""

    @property
    def holds_out_dev(self) -> bool:
        """Whether its `dev` split is a held-out part of train, since its source publishes none."""
        return "train" in self.splits and "dev" not in self.splits


def dataset_names() -> list[str]:
    """The names of all the datasets, in alphabetical order."""
    return sorted(path.stem for path in _SHEETS.glob("*.toml"))


def get_datasheet(dataset: str | os.PathLike[str]) -> Datasheet:
    """The datasheet of `dataset`: a name, or a Universal Dependencies treebank's folder. May raise `InputError`."""
    if isinstance(dataset, str) and _is_a_name(dataset, Path()):
        return convert({**_fields(dataset), "name": dataset}, Datasheet, _SHEETS / f"{dataset}.toml")
    return msgspec.convert(treebank_fields(Path(dataset).expanduser()), Datasheet)


def dataset_text(dataset: str | os.PathLike[str], folder: Path = Path()) -> str:
    """`dataset` as a string that `get_datasheet` takes. A path is relative to `folder`.

    >>> dataset_text("ud-ewt", Path("suites")), dataset_text(Path("ud-ewt"))
    ('ud-ewt', './ud-ewt')
    """
    if isinstance(dataset, str) and _is_a_name(dataset, folder):
        return dataset
    path = folder / Path(dataset).expanduser()
    return f"./{path}" if path.name == str(path) else str(path)


def _is_a_name(dataset: str, folder: Path) -> bool:
    """A dataset's name wins over what `folder` has of that name, and a word that is neither is a mistyped name."""
    return dataset in dataset_names() or (Path(dataset).name == dataset and not (folder / dataset).exists())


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
