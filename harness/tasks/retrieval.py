"""Retrieval: a query to a ranking of the collection's documents, scored as trec_eval scores it."""

import copy
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

from harness.errors import BadOutput, InputError, brief
from harness.formats.files import TextFile
from harness.formats.trec import read_documents, read_judged_queries
from harness.metrics.metric import Metric
from harness.protocol import Adapter, Indexer
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsInputs
from harness.tasks.capabilities.reading import SharesFromFiles
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list, checked

DEPTH, TOP = 1000, 10


class Query(NamedTuple):
    id: str
    text: str


Judged = Case[Query, dict[str, int]]


class RankingCounts(NamedTuple):
    average_precision: float
    ndcg: float
    precision: float
    queries: int


class Retrieval(
    Task[Query, dict[str, int], list[str]],
    SharesFromFiles,
    PresentsInputs,
    ShowsMistakes,
    HasLineFormat,
    ReadsPredictions,
    AppliesToText,
):
    name = "retrieval"
    stage = 110
    summary = "a query to a ranking of documents"
    formats = ("collection",)
    unit = "queries"
    counts = RankingCounts
    metrics = (
        Metric("map", "mean average precision", lambda sums: sums.average_precision / sums.queries, decimals=3),
        Metric("ndcg_10", "normalised discounted gain of the first ten", lambda s: s.ndcg / s.queries, decimals=3),
        Metric("p_10", "precision of the first ten", lambda sums: sums.precision / sums.queries, decimals=3),
    )
    warm_up = (Query("", "warming up the index"),)

    _documents: dict[str, str] | None = None

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Judged]:
        for item, grades in read_judged_queries(files, by_position=format == "collection-by-position"):
            yield Case(Query(item.id, " ".join(item.text.split())), grades, item.file.name, item.line)

    def read_shared(self, files: Sequence[TextFile]) -> dict[str, str]:
        return read_documents(files)

    def with_shared(self, shared: Any) -> Self:
        task = copy.copy(self)
        task._documents = shared
        return task

    def share_with(self, adapter: Adapter[Any, Any]) -> None:
        if not isinstance(adapter, Indexer):
            raise InputError("A ranker is a class with the methods index(documents) and predict(queries).")
        if self._documents is None:
            raise InputError("It needs documents to search. Give them with --train, or name a --dataset.")
        adapter.index(dict(self._documents))

    def present(self, input: Query) -> str:
        return input.text

    def size(self, case: Judged) -> int:
        return 1

    def check(self, input: Query, output: object) -> list[str]:
        ranking = as_list(output, "document ids")[:DEPTH]
        for each in ranking:
            if not isinstance(each, str) or (self._documents is not None and each not in self._documents):
                raise BadOutput(f"{brief(each)} is not the id of a document")
        if len(set(ranking)) < len(ranking):
            raise BadOutput("a document is in the ranking twice")
        return list(map(str, ranking))

    def count(self, case: Judged, output: list[str] | None) -> RankingCounts:
        relevant, ranking = self.ideal(case), output or []
        ranks = [rank for rank, document in enumerate(ranking, start=1) if case.gold.get(document, 0) > 0]
        average_precision = math.fsum(found / rank for found, rank in enumerate(ranks, start=1)) / (len(relevant) or 1)
        ndcg = _gain(ranking, case.gold) / (_gain(relevant, case.gold) or 1)
        return RankingCounts(average_precision, ndcg, sum(rank <= TOP for rank in ranks) / TOP, 1)

    def ideal(self, case: Judged) -> list[str]:
        return sorted((each for each, grade in case.gold.items() if grade > 0), key=lambda each: -case.gold[each])

    def mistakes(self, case: Judged, output: list[str]) -> list[Mistake]:
        relevant = self.ideal(case)
        first = set(output[: len(relevant)])
        return [Mistake("ranked too low" if each in output else "not found") for each in relevant if each not in first]

    def atoms(self, case: Judged, output: list[str]) -> list[Atom]:
        """The rank of each relevant document."""
        ranks = {each: rank for rank, each in enumerate(output, start=1)}
        relevant = self.ideal(case)
        places = [
            Atom(f"{each}@{ranks.get(each, '–')}", (each, ranks.get(each, DEPTH) <= len(relevant))) for each in relevant
        ]
        return [Atom(f"{case.input.text} →"), *places]

    def to_line(self, input: Query) -> str:
        return input.text

    def from_text(self, text: str) -> Query:
        return Query("", text)

    def pieces(self, text: str, output: list[str]) -> list[Piece]:
        return [Piece(document, 0, len(text)) for document in output[:TOP]]

    def read_outputs(
        self, inputs: Sequence[Query], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[str] | BadOutput] | None:
        """A TREC run. As in trec_eval, scores give the order, and of two equal ones the later id comes first."""
        rows = [(line, text.split()) for line, text in file.lines() if text.strip()]
        if len(rows[0][1]) != 6 or rows[0][1][1].upper() != "Q0":
            return None
        scored: dict[str, list[tuple[float, str]]] = {}
        for line, cells in rows:
            try:
                query, _, document, _, score, _ = cells
                scored.setdefault(query, []).append((float(score), document))
            except ValueError:
                raise file.error(line, "expected a query, Q0, a document, a rank, a score and a name.") from None
        rankings = ([each for _, each in sorted(scored.get(query.id, []), reverse=True)] for query in inputs)
        return [checked(self, *pair) for pair in zip(inputs, rankings, strict=True)]


def _gain(ranking: list[str], grades: dict[str, int]) -> float:
    return math.fsum(max(0, grades.get(each, 0)) / math.log2(rank + 1) for rank, each in enumerate(ranking[:TOP], 1))


TASK = Retrieval()
