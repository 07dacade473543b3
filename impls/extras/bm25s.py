"""bm25s: BM25 with every term's score in every document worked out when it is indexed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import bm25s
import numpy as np

from harness.protocol import Text
from impls.reference.retrieval.terms import Analysed

_DEPTH = 1000


@dataclass(kw_only=True)
class BM25(Analysed):
    """Ranks documents with bm25s, by Lucene's form of BM25. `stem`, `stop` and `lang` are those of `Analysed`.

    Args:
        k1: How much a term's repeats in a document add. The default is the library's.
        b: How much a long document is penalised, from 0 to 1.
        backend: What searches the index. "numba" is compiled anew in each process, which takes some seconds.
    """

    k1: float = 1.5
    b: float = 0.75
    backend: Literal["numpy", "numba"] = "numpy"

    def __post_init__(self) -> None:
        if not (0 <= self.k1 < np.inf and 0 <= self.b <= 1):
            raise ValueError("k1 must be 0 or more, and b from 0 to 1")

    def index(self, documents: Mapping[str, Text]) -> None:
        """Index `documents`, a mapping from id to text."""
        self._ids = np.array(list(documents), object)
        self._index = bm25s.BM25(k1=self.k1, b=self.b, backend=self.backend)
        self._index.index(list(map(self.terms, documents.values())), show_progress=False)

    def predict(self, queries: Sequence[Text]) -> list[list[str]]:
        """For each query, the ids of up to 1,000 documents that score above 0, best first."""
        terms = [self.terms(query) or ["\0"] for query in queries]  # it raises on no terms, but not on an unknown one
        found, scores = self._index.retrieve(terms, k=min(_DEPTH, len(self._ids)), show_progress=False)
        return [self._ids[documents[each > 0]].tolist() for documents, each in zip(found, scores, strict=True)]

    def facts(self) -> dict[str, float]:
        """The number of different terms in the index, as `vocabulary_size`."""
        return {"vocabulary_size": len(self._index.vocab_dict.keys() - {""})}
