"""The rows of a user's JSON: JSON Lines, a list, a dictionary of columns, or a list inside a wrapper."""

import re
from collections.abc import Iterator
from typing import Any

import msgspec

from harness.formats.files import TextFile
from harness.formats.records import parse_json

_OBJECT = re.compile(r'\s*(\[\s*)*\{\s*"[^"\n]*"\s*:')
_NEARLY = re.compile(r"""\s*(?:(?://|#|```).*\n\s*)?(?:\[?\s*\{\s*["'][\w -]+["']\s*:|\[+'[^'\n]+', ')""")
"""JSON below a comment, or Python's literals, which must be refused and not read as prose."""
_LIST = re.compile(r'\s*\[\s*[\["]')
_WRAPPERS = ("data", "rows", "records", "examples", "items", "documents", "docs", "annotations", "train", "test")
_OF_ONE_TEXT = ("text", "tokens", "words", "sentences", "input")


def is_json(file: TextFile) -> bool:
    """Whether `file` starts as JSON does. Prose may start with a bracket, so a list must also parse."""
    if _OBJECT.match(file.text) or _NEARLY.match(file.text, 0, 10_000):
        return True
    return bool(_LIST.match(file.text)) and (_parses(file.text.lstrip().partition("\n")[0]) or _parses(file.text))


def json_rows(file: TextFile) -> list[tuple[int, Any]]:
    """Each row of `file`, with the line that it starts on."""
    lines = [(number, line) for number, line in file.lines() if line.strip()]
    if not lines or (len(lines) > 1 and _parses(lines[0][1])):
        return [(number, parse_json(TextFile(file.name, line), number)) for number, line in lines]
    content = parse_json(file)
    if not isinstance(content, list):
        return [(lines[0][0], row) for row in _unwrapped(content)]
    if len(lines) == 1 and content and isinstance(content[0], str):
        return [(lines[0][0], content)]
    return list(zip(_first_lines(file.text.encode()), content, strict=True))


def _parses(text: str) -> bool:
    try:
        msgspec.json.decode(text)
    except (msgspec.DecodeError, RecursionError):
        return False
    return True


def _first_lines(data: bytes) -> Iterator[int]:
    line, position, end = 1, 0, data.index(b"[") + 1
    for item in map(bytes, msgspec.json.decode(data, type=list[msgspec.Raw])):
        start = data.index(item, end)
        line, position, end = line + data.count(b"\n", position, start), start, start + len(item)
        yield line


def _unwrapped(content: Any) -> list[Any]:
    if not isinstance(content, dict) or not content:
        return [content]
    values = list(content.values())
    if all(isinstance(each, dict) and each.keys() == values[0].keys() for each in values):  # pandas' layouts
        if all(map(str.isdecimal, values[0])):
            return [{column: cells[key] for column, cells in content.items()} for key in values[0]]
        return values
    if isinstance(content.get("columns"), list) and isinstance(content.get("data"), list):
        headings = list(map(str, content["columns"]))
        return [dict(zip(headings, row, strict=False)) if isinstance(row, list) else row for row in content["data"]]
    lists = [key for key in _WRAPPERS if isinstance(content.get(key), list)]
    if len(lists) == 1 and not content.keys() & _OF_ONE_TEXT:
        return [row.get("row", row) if isinstance(row, dict) else row for row in content[lists[0]]]
    if all(isinstance(each, list) and len(each) == len(values[0]) for each in values):
        is_one_sentence = content.keys() & _OF_ONE_TEXT[1:] and all(
            isinstance(cell, str | int) for each in values for cell in each
        )
        if "text" in content or not is_one_sentence:
            return [dict(zip(content, row, strict=True)) for row in zip(*values, strict=True)]
    return [content]
