"""A test collection for retrieval: documents, queries and judgements, as TREC, JSON Lines or tab-separated text."""

import html
import logging
import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from harness.errors import InputError, brief
from harness.formats.detect import JUDGEMENTS, suffix_of
from harness.formats.files import TextFile
from harness.formats.records import json_lines
from harness.formats.tables import Row, has_header, read_table

log = logging.getLogger("nlpbench")

_QUERIES = re.compile(r"quer|topic|qry|question", re.IGNORECASE)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_IDS = ("_id", "id", "docid", "doc_id", "docno", "qid", "query_id")
_TEXTS = ("title", "text", "contents", "content", "body", "query")
_TEXT_COLUMNS = {"id": {"id", "docid", "docno", "qid"}, "text": {"text", "contents", "content", "body", "query"}}
_GRADE_COLUMNS = {
    "query": {"query", "qid", "queryid", "topic", "question"},
    "document": {"document", "doc", "docid", "docno", "corpus", "did", "pid", "passage"},
    "relevance": {"relevance", "relevant", "rel", "score", "grade", "label", "judgement", "judgment"},
}


class Item(NamedTuple):
    """A document or a query."""

    id: str
    text: str
    file: TextFile
    line: int


def read_documents(files: Sequence[TextFile]) -> dict[str, str]:
    chosen = [file for file in files if not JUDGEMENTS.search(file.name) and not _has_queries(file)]
    documents = _by_id([item for file in chosen for item in _items(file, "doc")], "document")
    if not documents:
        raise InputError(f"{files[0].name}: found no documents, in this file or beside it.")
    judged = {row[2] for file in files if JUDGEMENTS.search(file.name) for row in _judgements(file) if row[3] > 0}
    if absent := sorted(judged - documents.keys()):
        cause = "%d of the %d relevant documents are not in the collection, such as %s. They count as never found."
        log.warning(cause, len(absent), len(judged), brief(absent[0]))
    return {name: item.text for name, item in documents.items()}


def read_judged_queries(files: Sequence[TextFile], by_position: bool) -> Iterator[tuple[Item, dict[str, int]]]:
    """As in trec_eval, a query that has no judgement is left out."""
    judged = [file for file in files if JUDGEMENTS.search(file.name)]
    queries = _by_id([item for f in files if f not in judged and _has_queries(f) for item in _items(f, "top")], "query")
    if not judged or not queries:
        raise InputError(
            f"{files[0].name}: a collection is a folder of documents, a file with `queries` or `topics` in its name, "
            f"and one with `qrels`. Found no {'queries' if judged else 'judgements'}."
        )
    judged = [file for file in judged if "test" in PurePath(file.name).name] or judged  # BEIR has several splits
    grades: dict[str, dict[str, int]] = {}
    places: dict[str, tuple[TextFile, int]] = {}
    for file in judged:
        for line, query, document, grade in _judgements(file):
            grades.setdefault(query, {})[document] = grade
            places.setdefault(query, (file, line))
    numbered = {str(number): item._replace(id=str(number)) for number, item in enumerate(queries.values(), start=1)}
    if not by_position and grades.keys() == numbered.keys() != queries.keys():
        log.warning("%s numbers the queries by their position, and not by their ids.", judged[0].name)
        by_position = True
    queries = numbered if by_position else queries
    for query, (file, line) in places.items():
        if query not in queries:
            raise file.error(line, f"there is no query {brief(query)}.")
    return ((item, grades[name]) for name, item in queries.items() if name in grades)


def _has_queries(file: TextFile) -> bool:
    return bool(_QUERIES.search(PurePath(file.name).name) or re.search("(?i)<top>", file.text[:1000]))


def _by_id(items: Sequence[Item], kind: str) -> dict[str, Item]:
    by_id: dict[str, Item] = {}
    for item in items:
        if not item.id:
            raise item.file.error(item.line, f"this {kind} has no id.")
        if (first := by_id.setdefault(item.id, item)) is not item:
            cause = f"the {kind} id {brief(item.id)} is already used at {first.file.name}:{first.line}."
            raise item.file.error(item.line, cause)
    return by_id


def _items(file: TextFile, element: str) -> Iterator[Item]:
    if file.text.lstrip().startswith(("{", "[")) or suffix_of(file.name) in (".json", ".jsonl", ".ndjson"):
        return _from_json(file)
    if re.search(f"(?i)<{element}[ >]", file.text[:10_000]):
        return _from_trec(file, element)
    return (Item(name, text, file, line) for line, (name, text) in read_table(file, _TEXT_COLUMNS, prose=True))


def _from_json(file: TextFile) -> Iterator[Item]:
    for line, record in json_lines(file):
        name = next((record[key] for key in _IDS if key in record), None)
        texts = [record[key] for key in _TEXTS if isinstance(record.get(key), str)]
        if not isinstance(name, str | int) or not texts:
            raise file.error(
                line, f"expected the keys `id` and `text`, with a string for the text, found {brief(record)}."
            )
        yield Item(str(name), "\n".join(filter(None, texts)), file, line)


def _from_trec(file: TextFile, element: str) -> Iterator[Item]:
    """A document's text is its TEXT elements, or else all of it. A topic's is its title."""
    before, *bodies = re.split(rf"(?i)<{element}(?: [^<>\n]*)?>", file.text)
    line = before.count("\n") + 1
    for body in bodies:
        if not re.search(f"(?i)</{element}>", body):
            raise file.error(line, f"this <{element}> is never closed. The file may be cut off.")
        number = re.search(r"(?i)<(?:docno|num)>\s*(?:number:)?([^<]*)", body)
        if element == "top":
            texts = re.findall(r"(?i)<title>\s*(?:topic:)?([^<]*)", body)
        else:
            texts = [re.split("(?i)</text>", part)[0] for part in re.split("(?i)<text>", body)[1:]]
        text = "\n".join(texts or [body.replace(number[0], "") if number else body])
        yield Item(number[1].strip() if number else "", html.unescape(_TAG.sub(" ", text)).strip(), file, line)
        line += body.count("\n")


def _judgements(file: TextFile) -> Iterator[tuple[int, str, str, int]]:
    """A table with a header; or TREC's four columns, or three without its second."""
    if has_header(file, _GRADE_COLUMNS):
        rows = list(read_table(file, _GRADE_COLUMNS))
    else:
        rows = [Row(line, cells) for line, text in file.lines() if (cells := re.findall(r'[^\s,;"]+', text))]
    for line, cells in rows:
        if len(cells) not in (3, 4) or not re.fullmatch(r"-?[0-9]{1,9}(\.0+)?", cells[-1]):
            raise file.error(line, f"expected a query id, a document id and a whole number, found {brief(cells)}.")
        yield line, cells[0], cells[-2], int(float(cells[-1]))
