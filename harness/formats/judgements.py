"""Relevance judgements (qrels): TREC's four columns, a table of query, document and grade, or JSON Lines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.errors import InputError, brief
from harness.formats.files import TextFile
from harness.formats.id_rows import id_rows
from harness.formats.records import json_lines
from harness.formats.tables import Row, has_header, read_table

_COLUMNS = {
    "query": {"query", "qid", "queryid", "topic", "question"},
    "document": {"document", "doc", "docid", "docno", "corpus", "did", "pid", "passage"},
    "relevance": {"relevance", "relevant", "rel", "score", "grade", "label", "judgement", "judgment"},
}
_GRADE = re.compile(r"[-+]?[0-9]{1,9}(\.0+)?([eE]\+?0+)?")


class Judgement(NamedTuple):
    """A document's grade for a query, and the file and line that give it. A grade above 0 means relevant."""

    query: str
    document: str
    grade: int
    file: TextFile
    line: int


def read_judgements(files: Sequence[TextFile]) -> dict[str, dict[str, Judgement]]:
    """The judgements in `files`, by query and then by document. Two grades for one pair are refused."""
    by_query: dict[str, dict[str, Judgement]] = {}
    for file in files:
        for each in _judgements(file):
            first = by_query.setdefault(each.query, {}).setdefault(each.document, each)
            if first.grade != each.grade:
                pair = f"the query {brief(each.query)} and the document {brief(each.document)}"
                other = f"the grade {first.grade} at {first.file.name}:{first.line}"
                raise file.error(each.line, f"the grade {each.grade} for {pair} conflicts with {other}. Keep one.")
    return by_query


def holds_judgements(file: TextFile) -> bool:
    """Whether every row of `file` is a judgement, whatever the file is called."""
    try:
        return sum(1 for _ in _judgements(file)) > 0
    except InputError:
        return False


def _judgements(file: TextFile) -> Iterator[Judgement]:
    width = 0
    for line, cells in _rows(file):
        if len(cells) not in (3, 4) or not all(cells) or not _GRADE.fullmatch(cells[-1]):
            raise file.error(line, f"expected a query id, a document id and a whole number, found {brief(cells)}.")
        if len(cells) != (width := width or len(cells)):
            raise file.error(line, f"expected {width} columns, as in the first judgement, found {brief(cells)}.")
        yield Judgement(cells[0], cells[-2], int(float(cells[-1])), file, line)


def _rows(file: TextFile) -> Iterator[Row]:
    if file.text.lstrip().startswith(("{", "[")):
        return _from_json(file)
    return read_table(file, _COLUMNS) if has_header(file, _COLUMNS) else id_rows(file, 3)


def _from_json(file: TextFile) -> Iterator[Row]:
    for line, record in json_lines(file):
        # `query_id` is the id, and so it replaces a `query` beside it, which is then the text.
        values = {re.sub("[-_ ]?id$", "", key.lower()): record[key] for key in sorted(record, key=len)}
        values |= {key.lower(): value for key, value in record.items() if key.lower() in ("qid", "did", "pid")}
        found = [[values[name] for name in sorted(names, key=len) if name in values] for names in _COLUMNS.values()]
        if not all(each and type(each[0]) in (str, int, float) for each in found):
            raise file.error(line, f"expected the keys `query_id`, `doc_id` and `relevance`, found {brief(record)}.")
        yield Row(line, [str(each[0]) for each in found])
