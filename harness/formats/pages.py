"""Web pages with their gold texts: NAME.html beside NAME.txt, or beside one JSON file of all the texts."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from harness.errors import InputError
from harness.formats.detect import PAGE_SUFFIXES, suffix_of
from harness.formats.files import TextFile
from harness.formats.records import parse_json


def read_pages(files: Sequence[TextFile]) -> Iterator[tuple[TextFile, str]]:
    """Each HTML page among `files`, with its gold text."""
    pages = [file for file in files if suffix_of(file.name) in PAGE_SUFFIXES]
    if not pages:
        raise files[0].error(1, "expected a folder of pages, each NAME.html with its text in NAME.txt.")
    beside = {_key(file): file.text for file in files if suffix_of(file.name) in (".txt", ".text")}
    texts = {key.name: text for key, text in beside.items()}
    for file in files:
        if suffix_of(file.name) == ".json":
            texts |= _listed_texts(file)
    for page in pages:
        key = _key(page)
        if (text := beside.get(key, texts.get(key.name))) is None:
            raise InputError(f"{page.name}: has no gold text. Put it in {key.name}.txt.")
        yield page, text


def _key(file: TextFile) -> PurePath:
    return PurePath(file.name.removesuffix(".gz")).with_suffix("")


def _listed_texts(file: TextFile) -> dict[str, str]:
    """By the page's name: the text, or an object that has it as `articleBody`."""
    content = parse_json(file)
    if isinstance(content, dict):
        texts = {name: each.get("articleBody") if isinstance(each, dict) else each for name, each in content.items()}
        if all(isinstance(text, str) for text in texts.values()):
            return texts  # type: ignore[return-value]
    raise file.error(1, "expected an object that gives each page's name its text.")
