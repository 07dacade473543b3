"""`available` and `fetch`."""

from collections.abc import Iterable
from typing import Literal

import pandas as pd

from harness.api.arguments import StrPath, as_names, as_path
from harness.data.datasheets import dataset_names, get_datasheet
from harness.data.fetch import locate
from harness.tools.listing import listing


def available(kind: Literal["tasks", "impls", "datasets", "pipelines"], name: str | None = None) -> pd.DataFrame:
    """What `nlpbench list` shows. With a dataset's name, that is its datasheet."""
    return pd.DataFrame(listing(kind, name))


def fetch(names: str | Iterable[str] = (), *, data_dir: StrPath | None = None) -> pd.DataFrame:
    """Make sure that datasets are on this machine, all the public ones by default, and say where each file is."""
    sheets = [get_datasheet(name) for name in as_names(names)]
    rows = [
        (sheet.name, str(path), sheet.terms)
        for sheet in sheets or [sheet for sheet in map(get_datasheet, dataset_names()) if sheet.files]
        for path in locate(sheet, as_path(data_dir)).values()
    ]
    return pd.DataFrame(rows, columns=["dataset", "path", "terms"])
