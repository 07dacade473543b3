"""Our own structured files, in TOML or JSON: typed reading, with errors that name the line."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from harness.errors import InputError, brief
from harness.formats.files import TextFile, read_file

T = TypeVar("T")


class TomlFile:
    """The TOML file at `path`, with its `content`. People edit these, so its errors name the line."""

    def __init__(self, path: Path) -> None:
        self._file = read_file(path)
        try:
            self.content = tomllib.loads(self._file.text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
            cause, line = (place[1], int(place[2])) if place else (str(error), self._file.text.count("\n") + 1)
            raise self._file.error(line, f"this is not valid TOML: {cause}.") from None

    def convert(self, kind: type[T]) -> T:
        """The file's content as a `kind`. An error names the line of the key that does not fit."""
        try:
            return msgspec.convert(self.content, kind)
        except msgspec.ValidationError as error:
            cause, _, place = str(error).partition(" - at `$.")
        place = place.rstrip("`")
        if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", cause):
            advice = InputError.unknown("key", unknown[1], _keys(kind, place))
            raise self.error(f"{place}.{unknown[1]}", str(advice))
        raise self.error(place, cause.replace("Object missing required field", "missing the key") + ".")

    def error(self, place: str, cause: str) -> InputError:
        """An error that gives `cause` at the line of `place`, a path of keys such as `benchmark[2].limit`."""
        position = 0
        for key, index in re.findall(r"([^.\[]+)(?:\[(\d+)\])?[^.]*", place):
            mentions = re.compile(rf"^[ \t\[]*([\w.]+\.)?{re.escape(key)}\s*[]=.]", re.MULTILINE)
            found = [match.start() for match in mentions.finditer(self._file.text, position)]
            if found:
                repeated = index and self._file.text[found[0] :].lstrip().startswith("[[")
                position = found[min(int(index), len(found) - 1) if repeated else 0]
        return self._file.error(self._file.text.count("\n", 0, position) + 1, cause)


def _keys(kind: type, place: str) -> list[str]:
    """The keys that the table at `place` may have."""
    info = msgspec.inspect.type_info(kind)
    for key in re.findall(r"(?:^|\.)(\w+)", place):
        info = next((field.type for field in getattr(info, "fields", ()) if field.name == key), info)
        info = getattr(info, "item_type", getattr(info, "value_type", info))
    return [field.name for field in getattr(info, "fields", ())]


def read_json(path: Path) -> Any:
    """The content of the JSON file at `path`."""
    return parse_json(read_file(path))


def json_lines(file: TextFile) -> Iterator[tuple[int, dict[str, Any]]]:
    """The objects of JSON Lines, or of one JSON list, each with its line."""
    if file.text.lstrip().startswith("["):
        records = [(1, record) for record in parse_json(file)]
    else:
        lines = ((number, line) for number, line in file.lines() if line.strip())
        records = [(number, parse_json(TextFile(file.name, line), number)) for number, line in lines]
    for number, record in records:
        if not isinstance(record, dict):
            raise file.error(number, f"expected a JSON object, found {brief(record)}.")
        yield number, record


def parse_json(file: TextFile, first_line: int = 1) -> Any:
    """The JSON in `file`. Errors count lines from `first_line`."""
    try:
        return msgspec.json.decode(file.text)
    except (msgspec.DecodeError, RecursionError) as error:
        place = re.search(r"\(byte (\d+)\)", str(error))
        before = file.text.encode()[: int(place[1]) if place else None]
        raise file.error(before.count(b"\n") + first_line, f"this is not valid JSON: {error}.") from None


def convert(content: object, kind: type[T], where: object) -> T:
    """Decoded JSON or TOML `content` as a `kind`. An error names `where` it is from."""
    try:
        return msgspec.convert(content, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{where}: {error}.") from None


def require_version(found: object, newest: int, where: object) -> None:
    """Raise `InputError`, naming `where`, unless the format version `found` is from 1 to `newest`."""
    if type(found) is not int or found < 1:
        raise InputError(f"{where}: has no valid format version. Expected a whole number, such as {newest}.")
    if found > newest:
        raise InputError(f"{where}: has format version {found}, and this nlpbench reads up to {newest}. Upgrade it.")
