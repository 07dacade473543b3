"""A TREC run, read as trec_eval reads it: a row is a query, anything, a document, a rank, a score and a name."""

import logging
import math
import re
from array import array
from collections.abc import Collection, Sequence
from itertools import islice

from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.id_rows import id_rows, match_ids

log = logging.getLogger("nlpbench")

_WIDTH, _SAMPLE = 6, 200
_NUMBER = re.compile(r"[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)", re.IGNORECASE | re.ASCII)
_SCORE_HEADINGS = ("score", "sim", "similarity")


def is_run(file: TextFile, queries: Sequence[str], one_line_each: bool) -> bool:
    """Whether `file` is meant as a run, and not as a line of document ids for each of the ids `queries`.

    `one_line_each` says that it has as many lines as there are queries, so that it could be either.
    """
    rows = [cells for _, cells in islice(id_rows(file, _WIDTH), _SAMPLE)]
    if not rows or any(cells[1:2] in (["Q0"], ["q0"]) for cells in rows):
        return True
    firsts = {cells[0] for cells in rows}
    names_queries = len(match_ids(firsts, set(queries))) == len(firsts)
    if not one_line_each:
        return names_queries or len(rows[0]) >= _WIDTH
    if all(len(cells) >= _WIDTH and _NUMBER.fullmatch(cells[4]) for cells in rows):
        is_regular = len(rows) > 1 and len({(cells[1], cells[5]) for cells in rows}) == 1
        has_only_whole_numbers = all(cell.isdecimal() for cells in rows for cell in cells)
        if (names_queries and is_regular) or not has_only_whole_numbers:
            return True
    if [cells[0] for cells in rows] == list(queries[:_SAMPLE]):
        log.warning(
            "%s: each line starts with its query's id, but is read as document ids alone. A TREC run has six columns.",
            file.name,
        )
    return False


def read_run(file: TextFile, queries: Sequence[str]) -> list[list[str]]:
    """The ranking that the run in `file` gives for each of the ids `queries`; an empty one for a query that it lacks.

    Scores alone give the order, and of two documents with equal scores the one whose id sorts later comes first.
    """
    scores = _scores(file)
    matched = match_ids(dict.fromkeys(queries), scores)
    _report_matches(file, queries, scores, matched)
    return [_ranked(scores[matched[query]]) if query in matched else [] for query in queries]


def _ranked(scores: dict[str, float]) -> list[str]:
    rounded = array("f", scores.values())  # trec_eval compares scores in single precision, which makes more ties
    return [document for _, document in sorted(zip(rounded, scores, strict=True), reverse=True)]


def _scores(file: TextFile) -> dict[str, dict[str, float]]:
    by_query: dict[str, dict[str, float]] = {}
    for line, cells in id_rows(file, _WIDTH):
        if len(cells) < _WIDTH:
            cause = f"expected a query, Q0, a document, a rank, a score and a name, found {brief(cells)}."
            raise file.error(line, cause)
        query, _, document, _, score, *_ = cells
        if not by_query and score.lower() in _SCORE_HEADINGS:
            continue
        if not _NUMBER.fullmatch(score) or math.isnan(float(score)):
            raise file.error(line, f"the score {brief(score)} is not a number, so the documents cannot be ranked.")
        if document in (scores := by_query.setdefault(query, {})):
            cause = (
                f"the document {brief(document)} is ranked twice for the query {brief(query)}. Keep one of the rows."
            )
            raise file.error(line, cause)
        scores[document] = float(score)
    if not by_query:
        raise file.error(1, "the run ranks no document.")
    return by_query


def _report_matches(file: TextFile, queries: Sequence[str], in_run: Collection[str], matched: dict[str, str]) -> None:
    if not matched:
        raise file.error(
            1,
            f"none of the run's {len(in_run):,} query ids matches one of the {len(queries):,} judged queries. "
            f"The run has ids such as {brief(next(iter(in_run)))}, and the judgements such as {brief(queries[0])}.",
        )
    if padded := next((query for query, other in matched.items() if query != other), None):
        log.warning("%s: leading zeros are ignored, so its query %r is %r.", file.name, matched[padded], padded)
    if missing := [query for query in queries if query not in matched]:
        cause = "%s: %d of the %d judged queries match an id in the run. The others, such as %s, score 0."
        log.warning(cause, file.name, len(matched), len(queries), brief(missing[0]))
    if unjudged := sorted(set(in_run) - set(matched.values())):
        cause = "%s: %d of the run's %d query ids match a judged query. The others, such as %s, are left out."
        log.warning(cause, file.name, len(matched), len(in_run), brief(unjudged[0]))
