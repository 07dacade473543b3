"""Word tables, as people and spreadsheets save them. Every cell is text: `NA` and `007` are words."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence, Set
from difflib import SequenceMatcher
from itertools import islice, pairwise
from typing import NamedTuple

from harness.characters import fold, is_letters, words
from harness.errors import InputError, brief
from harness.formats.columns import chosen_columns, position_of
from harness.formats.containers import cell_text
from harness.formats.decoding import MAX_LINE
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json, json_rows
from harness.formats.notes import note

Columns = Mapping[str, Set[str]]
"""The columns wanted, in their order in a table with no header, each with the words that may head it."""

WORD = frozenset({"word", "words", "form", "wordform", "token", "term", "input", "original", "surface"})

_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", " ": "spaces"}
_PROSE_HEADINGS = ("text", "tokens", "sentence", "sentences", "tree")
_HEADER_WITHIN = 10
_SAMPLE = 200
_OPENS, _CLOSES = re.compile(r'(?:^|[\t,;])"(?:[^"]|"")*+$'), re.compile(r'(?:[^"\t]|"")*+"(?:[\t,;]|$)')


class Row(NamedTuple):
    """The cells of a row, and its line or row number."""

    line: int
    cells: list[str]


def read_table(file: TextFile, columns: Columns, required: int | None = None, prose: bool = False) -> Iterator[Row]:
    """The wanted `columns` of each row of `file`: a text table, a spreadsheet or JSON. A header is optional.

    A row may stop short after the first `required` columns; by default, after none. In a table of `prose`, a
    quoted cell may run over several lines. Elsewhere a lone quotation mark is more likely to be a word.

    >>> file = TextFile("stems.csv", "My stems\\nStem;Word\\ncat;cats\\n")
    >>> list(read_table(file, {"word": {"word"}, "stem": {"stem"}}))
    [Row(line=3, cells=['cats', 'cat'])]
    """
    rows, separator = table_rows(file, prose)
    positions, width, rows = _layout(file, rows, columns, prose)
    parted = f" separated by {_SEPARATORS[separator]}" if separator in _SEPARATORS else ""
    for line, cells in rows:
        if len(cells) <= max(positions[:required]) or any(cells[width:]):
            cause = f"expected {width} columns{parted}, found {len(cells)}."
            raise file.error(line, f"{cause} Give {' and '.join(columns)}, or name them in a header or with --columns.")
        yield Row(line, [cells[position] if position < len(cells) else "" for position in positions])


def table_rows(file: TextFile, prose: bool = False) -> tuple[list[Row], str]:
    """Every filled row of `file`, and any separator. JSON's keys come first. See `read_table` for `prose`."""
    if file.cells is not None:
        first = min((next(at for at, cell in enumerate(row) if cell) for row in file.cells if any(row)), default=0)
        return [Row(number, row[first:]) for number, row in enumerate(file.cells, start=1) if any(row)], ""
    if is_json(file):
        records = json_rows(file)
        keys = list(dict.fromkeys(key for _, record in records if isinstance(record, dict) for key in record))
        values = (
            (line, map(each.get, keys) if isinstance(each, dict) else each if isinstance(each, list) else [each])
            for line, each in records
        )
        return [Row(1, keys)] * bool(keys) + [Row(line, list(map(cell_text, each))) for line, each in values], ""
    lines = [(number, line) for number, line in file.lines() if line.strip()]
    if lines and re.fullmatch(r'"?sep=."?', lines[0][1]):  # Excel's hint
        del lines[0]
    lines = list(_joined(lines)) if prose else lines
    separator = _separator([line for _, line in lines[:_SAMPLE]])
    return [Row(number, cells) for number, line in lines if any(cells := split_cells(line, separator))], separator


def is_delimited(file: TextFile) -> bool:
    """Whether `file` is a spreadsheet, or is named as a table with quoted cells is."""
    return file.cells is not None or file.name.lower().removesuffix(".gz").endswith(".csv")


def _layout(file: TextFile, rows: list[Row], columns: Columns, prose: bool) -> tuple[Sequence[int], int, list[Row]]:
    """Where each column is, how many a row may have, and the rows that are data."""
    given = chosen_columns(file.columns, columns, file.name)
    is_named = not all(map(str.isdecimal, given.values()))
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        found = _header(row.cells, columns, given)
        if found and (is_named or len(given) < len(columns) or _header(row.cells, columns, {})):
            return found, len(row.cells), [below for below in rows[index + 1 :] if below.cells != row.cells]
    is_keyed = is_json(file) and isinstance(next(iter(json_rows(file)), (1, None))[1], dict)
    if rows and (is_named or (is_keyed and not given and len(rows[0].cells) != len(columns))):
        wanted, way_out = " and ".join(given.values() or columns), ",".join(f"{each}=NAME" for each in columns)
        cause = f"found no columns called {wanted} among {brief(rows[0].cells, 200)}. Name them: --columns {way_out}"
        raise file.error(rows[0].line, cause)
    taken = {role: int(column[:9]) - 1 for role, column in given.items()}
    if -1 in taken.values():
        raise InputError("--columns counts columns from 1.")
    free = (position for position in range(2 * len(columns)) if position not in taken.values())
    positions = [taken[role] if role in taken else next(free) for role in columns]
    if rows and not given and not prose and _is_swapped_header(rows[0].cells, columns):
        positions.reverse()
    width = max([len(row.cells) for row in rows] + [max(positions) + 1]) if given else len(columns)
    if rows and (is_keyed or (not prose and _is_unknown_header(file, rows, positions, columns))):
        taken_as = (
            f"{brief(rows[0].cells[at])} as {role}"
            for role, at in zip(columns, positions, strict=True)
            if rows[0].cells[at:]
        )
        note(
            "%s has a header that we do not know, so we read %s. --columns settles it.",
            file.name,
            " and ".join(taken_as),
        )
        rows = rows[1:]
    return positions, width, rows


