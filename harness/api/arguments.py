"""The forms that the functions' arguments may take."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

StrPath = str | os.PathLike[str]


def as_implementations(given: object) -> list[object]:
    if isinstance(given, Mapping):
        return list(given.items())
    return (
        list(given)
        if isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "predict")
        else [given]
    )


def as_names(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def as_paths(given: StrPath | Iterable[StrPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def as_path(given: StrPath | None) -> Path | None:
    return None if given is None else Path(given)
