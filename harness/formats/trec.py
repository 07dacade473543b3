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
from harness.formats.id_rows import match_ids
from harness.formats.judgements import holds_judgements, read_judgements
from harness.formats.records import json_lines
from harness.formats.tables import read_table

log = logging.getLogger("nlpbench")

_QUERIES = re.compile(r"quer|topic|qry|question", re.IGNORECASE)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_IDS = ("_id", "id", "docid", "doc_id", "docno", "qid", "query_id")
_TEXTS = ("title", "text", "contents", "content", "body", "query")
_TEXT_COLUMNS = {"id": {"id", "docid", "docno", "qid"}, "text": {"text", "contents", "content", "body", "query"}}


class Item(NamedTuple):
    """A document or a query."""

    id: str
    text: str
    file: TextFile
    line: int


def read_documents(files: Sequence[TextFile]) -> dict[str, str] | None:
    """The text of each document in `files`, by its id. None if they hold judgements and no documents."""
    if len(files) == 1 and holds_judgements(files[0]):
        return None
    judged = _judgement_files(files)
    chosen = [file for file in files if not JUDGEMENTS.search(file.name) and not _has_queries(file)]
    if judged and not chosen:
        return None
    documents = _by_id([item for file in chosen for item in _items(file, "doc")], "document")
    if not any(item.text for item in documents.values()):
        raise InputError(f"{files[0].name}: found no documents with text, in this file or beside it.")
    relevant = {name for some in read_judgements(judged).values() for name, each in some.items() if each.grade > 0}
    if absent := sorted(relevant - documents.keys()):
        cause = "%d of the %d relevant documents are not in the collection, such as %s. No search of it can find them."
        log.warning(cause, len(absent), len(relevant), brief(absent[0]))
    return {name: item.text for name, item in documents.items()}


def read_judged_queries(files: Sequence[TextFile], by_position: bool) -> Iterator[tuple[Item, dict[str, int]]]:
    """Each query in `files` that has judgements, with the grade of each judged document. trec_eval too skips the rest.

    `by_position` says that the judgements number the queries from 1, whatever their ids. One file is taken to be
    judgements. Without a file of queries, a query has an id and no text.
    """
    judged = list(files) if len(files) == 1 else _judgement_files(files)
    others = [file for file in files if file not in judged and not JUDGEMENTS.search(file.name)]
    queries = _by_id([item for file in others if _has_queries(file) for item in _items(file, "top")], "query")
    if not judged or (others and not queries):
        raise InputError(
            f"{files[0].name}: a collection is a folder of documents, a file with `queries` or `topics` in its name, "
            f"and one with `qrels`. Found no {'queries' if judged else 'judgements'}."
        )
    judgements = read_judgements(judged)
    firsts = {query: next(iter(some.values())) for query, some in judgements.items()}
    queries = queries or {query: Item(query, "", first.file, first.line) for query, first in firsts.items()}
    numbered = {str(number): item for number, item in enumerate(queries.values(), start=1)}
    if not by_position and judgements.keys() == numbered.keys() and len(match_ids(judgements, queries)) < len(queries):
        log.warning("%s numbers the queries by their position, and not by their ids.", judged[0].name)
        by_position = True
    queries = numbered if by_position else queries
    matched = match_ids(judgements, queries)
    for query, first in firsts.items():
        if query not in matched:
            raise first.file.error(first.line, f"there is no query {brief(query)}.")
    judged_as = {name: query for query, name in matched.items()}
    for name, item in queries.items():
        if name in judged_as:
            query = judged_as[name]
            yield item._replace(id=query), {document: each.grade for document, each in judgements[query].items()}


def _judgement_files(files: Sequence[TextFile]) -> list[TextFile]:
    """Of several splits, as BEIR has, only the test split."""
    judged = [file for file in files if JUDGEMENTS.search(file.name)]
    return [file for file in judged if "test" in PurePath(file.name).name] or judged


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
