"""Any file as texts, exactly as they are: a line each or, in a table or JSON Lines, a row each."""

from collections.abc import Iterator

from harness.errors import brief
from harness.formats.containers import SPREADSHEETS
from harness.formats.detect import detect, suffix_of
from harness.formats.files import TextFile
from harness.formats.layouts import Table
from harness.formats.morphemes import has_parts

_OF_ROWS = (".csv", ".tsv", ".tab", ".jsonl", ".ndjson", ".parquet", *SPREADSHEETS)


def raw_format(file: TextFile) -> str:
    """`conllu`; `table`, for words with their morphemes; or else `text`, whatever the file looks like."""
    format = detect(file)
    if format == "conllu" and not file.columns:
        return format
    is_table = format == "table" or suffix_of(file.name) in _OF_ROWS
    gives_parts = "parts" in file.columns if file.columns else is_table and has_parts(file)
    return "table" if gives_parts else "text"


def read_raw_text(file: TextFile) -> Iterator[tuple[int, str]]:
    """Each text of `file` that is not empty, with the number of its line. No white space is trimmed."""
    if not file.text.strip():
        return
    if not file.columns and suffix_of(file.name) not in _OF_ROWS:
        yield from ((number, line) for number, line in file.lines() if line)
        return
    table = Table(file)
    if (column := table.text_column()) is None:
        raise table.error("found no column of text. Name it, as in --columns text=NAME or text=2.")
    for number, cells in table.rows:
        text = cells[column] if column < len(cells) else None
        if not isinstance(text, str):
            raise file.error(number, f"expected text in this row, found {brief(text)}.")
        if text:
            yield number, text
