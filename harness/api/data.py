"""`available` and `fetch`."""

from collections.abc import Iterable
from typing import Literal

import pandas as pd

from harness.api.arguments import StrPath, as_dataset, as_names, as_path
from harness.data.fetch import locate_all
from harness.tools.listing import listing


def available(kind: Literal["tasks", "impls", "datasets", "pipelines"], name: StrPath | None = None) -> pd.DataFrame:
    """What `nlpbench list` shows: a row for each of the tasks, impls, datasets or pipelines, as `kind` says.

    `name` narrows the list: to the datasheet of a dataset or of a treebank's folder, to a task's implementations, or
    to one task or pipeline.
    """
    return pd.DataFrame(listing(kind, as_dataset(name)))


def fetch(names: str | Iterable[str] = (), *, data_dir: StrPath | None = None) -> pd.DataFrame:
    """Make sure that datasets are on this machine, and return a row for each file: its dataset, path and terms.

    `names` are the datasets, by default all the public ones. `data_dir` is a folder to look in before downloading. If
    some cannot be downloaded, the others still are, and then an `InputError` names all that failed.
    """
    found = locate_all(as_names(names), as_path(data_dir))
    rows = [(sheet.name, str(path), sheet.terms) for sheet, paths in found for path in paths.values()]
    return pd.DataFrame(rows, columns=["dataset", "path", "terms"])
