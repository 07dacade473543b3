"""The base of the rankers: count terms in a sparse matrix, weight them, and score queries by one matrix product."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from harness.protocol import Text
from impls.reference.retrieval.terms import Analysed

__all__ = ["Ranker", "rankings"]

Matrix = Any
"""A SciPy sparse array, with a row for each text and a column for each term."""

_DEPTH = 1000


class Ranker(Analysed):
    """Ranks documents by the dot product of their term weights with a query's. Subclasses choose the weights."""

    def index(self, documents: Mapping[str, Text]) -> None:
        """Index `documents`, a mapping from id to text, in place of any earlier ones."""
        self._ids = np.array(list(documents), object)
        self.vocabulary: dict[str, int] = {}
        columns = self.vocabulary
        counts = self._count(
            [columns.setdefault(term, len(columns)) for term in self.terms(text)] for text in documents.values()
        )
        self._documents_with = np.bincount(counts.indices, minlength=len(columns))
        self._postings = self._weigh_documents(counts).T.tocsr()

    def weights(self, document: str) -> dict[str, float]:
        """The weight of each term in the indexed document whose id is `document`."""
        terms, row = list(self.vocabulary), self._postings[:, [list(self._ids).index(document)]].tocoo()
        return {terms[term]: weight for term, weight in zip(row.row.tolist(), row.data.tolist(), strict=True)}

    def scores(self, queries: Sequence[Text]) -> Matrix:
        """A sparse array of scores, with a row for each of `queries` and a column for each document."""
        columns = self.vocabulary
        counts = self._count([columns[term] for term in self.terms(query) if term in columns] for query in queries)
        return self._weigh_queries(counts) @ self._postings

    def predict(self, queries: Sequence[Text]) -> list[list[str]]:
        """For each query, the ids of up to 1,000 documents that score above 0, best first."""
        return rankings(self.scores(queries), self._ids)

    def facts(self) -> dict[str, float]:
        """The number of different terms in the index, as `vocabulary_size`."""
        return {"vocabulary_size": len(self.vocabulary)}

    def _count(self, texts: Iterable[list[int]]) -> Matrix:
        columns: list[int] = []
        ends = [0]
        for terms in texts:
            columns += terms
            ends.append(len(columns))
        counts = csr_array((np.ones(len(columns)), columns, ends), shape=(len(ends) - 1, len(self.vocabulary)))
        counts.sum_duplicates()
        return counts

    def _weigh_documents(self, counts: Matrix) -> Matrix:
        raise NotImplementedError

    def _weigh_queries(self, counts: Matrix) -> Matrix:
        return counts


def by_entry(matrix: Matrix, of_rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """Repeat each row's value in `of_rows` for each stored entry of that row, to line up with `matrix.data`."""
    return np.repeat(of_rows, np.diff(matrix.indptr))


def rankings(scores: Matrix, ids: NDArray[Any]) -> list[list[str]]:
    """For each row of the sparse array `scores`, the `ids` of up to 1,000 columns that score above 0, best first.

    Of two that tie, the earlier column comes first.
    """
    found = []
    for start, end in zip(scores.indptr[:-1], scores.indptr[1:], strict=True):
        documents, values = scores.indices[start:end], scores.data[start:end]
        floor = np.partition(values, -_DEPTH)[-_DEPTH] if len(values) > _DEPTH else 0
        kept = (values >= floor) & (values > 0)
        documents, values = documents[kept], values[kept]
        found.append(ids[documents[np.lexsort((documents, -values))[:_DEPTH]]].tolist())
    return found
