"""One column of prose in a table, a spreadsheet or JSON."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from harness.errors import InputError, brief
from harness.formats.containers import cell_text
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json, json_rows
from harness.formats.layouts import Table
from harness.formats.notes import note
from harness.formats.tables import table_rows

_TOP, _HEADER_WITHIN = 20_000, 10


def holds_records(file: TextFile) -> bool:
    """Whether `file` is JSON throughout, and does not merely start like it."""
    try:
        return is_json(file) and bool(json_rows(file))
    except InputError:
        note("%s starts like JSON but is not, so it is read as plain text.", file.name)
        return False


def read_text_column(file: TextFile) -> Iterator[tuple[int, str]]:
    """Each cell of the column of text in `file`, with its line. A missing one is empty."""
    is_delimited = file.cells is None and not is_json(file)
    table = (_one_column(file) if is_delimited else None) or Table(file)
    if (column := table.text_column()) is None:
        line, cells = table.rows[0] if table.rows else (1, [])
        found = f"The first row is {brief(table.headings or cells, 200)}."
        raise file.error(line, f"found no column of text. {found} Name it, as in --columns text=NAME or text=2.")
    if not table.headings and not is_json(file):
        note("%s has no header that we know, so its first row is read as text.", file.name)
    if not table.headings and len(table.rows) == 1 and isinstance(listed := table.rows[0][1][0], list):
        table.rows = [(table.rows[0][0], [each]) for each in listed]  # a JSON list of strings on one line
    filled = [number for number, line in file.lines() if line.strip()] if is_delimited else []
    for line, cells in table.rows:
        if table.headings and any(cells[len(table.headings) :]):
            cause = f"expected {len(table.headings)} columns, found {len(cells)}. Quote a cell that has a separator."
            raise file.error(line, cause)
        cell = cells[column] if column < len(cells) else None
        if isinstance(cell, list | dict):
            raise file.error(line, f"expected text in this row, found {brief(cell)}.")
        text = cell.replace("\r\n", "\n").replace("\r", "\n") if isinstance(cell, str) else cell_text(cell)
        if is_delimited and "\n" in text:
            first = bisect_left(filled, line) + sum(each.count("\n") for each in cells[:column])
            text = _with_blank_lines(text, filled[first : first + text.count("\n") + 1])
        yield line, text


def _one_column(file: TextFile) -> Table | None:
    """The table `file` if it has only one column. The reader of tables would part that at spaces or commas."""
    top, name = TextFile(file.name, file.text[:_TOP]), file.columns.get("text", "text").casefold()
    lines = islice(top.lines(), _HEADER_WITHIN)
    header = next((number for number, line in lines if line.strip('" ').casefold() == name != "1"), 0)
    if not header and (file.columns.get("text", "1") != "1" or table_rows(top, prose=True)[1] != " "):
        return None
    table = Table(replace(file, text=f"text\n{file.text}", columns={}))  # under this heading, each row stays whole
    table.rows = [(line - 1, cells) for line, cells in table.rows if line - 1 > header]
    table.headings = [name] if header else []
    return table


def _with_blank_lines(cell: str, numbers: Sequence[int]) -> str:
    """The reader of tables drops blank lines, even inside a quoted cell. `numbers` are those of the cell's lines."""
    lines = zip(cell.split("\n"), [numbers[0], *numbers], numbers, strict=False)
    return "".join("\n" * (number - before) + line for line, before, number in lines)