def _is_swapped_header(cells: list[str], columns: Columns) -> bool:
    """Such as `lemma,word`, where the one known heading is not in its usual place."""
    if len(cells) != 2 or len(columns) != 2 or not all(len(cell) > 3 and is_letters(cell) for cell in cells):
        return False
    first, second = map(fold, cells)
    return not _are_alike(first, second) and (second in next(iter(columns.values())) or first == list(columns)[1])


def _are_alike(first: str, second: str) -> bool:
    return SequenceMatcher(None, first[:50], second[:50]).ratio() >= 0.5


def _is_unknown_header(file: TextFile, rows: list[Row], positions: Sequence[int], columns: Columns) -> bool:
    """A first row with one known heading is a header. One that only stands out is kept, and is announced."""
    pairs = [[fold(cells[at]) for at in positions[:2]] for _, cells in rows[:50] if len(cells) > max(positions)]
    if len(positions) < 2 or not pairs or len(rows[0].cells) <= max(positions):
        return False
    alike = [_are_alike(*pair) for pair in pairs]
    if not all(any(map(is_letters, cell)) for cell in pairs[0]):
        return False
    known = [cell in names for cell, names in zip(pairs[0], columns.values(), strict=False)]
    if not alike[0] and any(known):
        return True
    if not alike[0] and any(alike) and 5 * sum(alike) >= 3 * (len(alike) - 1):
        cause = "%s starts with %s, which is read as data. If it is a header, name its columns with --columns."
        note(cause, file.name, brief(rows[0].cells))
    return False


def has_corrections(file: TextFile) -> bool:
    """Whether a header says that a table is of misspellings, which its rows alone would not show."""
    return bool(
        re.search(
            r"(?im)^(?=.*\b(misspel\w+|typo|word|error|wrong)\b).*\bcorrect(ion|ed)?\b",
            file.text[:500].replace("_", " "),
        )
    )


def read_parallel(files: Sequence[TextFile]) -> Iterator[Row]:
    """A table that is kept as a file for each column."""
    columns = [[line.strip() for _, line in file.lines()] for file in files]
    for file, column in zip(files, columns, strict=True):
        if len(column) != len(columns[0]):
            raise InputError(f"{file.name}: has {len(column)} lines, but {files[0].name} has {len(columns[0])}.")
    for line, cells in enumerate(zip(*columns, strict=True), start=1):
        yield Row(line, list(cells))


def has_header(file: TextFile, columns: Columns) -> bool:
    """Whether one of the first rows of `file` names all of `columns`."""
    top = (
        file
        if file.cells is not None or is_json(file)
        else TextFile(file.name, "\n".join(line for _, line in islice(file.lines(), _SAMPLE)))
    )
    return any(_header(cells, columns, {}) for _, cells in table_rows(top)[0][:_HEADER_WITHIN])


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
    divided = {separator: sum(len(split_cells(line, separator)) > 1 for line in lines) for separator in _SEPARATORS}
    if lines and fold(lines[0].strip('" ')) in _PROSE_HEADINGS:
        return "\x1f"  # one column, so a character that parts nothing
    for separator in "\t;,":  # in a table of prose, most lines have a comma whatever parts the cells
        widths = [len(split_cells(line, separator)) for line in lines]
        if widths and min(widths) == max(widths) > 1 and (separator == "\t" or 2 * divided["\t"] <= len(lines)):
            return separator
    common = (separator for separator, count in divided.items() if 2 * count > len(lines))
    return next(common, max(divided, key=divided.__getitem__))


def split_cells(line: str, separator: str) -> list[str]:
    """The cells of `line`, which `separator` parts, without the quotes that a spreadsheet puts around them."""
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


def _header(cells: list[str], columns: Columns, given: Mapping[str, str]) -> list[int] | None:
    """Where each column is, if this row names them all. `word_stem` names what its last known word does."""
    meaning = {name: column for column, names in columns.items() for name in names}
    named = [
        next((meaning[word] for word in reversed(words(re.sub(r"[_0-9]", " ", fold(cell)))) if word in meaning), None)
        for cell in cells
    ]
    for position, cell in enumerate(cells):  # a column's very name outranks a longer heading
        if (column := fold(cell)) in columns:
            named = [None if other == column else other for other in named]
            named[position] = column
    for column, heading in given.items():
        if (at := position_of(heading, cells)) is None:
            return None
        named = [None if other == column else other for other in named]
        named[at] = column
    return [named.index(column) for column in columns] if set(columns) <= set(named) else None
