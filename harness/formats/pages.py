"""Web pages with their gold texts: NAME.html with NAME.txt, with NAME.json, or with one JSON file of all the texts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from harness.errors import InputError
from harness.formats.detect import PAGE_SUFFIXES, suffix_of
from harness.formats.files import TextFile
from harness.formats.notes import note
from harness.formats.records import parse_json

_TYPE_IN_NAME = re.compile(r" \((\w+)\)$")


def read_pages(files: Sequence[TextFile]) -> Iterator[tuple[TextFile, str]]:
    """Each HTML page among `files`, with its gold text. If its type is given, its name ends in that: `(forum)`."""
    pages = [file for file in files if suffix_of(file.name) in PAGE_SUFFIXES]
    if not pages:
        raise files[0].error(1, "expected a folder of pages, each NAME.html with its text in NAME.txt.")
    beside = {_key(file): file.text for file in files if suffix_of(file.name) in (".txt", ".text")}
    texts = {key.name: text for key, text in beside.items()}
    records: dict[str, object] = {}
    for file in files:
        if suffix_of(file.name) == ".json":
            content = parse_json(file)
            if not isinstance(truth := _field(content, "ground_truth"), dict) or "main_content" not in truth:
                texts |= _listed_texts(file, content)
            elif not isinstance(truth["main_content"], str | None):
                raise file.error(1, "expected `main_content` to be the page's text.")
            elif records.setdefault(_key(file).name, content) is not content:
                raise file.error(1, f"another file also gives the text of the page {_key(file).name}.")
    left_out = 0
    for page in pages:
        key = _key(page)
        if (text := beside.get(key, texts.get(key.name))) is not None:
            yield page, text
        elif (record := records.get(key.name)) is None:
            raise InputError(f"{page.name}: has no gold text. Put it in {key.name}.txt.")
        elif (text := _field(record, "ground_truth", "main_content") or "").strip():
            kind = _field(record, "_internal", "page_type", "primary") or _field(record, "_internal", "page_type")
            yield replace(page, name=f"{page.name} ({kind})") if isinstance(kind, str) else page, text
        else:
            left_out += 1
    if left_out:
        note("Pages with no `main_content` are left out: %d of %d.", left_out, len(pages))


def page_type(name: str) -> str | None:
    """The type of the page that `read_pages` calls `name`, if its labels give one.

    >>> page_type("html/4011.html.gz (forum)"), page_type("news (copy).html")
    ('forum', None)
    """
    return found[1] if (found := _TYPE_IN_NAME.search(name)) else None


def _field(content: Any, *keys: str) -> Any:
    for key in keys:
        content = content.get(key) if isinstance(content, dict) else None
    return content


def _key(file: TextFile) -> PurePath:
    return PurePath(file.name.removesuffix(".gz")).with_suffix("")


def _listed_texts(file: TextFile, content: object) -> dict[str, str]:
    """By the page's name: the text, or an object that has it as `articleBody`."""
    if isinstance(content, dict):
        texts = {name: each.get("articleBody") if isinstance(each, dict) else each for name, each in content.items()}
        if all(isinstance(text, str) for text in texts.values()):
            return texts  # type: ignore[return-value]
    raise file.error(1, "expected an object that gives each page's name its text.")
