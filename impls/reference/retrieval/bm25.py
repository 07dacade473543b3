"""Okapi BM25 ranking. A document's score is the sum, over the query's terms, of

    idf · tf · (k1 + 1) / (tf + k1 · (1 - b + b · length / mean length))

where tf is the term's count in the document. If n of the N documents have the term, idf is log(1 + (N - n + 0.5) / (n +
0.5)), which is never negative. A term that the query repeats counts each time.
"""

from dataclasses import dataclass

import numpy as np

from impls.reference.retrieval.ranking import Matrix, Ranker, by_entry

__all__ = ["BM25"]


@dataclass(kw_only=True)
class BM25(Ranker):
    """Ranks documents by BM25. `stem`, `stop` and `lang` are those of `Analysed`.

    Args:
        k1: How much a term's repeats in a document add. At 0 they add nothing.
        b: How much a long document is penalised, from 0 (not at all) to 1 (in proportion to its length).
    """

    k1: float = 1.2
    b: float = 0.75

    def __post_init__(self) -> None:
        if not (0 <= self.k1 < np.inf and 0 <= self.b <= 1):
            raise ValueError("k1 must be 0 or more, and b from 0 to 1")

    def _weigh_documents(self, counts: Matrix) -> Matrix:
        having, lengths = self._documents_with, counts.sum(axis=1)
        idf = np.log(1 + (len(lengths) - having + 0.5) / (having + 0.5))
        halfway = by_entry(counts, self.k1 * (1 - self.b + self.b * lengths / (lengths.mean() or 1)))
        counts.data = idf[counts.indices] * counts.data * (self.k1 + 1) / (counts.data + halfway)
        return counts
