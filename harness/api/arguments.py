"""The forms that the functions' arguments may take."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from harness.data.datasheets import dataset_text
from harness.errors import InputError, brief, type_name

StrPath = str | os.PathLike[str]


def as_implementations(given: object) -> list[object]:
    """One implementation or several as a list. Those of a dictionary become (name, implementation) pairs."""
    if isinstance(given, Mapping):
        return list(given.items())
    is_several = isinstance(given, Iterable) and not isinstance(given, str) and not callable(given)
    return list(given) if is_several and not hasattr(given, "predict") else [given]  # type: ignore[call-overload]


def as_texts(given: object) -> list[tuple[object, str]]:
    """One text or several, each with its label: its key in a Series or a dictionary, or else its position."""
    if isinstance(given, str):
        return [(0, given)]
    if isinstance(given, bytes) or not isinstance(given, Iterable) or hasattr(given, "columns"):
        raise InputError(f"text is of type {type_name(given)}. Pass a string, or a list or Series of strings.")
    texts = list(given.items() if hasattr(given, "items") else enumerate(given))
    for label, text in texts:
        if not isinstance(text, str):
            raise InputError(f"text[{label!r}] is {brief(text)}, of type {type_name(text)}. Pass only strings.")
    return texts


def as_names(given: str | Iterable[str]) -> list[str]:
    """One name or several as a list."""
    return [given] if isinstance(given, str) else list(given)


def as_dataset(given: StrPath | None) -> str | None:
    """An optional dataset's name, or a treebank's folder, as a string."""
    return dataset_text(given) if isinstance(given, os.PathLike) else given


def as_paths(given: StrPath | Iterable[StrPath]) -> list[Path]:
    """One path or several as a list."""
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def as_path(given: StrPath | None) -> Path | None:
    """An optional path as a `Path`."""
    return None if given is None else Path(given)
