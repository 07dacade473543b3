"""Word tables, as people and spreadsheets save them. Every cell is text: `NA` and `007` are words."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import islice, pairwise
from typing import NamedTuple

from harness.errors import InputError
from harness.formats.decoding import MAX_LINE
from harness.formats.files import TextFile

Columns = Mapping[str, Set[str]]
"""The columns wanted, in their order in a table with no header, each with the words that may head it."""

WORD = frozenset({"word", "words", "form", "wordform", "token", "term", "input", "original", "surface"})

_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", " ": "spaces"}
_HEADER_WITHIN = 10
_SAMPLE = 200
_OPENS, _CLOSES = re.compile(r'(?:^|[\t,;])"(?:[^"]|"")*+$'), re.compile(r'(?:[^"\t]|"")*+"(?:[\t,;]|$)')


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(file: TextFile, columns: Columns, required: int | None = None, prose: bool = False) -> Iterator[Row]:
    """The wanted columns of each row. A header, and any title above it, is optional.

    A row may stop short after the first `required` columns; by default, after none. In a table of `prose`, a
    quoted cell may run over several lines. Elsewhere a lone quotation mark is more likely to be a word.

    >>> file = TextFile("stems.csv", "My stems\\nStem;Word\\ncat;cats\\n")
    >>> list(read_table(file, {"word": {"word"}, "stem": {"stem"}}))
    [Row(line=3, cells=['cats', 'cat'])]
    """
    lines = [(number, line) for number, line in file.lines() if line.strip()]
    if lines and re.fullmatch(r'"?sep=."?', lines[0][1]):  # Excel's hint
        del lines[0]
    lines = list(_joined(lines)) if prose else lines
    separator = _separator([line for _, line in lines[:_SAMPLE]])
    rows = [Row(number, cells) for number, line in lines if any(cells := _cells(line, separator))]
    positions: Sequence[int] = range(len(columns))
    width = len(columns)
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        if found := _header(row.cells, columns):
            positions, width = found, len(row.cells)
            rows = [below for below in rows[index + 1 :] if below.cells != row.cells]
            break
    for line, cells in rows:
        if len(cells) <= max(positions[:required]) or any(cells[width:]):
            cause = f"expected {width} columns separated by {_SEPARATORS[separator]}, found {len(cells)}."
            raise file.error(line, f"{cause} Give {' and '.join(columns)}, or name them in a header.")
        yield Row(line, [cells[position] if position < len(cells) else "" for position in positions])


def has_corrections(file: TextFile) -> bool:
    """Whether a header says that a table is of misspellings, which its rows alone would not show."""
    return bool(re.search(r"(?im)^(?=.*\b(misspel\w+|typo|word|error|wrong)\b).*\bcorrect(ion|ed)?\b", file.text[:500]))


def read_parallel(files: Sequence[TextFile]) -> Iterator[Row]:
    """A table that is kept as a file for each column."""
    columns = [[line.strip() for _, line in file.lines()] for file in files]
    for file, column in zip(files, columns, strict=True):
        if len(column) != len(columns[0]):
            raise InputError(f"{file.name}: has {len(column)} lines, but {files[0].name} has {len(columns[0])}.")
    for line, cells in enumerate(zip(*columns, strict=True), start=1):
        yield Row(line, list(cells))


def has_header(file: TextFile, columns: Columns) -> bool:
    lines = [line for _, line in islice(file.lines(), _SAMPLE) if line.strip()]
    separator = _separator(lines)
    return any(_header(_cells(line, separator), columns) for line in lines[:_HEADER_WITHIN])


def _joined(lines: list[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """A row goes on if it ends inside a quoted cell, and the next line with a lone quotation mark closes that."""
    csv.field_size_limit(MAX_LINE)
    odd = [at for at, (_, line) in enumerate(lines) if line.count('"') % 2]
    position = 0
    for first, last in pairwise(odd):
        if first >= position and _OPENS.search(lines[first][1]) and _CLOSES.match(lines[last][1]):
            yield from lines[position:first]
            yield lines[first][0], "\n".join(line for _, line in lines[first : last + 1])
            position = last + 1
    yield from lines[position:]


def _separator(lines: list[str]) -> str:
    """The first separator that divides most lines; failing that, the one that divides the most."""
    divided = {separator: sum(len(_cells(line, separator)) > 1 for line in lines) for separator in _SEPARATORS}
    common = (separator for separator, count in divided.items() if 2 * count > len(lines))
    return next(common, max(divided, key=divided.__getitem__))


def _cells(line: str, separator: str) -> list[str]:
    cells = line.split(None if separator == " " else separator)
    if '"' in line and separator != " ":
        # Spreadsheets quote cells; other programs write a quotation mark as the word that it is.
        try:
            unquoted = next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            unquoted = cells
        if len(unquoted) > 1 or separator != "\t":
            cells = unquoted
    return [cell.strip() for cell in cells]


def _header(cells: list[str], columns: Columns) -> list[int] | None:
    """Where each column is, if this row names them all. `word_stem` names what its last known word does."""
    meaning = {name: column for column, names in columns.items() for name in names}
    named = [
        next((meaning[word] for word in reversed(re.findall(r"[a-z]+", cell.lower())) if word in meaning), None)
        for cell in cells
    ]
    for position, cell in enumerate(cells):  # a column's very name outranks a longer heading
        if (column := cell.lower()) in columns:
            named = [None if other == column else other for other in named]
            named[position] = column
    return [named.index(column) for column in columns] if set(columns) <= set(named) else None
