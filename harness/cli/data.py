"""`list` and `fetch`."""

from typing import Annotated

from typer import Argument

from harness.cli.options import DataDir


def list_(
    kind: Annotated[str, Argument(metavar="tasks|impls|datasets|pipelines")] = "tasks",
    only: Annotated[
        str | None, Argument(metavar="[NAME]", help="A dataset or a treebank's folder, for its datasheet, or a task.")
    ] = None,
) -> None:
    """Show the tasks, the implementations, the datasets or the pipelines."""
    from rich.console import Console

    from harness.report.console import new_table, plain
    from harness.tools.listing import listing

    table, group = new_table(), None
    table.add_column(plain(only or kind), no_wrap=True)
    table.add_column("", overflow="fold")
    for row in listing(kind, only):
        if "question" in row:
            table.add_row(plain(row["question"]), plain(row["answer"]))
            continue
        if kind == "impls" and (task := row.pop("task")) != group:
            table.add_row(plain(group := task, "bold"))
        name, summary = row.pop(kind.removesuffix("s")), row.pop("summary")
        details = "; ".join(f"{key}: {text}" for key, text in row.items() if text not in ("", "any"))
        table.add_row(plain(f"  {name}" if group else name), plain(summary) + plain(details and f"\n{details}", "dim"))
    Console().print(table)


def fetch(
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Default: every public dataset.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Download datasets into the cache, unless they are here already, and show where they are."""
    from harness.data.fetch import locate_all

    for sheet, paths in locate_all(names or (), data_dir):
        print(f"{sheet.name} ({sheet.terms})", *paths.values(), sep="\n  ")
