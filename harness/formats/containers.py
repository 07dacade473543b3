"""Data that is not text, as text whose lines are its rows: spreadsheets, Parquet files and Python objects."""

import io
import os
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

import msgspec

from harness.errors import InputError, brief, describe
from harness.formats.decoding import require_small
from harness.formats.notes import note

SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_OLD_OFFICE, _ZIP, _PARQUET = b"\xd0\xcf\x11\xe0", b"PK\x03\x04", b"PAR1"
_UNREAD = {
    b"%PDF-": "a PDF",
    b"ARROW1": "an Arrow file",
    b"\xff\xff\xff\xff": "an Arrow file",
    b"SQLite format 3": "an SQLite database",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"{\\rtf": "an RTF document",
}


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Whether a zip `archive` is an Excel or OpenDocument workbook."""
    names = set(archive.namelist())
    return bool(names & {"xl/workbook.xml", "xl/workbook.bin"}) or {"content.xml", "META-INF/manifest.xml"} <= names


def is_spreadsheet(data: bytes, name: str) -> bool:
    """Whether `data`, of the file `name`, is a workbook. Programs also save plain tables under the name `.xls`."""
    if data.startswith((_ZIP, _OLD_OFFICE)) and PurePath(name).suffix.lower() in SPREADSHEETS:
        return True
    try:
        return data.startswith(_ZIP) and is_workbook(zipfile.ZipFile(io.BytesIO(data)))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def is_parquet(data: bytes) -> bool:
    """Whether `data` is a Parquet file, whole or cut off."""
    return data.startswith(_PARQUET) and b"\0" in data


def refuse_other_containers(data: bytes, name: str) -> None:
    """Raise `InputError`, naming the kind, if `data` of the file `name` is in a format that we know and do not read."""
    for mark, kind in _UNREAD.items():
        if data.startswith(mark):
            raise InputError(f"{name}: this is {kind}. Export it as text, CSV, JSON Lines or Parquet.")


def spreadsheet_rows(data: bytes, name: str) -> list[list[str]]:
    """All the rows of the first sheet that has a table, in the workbook `data` of the file `name`."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            require_small(sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(data)).infolist()), name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {each: book.get_sheet_by_name(each).to_python(skip_empty_area=False) for each in book.sheet_names}
    except (CalamineError, zipfile.BadZipFile, OSError, ValueError) as error:
        raise InputError(
            f"{name}: cannot open the spreadsheet ({describe(error)}). Save it again, or as CSV."
        ) from None
    filled = [title for title, rows in sheets.items() if any(cell != "" for row in rows for cell in row)]
    if len(filled) > 1:
        filled.sort(key=lambda title: all(sum(cell != "" for cell in row) < 2 for row in sheets[title]))  # notes last
        note("%s has %d sheets. Only %s is read.", name, len(filled), brief(filled[0]))
    return [[cell_text(cell) for cell in row] for title in filled[:1] for row in sheets[title]]


def cell_text(value: object) -> str:
    """A cell's `value` as a person would type it. The items of a list get spaces between them.

    >>> cell_text(7.0), cell_text(None), cell_text(["Schul", "bus"])
    ('7', '', 'Schul bus')
    """
    if isinstance(value, list):
        return " ".join(map(cell_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, bool):
        return str(value).lower()  # a spreadsheet turns the word `true` into a truth value
    return "" if value is None else str(value).strip()


def parquet_lines(data: bytes, name: str) -> str:
    """The Parquet `data` of the file `name` as JSON Lines. Hugging Face's numbered tags get their names back."""
    try:
        import pyarrow  # type: ignore[import-untyped, import-not-found, unused-ignore]
        import pyarrow.parquet  # type: ignore[import-untyped, import-not-found, unused-ignore]
    except ImportError:
        raise InputError(f"{name}: reading Parquet needs pyarrow. Run: pip install pyarrow") from None
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        require_small(sum(group.total_byte_size for group in groups), name)
        table = file.read(use_threads=False)
        rows = table.to_pylist()
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{name}: the Parquet file is damaged or cut off ({describe(error)}).") from None
    for column, tags in _tag_names((table.schema.metadata or {}).get(b"huggingface", b"{}")).items():
        for row in rows:
            if isinstance(row.get(column), list):
                row[column] = [tags.get(tag, tag) for tag in row[column]]
    return _json_lines(rows, name)


def _tag_names(metadata: bytes) -> dict[str, dict[int, str]]:
    try:
        features = msgspec.json.decode(metadata)["info"]["features"]
        items = {
            column: each[0] if isinstance(each, list) else each.get("feature", {}) for column, each in features.items()
        }
        return {column: dict(enumerate(item["names"])) for column, item in items.items() if "names" in item}
    except (msgspec.DecodeError, LookupError, TypeError, AttributeError):
        return {}


def object_lines(given: Any, name: str) -> str:
    """A DataFrame, a dictionary of columns or a list as text, a line an item. `name` stands for it in errors.

    Strings are lines of plain text, and anything else becomes JSON Lines.
    """
    if hasattr(given, "itertuples"):
        given = given.astype(object).where(given.notna(), None)
        if any(given.index.names):
            given = given.reset_index(allow_duplicates=True)
        rows = given.itertuples(index=False, name=None)
        is_headed = any(isinstance(heading, str) for heading in given.columns)
        given = [dict(zip(map(str, given.columns), row, strict=True)) for row in rows] if is_headed else rows
    elif hasattr(given, "to_dicts") or hasattr(given, "to_pylist"):  # Polars, Arrow
        given = given.to_dicts() if hasattr(given, "to_dicts") else given.to_pylist()
    elif isinstance(given, Mapping):
        given = list(given.items()) if all(isinstance(each, str) for each in given.values()) else [dict(given)]
    if not isinstance(given, Iterable) or isinstance(given, bytes | io.IOBase):
        raise InputError(f"{name}: expected a path, a DataFrame or a list, found {type(given).__name__}.")
    items = [" ".join(str(item).split()) if hasattr(item, "leaves") else item for item in given]  # NLTK's trees
    if any(isinstance(item, os.PathLike) for item in items) or (
        items and all(isinstance(item, str) and PurePath(item).suffix and os.access(item, os.R_OK) for item in items)
    ):
        raise InputError(f"{name}: this is a list of paths. Give one file, or the folder that holds them.")
    if all(isinstance(item, str) for item in items):
        return "".join(item.replace("\r", "").rstrip("\n").replace("\n", " ") + "\n" for item in items)
    return _json_lines(items, name)


def _json_lines(items: Iterable[object], name: str) -> str:
    lines = []
    encoder = msgspec.json.Encoder(enc_hook=_plain)
    for number, item in enumerate(items, start=1):
        try:
            lines.append(encoder.encode(item).decode() + "\n")
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError.at(name, number, f"{error}. Use strings, numbers, lists and dictionaries.") from None
    return "".join(lines)


def _plain(value: Any) -> object:
    for method in ("tolist", "to_json", "isoformat"):  # NumPy's arrays, spaCy's documents, pandas' times
        if hasattr(value, method):
            return getattr(value, method)()
    if isinstance(value, str):
        return "".join(value)
    raise TypeError(f"cannot read a {type(value).__name__} as data")
