"""tf-idf ranking, in the vector space model.

A term's weight in a text is tf · idf. tf grows with its count in that text, and idf falls with the number of documents
that have it. Queries and documents are weighted alike, and a document's score is the dot product of the two.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from impls.reference.retrieval.ranking import Matrix, Ranker, by_entry

__all__ = ["TfIdf"]


@dataclass(kw_only=True)
class TfIdf(Ranker):
    """Ranks documents by tf-idf. `stem`, `stop` and `lang` are those of `Analysed`.

    Args:
        tf: How a term's count c is scaled. "max" divides it by the text's largest count, and "relative" by the text's
            length. "raw" is c, "log" is 1 + log c, "augmented" is 0.5 + 0.5 · "max", and "binary" is 1.
        idf: For a term in n of N documents, "log" is log(N / n), "smooth" is 1 + log((1 + N) / (1 + n)),
            "probabilistic" is log((N - n) / n) but at least 0, and "none" is 1.
        norm: "cosine" scales each text's weights to length 1, and "none" leaves them.

    >>> ranker = TfIdf(norm="none")
    >>> ranker.index({"a": "cat cat sat", "b": "dog sat"})
    >>> {term: round(weight, 3) for term, weight in ranker.weights("a").items()}
    {'cat': 0.693, 'sat': 0.0}
    """

    tf: Literal["max", "raw", "relative", "log", "augmented", "binary"] = "max"
    idf: Literal["log", "smooth", "probabilistic", "none"] = "log"
    norm: Literal["cosine", "none"] = "cosine"

    def _weigh_documents(self, counts: Matrix) -> Matrix:
        total, having = counts.shape[0], self._documents_with
        self._idf = {
            "log": np.log(total / having),
            "smooth": np.log((1 + total) / (1 + having)) + 1,
            "probabilistic": np.log(np.maximum(1, (total - having) / having)),
            "none": np.ones(len(having)),
        }[self.idf]
        return self._weigh_queries(counts)

    def _weigh_queries(self, counts: Matrix) -> Matrix:
        if counts.nnz:
            counts.data = self._tf(counts) * self._idf[counts.indices]
            if self.norm == "cosine":
                lengths = np.sqrt(_of_rows(np.add, counts, counts.data**2))
                counts.data /= np.where(lengths > 0, lengths, 1)
        return counts

    def _tf(self, counts: Matrix) -> Matrix:
        match self.tf:
            case "max":
                return counts.data / _of_rows(np.maximum, counts, counts.data)
            case "augmented":
                return 0.5 + 0.5 * counts.data / _of_rows(np.maximum, counts, counts.data)
            case "relative":
                return counts.data / _of_rows(np.add, counts, counts.data)
            case "log":
                return 1 + np.log(counts.data)
        return counts.data if self.tf == "raw" else np.ones(counts.nnz)


def _of_rows(operation: np.ufunc, matrix: Matrix, values: Matrix) -> Matrix:
    """For each stored entry, the sum or the largest of its row's values."""
    return by_entry(matrix, operation.reduceat(np.append(values, 0), matrix.indptr[:-1]))
