"""`list` and `fetch`."""

from typing import Annotated

from typer import Argument

from harness.cli.options import DataDir


def list_(kind: Annotated[str, Argument(metavar="tasks|impls|datasets")] = "tasks") -> None:
    """Show the tasks, the implementations or the datasets."""
    from rich.console import Console

    from harness.listing import listing
    from harness.report.console import new_table, plain

    rows = listing(kind)
    table = new_table()
    for name in rows[0]:
        table.add_column(name, no_wrap=name in ("task", "impl", "dataset", "labels"), overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row.values()))
    Console().print(table)


def fetch(
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Default: every public dataset.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Download datasets into the cache, unless they are here already, and show where they are."""
    from harness import api

    for (dataset, terms), files in api.fetch(names or (), data_dir=data_dir).groupby(["dataset", "terms"], sort=False):
        print(f"{dataset} ({terms})", *files["path"], sep="\n  ")
