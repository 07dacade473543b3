"""Retrieval: a query to a ranking of the collection's documents, scored as `trec_eval -c` scores it."""

import copy
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

from harness.errors import BadOutput, InputError, brief
from harness.formats.files import TextFile
from harness.formats.rankings import is_run, read_run
from harness.formats.trec import read_documents, read_judged_queries
from harness.metrics.metric import Metric
from harness.protocol import Adapter, Indexer
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsInputs
from harness.tasks.capabilities.reading import SharesFromFiles
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list

DEPTH, TOP = 1000, 10


class Query(NamedTuple):
    """A query's id in the judgements, and its text, which is empty if only judgements were given."""

    id: str
    text: str


Judged = Case[Query, dict[str, int]]


class RankingCounts(NamedTuple):
    """One query's scores, which are summed and then divided by `queries`."""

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
    """The input is a query, the gold labels are its documents' grades, and the output is document ids, best first."""

    name = "retrieval"
    stage = 110
    summary = "a query to a ranking of documents"
    corrections = (
        "A TREC run is read as trec_eval reads it: whatever is in its second column, to any depth, and with scores "
        "that are equal in single precision as ties; and leading zeros in a query id do not matter.",
    )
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
        """An example for each query that has judgements in the gold `files`."""
        for item, grades in read_judged_queries(files, by_position=format == "collection-by-position"):
            yield Case(Query(item.id, " ".join(item.text.split())), grades, item.file.name, item.line)

    def read_shared(self, files: Sequence[TextFile]) -> dict[str, str] | None:
        """The text of each document in `files`, by its id; None if there are only judgements."""
        return read_documents(files)

    def with_shared(self, shared: Any) -> Self:
        """A copy of this task that checks rankings against the documents `shared`."""
        task = copy.copy(self)
        task._documents = shared
        return task

    def share_with(self, adapter: Adapter[Any, Any]) -> None:
        """Have `adapter` index the documents. Raises `InputError` if it cannot, or if there are none."""
        if not isinstance(adapter, Indexer):
            raise InputError("A ranker is a class with the methods index(documents) and predict(queries).")
        if self._documents is None:
            raise InputError(
                "It needs documents to search. Give `run` a folder with them, give them to `apply` with --train, "
                "or name a --dataset."
            )
        adapter.index(dict(self._documents))

    def present(self, input: Query) -> str:
        """The text of the query `input`: an adapter does not see its id."""
        return input.text

    def size(self, case: Judged) -> int:
        """Each `case` is one query."""
        return 1

    def check(self, input: Query, output: object) -> list[str]:
        """The first `DEPTH` ids of `output`. Raises `BadOutput` for an unknown or a repeated document."""
        ranking = as_list(output, "document ids")[:DEPTH]
        for each in ranking:
            if not isinstance(each, str) or (self._documents is not None and each not in self._documents):
                raise BadOutput(f"{brief(each)} is not the id of a document")
        if len(set(ranking)) < len(ranking):
            raise BadOutput("a document is in the ranking twice")
        return list(map(str, ranking))

    def count(self, case: Judged, output: list[str] | None) -> RankingCounts:
        """The scores of the ranking `output` against the grades of `case`. A failure scores 0."""
        relevant, ranking = self.ideal(case), output or []
        ranks = [rank for rank, document in enumerate(ranking, start=1) if case.gold.get(document, 0) > 0]
        average_precision = math.fsum(found / rank for found, rank in enumerate(ranks, start=1)) / (len(relevant) or 1)
        ndcg = _gain(ranking, case.gold) / (_gain(relevant, case.gold) or 1)
        return RankingCounts(average_precision, ndcg, sum(rank <= TOP for rank in ranks) / TOP, 1)

    def ideal(self, case: Judged) -> list[str]:
        """The relevant documents of `case`, the highest grade first."""
        return sorted((each for each, grade in case.gold.items() if grade > 0), key=lambda each: -case.gold[each])

    def mistakes(self, case: Judged, output: list[str]) -> list[Mistake]:
        """One for each relevant document of `case` that is lower in `output` than a perfect ranking has any."""
        relevant = self.ideal(case)
        first = set(output[: len(relevant)])
        return [Mistake("ranked too low" if each in output else "not found") for each in relevant if each not in first]

    def atoms(self, case: Judged, output: list[str]) -> list[Atom]:
        """The query of `case`, and then the rank in `output` of each relevant document."""
        ranks = {each: rank for rank, each in enumerate(output, start=1)}
        relevant = self.ideal(case)
        places = [
            Atom(f"{each}@{ranks.get(each, '–')}", (each, ranks.get(each, math.inf) <= len(relevant)))
            for each in relevant
        ]
        return [Atom(f"{case.input.text or case.input.id} →"), *places]

    def to_line(self, input: Query) -> str:
        """The text of the query `input`."""
        return input.text

    def from_text(self, text: str) -> Query:
        """The query that `text` is."""
        return Query("", text)

    def pieces(self, text: str, output: list[str]) -> list[Piece]:
        """The first ten documents of `output`, each as an answer to all of `text`."""
        return [Piece(document, 0, len(text)) for document in output[:TOP]]

    def read_outputs(
        self, inputs: Sequence[Query], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[str]] | None:
        """The ranking for each of `inputs`, if `file` is a TREC run. As in trec_eval, it may be of any length."""
        queries = [query.id for query in inputs]
        return read_run(file, queries) if is_run(file, queries, one_line_each) else None


def _gain(ranking: list[str], grades: dict[str, int]) -> float:
    return math.fsum(max(0, grades.get(each, 0)) / math.log2(rank + 1) for rank, each in enumerate(ranking[:TOP], 1))


TASK = Retrieval()
