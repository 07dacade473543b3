"""Messages with a standard form for each word: a word a line as in MultiLexNorm, or W-NUT's JSON."""

import logging
import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from harness.errors import brief
from harness.formats.columns import chosen_columns
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json, json_rows
from harness.formats.lexicons import REPLACEMENT_COLUMNS
from harness.formats.tables import read_table

log = logging.getLogger("nlpbench")

_TITLE_LINES = 3
_KEYS = {
    "word": ("input", "tokens", "words", "raw"),
    "standard": ("output", "norm", "standard", "normalised", "normalized"),
}


class Message(NamedTuple):
    """The words of a message, the standard form of each, and the line that it starts on."""

    line: int
    words: tuple[str, ...]
    forms: list[str]
    """One may be several words, or empty where the word before has taken it in."""


def read_messages(file: TextFile) -> Iterator[Message]:
    """The messages in `file`, which is a table with a word a row, or JSON with lists of words."""
    if is_json(file):
        rows = json_rows(file)
        first = rows[0][1] if rows else None
        values = first.values() if isinstance(first, dict) else first if isinstance(first, list) else ()
        if any(isinstance(value, list) for value in values) or (isinstance(first, dict) and "input" in first):
            return _from_json(file, rows)
    return _from_table(file)


def _from_json(file: TextFile, rows: list[tuple[int, Any]]) -> Iterator[Message]:
    given = chosen_columns(file.columns, REPLACEMENT_COLUMNS, file.name)
    for number, (line, record) in enumerate(rows, start=1):
        if not isinstance(record, dict):
            record = dict(zip(("input", "output"), record if isinstance(record, list) else (), strict=False))
        words, forms = (
            next((record[key] for key in ([given[role]] if role in given else keys) if key in record), None)
            for role, keys in _KEYS.items()
        )
        if not (isinstance(words, list) and isinstance(forms, list) and all(isinstance(x, str) for x in words + forms)):
            raise file.error(line, f"message {number} needs `input` and `output`, each a list of strings.")
        if len(words) != len(forms):
            raise file.error(line, f"message {number} has {len(words)} words, but {len(forms)} standard forms.")
        if words:
            yield Message(line, tuple(words), forms)


def _from_table(file: TextFile) -> Iterator[Message]:
    """A blank line ends a message, and so does an empty row of a spreadsheet."""
    rows = list(read_table(file, REPLACEMENT_COLUMNS, required=1))
    if rows and not any(form for _, (_, form) in rows):
        raise file.error(rows[0].line, "expected a word and its standard form on each line, with a tab between them.")
    lines_of_file = dict(islice(file.lines(), rows[0].line + _TITLE_LINES if rows else 0))
    while rows and not re.search(r"[\t,;]", lines_of_file.get(rows[0].line, "\t")) and not rows[0].cells[1]:
        log.warning("%s:%d has no standard form, so it is taken for a title.", file.name, rows.pop(0).line)
    for _, numbered in groupby(enumerate(rows), key=lambda each: each[1].line - each[0]):
        lines, cells = zip(*(row for _, row in numbered), strict=True)
        for line, (word, form) in zip(lines, cells, strict=True):
            if not word:
                raise file.error(line, f"the standard form {brief(form)} has no word.")
        yield Message(lines[0], tuple(word for word, _ in cells), [form for _, form in cells])
