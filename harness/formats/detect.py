"""Which format a user's files are in, and which members of a folder or an archive are data."""

import logging
import re
from collections.abc import Collection, Sequence
from pathlib import PurePath
from typing import NamedTuple

from harness.formats.conllu import Treebank
from harness.formats.containers import SPREADSHEETS
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json

log = logging.getLogger("nlpbench")


class Format(NamedTuple):
    """A kind of file: what messages call it, its usual suffixes, and how its text starts."""

    title: str
    suffixes: tuple[str, ...]
    sign: re.Pattern[str] | None = None
    """Matches at the first line that is not a comment."""


FORMATS = {
    "conllu": Format(
        "CoNLL-U",
        (".conllu", ".conll", ".conllup", ".cupt"),
        # Where spaces part the columns, the seventh must be a head. Prose too may start with "1" and nine more words.
        re.compile(r"1(-\d+)?(([ \t]+\S+){5}[ \t]+(\d+|_)([ \t]+\S+){3}|(\t[^\t\n]+){9})"),
    ),
    "trees": Format(
        "bracketed trees", (".mrg", ".ptb", ".tree", ".trees", ".psd"), re.compile(r"\s*\(\s*[^\s()]*\s*\(")
    ),
    "table": Format(
        "a word table",
        (".tsv", ".csv", ".tab"),
        re.compile(r"\S+\t[^\t\n]+(\t[01]{3})?\n\S+\t[^\t\n]+(\t[01]{3})?$", re.MULTILINE),
    ),
    "messages": Format("words with their standard forms", (".norm", ".json")),
    "records": Format("JSON or Parquet records", (".jsonl", ".ndjson", ".parquet", *SPREADSHEETS)),
    "vertical": Format("a token a line", (".iob", ".iob2", ".bio", ".vrt", ".vert")),
    "markup": Format("HTML or XML", ()),
    "text": Format("plain text", (".txt", ".text")),
    "pages": Format("HTML pages with their texts", ()),
    "collection": Format("documents, queries and judgements", ()),
}
SETS = ("pages", "collection")
"""The formats that are several files of different kinds."""

PAGE_SUFFIXES = (".html", ".htm", ".xhtml")
JUDGEMENTS = re.compile(r"(?:qrel|judge?ment|relevance)[^/\\]*$|qrels[/\\][^/\\]*$", re.IGNORECASE)

_FIRST_CONTENT = re.compile(r"^(?!#|\*x\*)(?=.*\S)", re.MULTILINE)
_PLUS = re.compile(r"\s*(#.*\n)*?#\s*global\.columns\s*=")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|TEI|body|corpus)\b", re.IGNORECASE)
_NUMBERED = re.compile(r"1(-\d+)?([ \t]+\S+){7}")
_NOTES = re.compile(r"readme|licen[cs]e|copying|changelog", re.IGNORECASE)


def detect(file: TextFile) -> str | None:
    """The format that a file's suffix or first lines clearly show. `.txt` shows nothing: any format may use it."""
    by_suffix = next((name for name, form in FORMATS.items() if suffix_of(file.name) in form.suffixes), None)
    suffix, start = suffix_of(file.name), _FIRST_CONTENT.search(file.text)
    if isinstance(file, Treebank) or _PLUS.match(file.text, 0, 10_000):
        return "conllu"
    if suffix == ".conll" and start and not _NUMBERED.match(file.text, start.start()):
        return "vertical"
    if by_suffix in ("conllu", "trees"):
        return by_suffix
    if is_json(file) or suffix in (".json", ".jsonl", ".ndjson"):
        return "messages" if all(f'"{key}"' in file.text[:10_000] for key in ("input", "output")) else "records"
    if file.cells is not None:
        return "table"
    if by_suffix == "messages":
        return by_suffix
    if _MARKUP.match(file.text) and by_suffix != "vertical":
        return "markup"
    if start:
        for name, form in FORMATS.items():
            if form.sign and form.sign.match(file.text, start.start(), start.start() + 10_000):
                return "vertical" if name == "table" and by_suffix == "vertical" else name
    return None if by_suffix in ("text", "records") else by_suffix


def detect_set(files: Sequence[TextFile]) -> str | None:
    """The format of files that make sense only together, if they are such."""
    names = [PurePath(file.name).name for file in files]
    if len(files) > 1 and 2 * sum(suffix_of(name) in PAGE_SUFFIXES for name in names) >= len(names):
        return "pages"
    return "collection" if len(files) > 1 and any(JUDGEMENTS.search(file.name) for file in files) else None


def data_members(names: list[str], formats: Collection[str]) -> list[str]:
    """The members with a suffix of the first format that has any; failing that, all but the notes."""
    candidates = [name for name in names if not _NOTES.match(PurePath(name).name)]
    for name in formats:
        suffixes = FORMATS[name].suffixes if name in FORMATS else ()
        if chosen := [member for member in candidates if suffix_of(member) in suffixes]:
            if others := sorted(set(candidates) - set(chosen)):
                log.warning(
                    "Reading %d files of %s; leaving out %d others, such as %s.",
                    len(chosen),
                    FORMATS[name].title,
                    len(others),
                    others[0],
                )
            return chosen
    return candidates


def suffix_of(name: str) -> str:
    """The suffix of the file `name` in lower case, looking past any `.gz`."""
    return PurePath(name.lower().removesuffix(".gz")).suffix
