"""A table for each task, narrow enough for 80 columns."""

from rich.console import Console
from rich.table import Table

from harness.report import prose
from harness.report.console import new_table, plain
from harness.report.frames import board_frame, interval, number, shown_metrics
from harness.runner.record import Board, Run


def print_run(run: Run, console: Console) -> None:
    for board in run.boards:
        console.print(plain(prose.title(board), "bold"), plain(f"({board.units:,} {board.unit})"))
        console.print(_table(board, console.width))
        for problem in prose.problems(board):
            console.print(plain(problem, "yellow"), soft_wrap=True)
        console.print()
    caveats = dict.fromkeys(caveat for board in run.boards for caveat in prose.caveats(board))
    for board_caveat in caveats:
        where = dict.fromkeys(board.dataset for board in run.boards if board_caveat in prose.caveats(board))
        console.print(plain(f"{', '.join(where)}: {board_caveat}"))
    console.print(plain(prose.MARKS, "dim"))


def print_every_metric(board: Board, console: Console) -> None:
    """A board of one row, with a line for each metric."""
    [result] = board.results
    console.print(plain(f"{prose.title(board)}: {result.impl}", "bold"), plain(f"({board.units:,} {board.unit})"))
    table = new_table()
    for heading in ("metric", "value", "95%"):
        table.add_column(heading, justify="left" if heading == "metric" else "right")
    for metric in shown_metrics(board):
        figure = result.figures[metric.name]
        table.add_row(metric.name, number(figure.value, metric), interval(figure, metric))
    console.print(table)
    for notice in (*prose.problems(board), *prose.caveats(board)):
        console.print(plain(notice), soft_wrap=True)


def _table(board: Board, width: int) -> Table:
    frame = board_frame(board)
    headline = board.metrics[0].name
    others = [metric.name for metric in board.metrics[1:] if metric.name in frame]
    beside = sorted(others, key=lambda name: list(frame[str(name)]).count(""))[
        :1
    ]  # the first that every row has, if any
    headings = {
        "impl": "impl",
        "knows": "",
        headline: headline,
        f"{headline} 95%": "95%",
        **{name: name for name in beside},
        "throughput": f"{board.unit}/s",
        "fit_seconds": "fit s",
        "peak_mb": "MB",
    }
    columns = {
        name: [heading, *frame[name]] for name, heading in headings.items() if name in frame and any(frame[name])
    }
    # The reports have every column. Here the least important give way, so that no figure is ever cut short.
    # A row with no headline figure keeps the one that it has.
    for name in ("peak_mb", "fit_seconds", *(beside if all(frame[headline]) else ())):
        if sum(min(max(map(len, cells)), width // 2) + 2 for cells in columns.values()) - 2 > width:
            columns.pop(name, None)
    table = new_table()
    for name, cells in columns.items():
        is_text = name in ("impl", "knows")
        table.add_column(cells[0], justify="left" if is_text else "right", overflow="fold", no_wrap=name != "impl")
    for row in list(zip(*columns.values(), strict=True))[1:]:
        table.add_row(*map(plain, row))
    return table
