"""scikit-learn's tf-idf: raw counts, idf = 1 + log((1 + N) / (1 + n)), and cosine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.feature_extraction.text import TfidfVectorizer

from harness.protocol import Text
from impls.reference.retrieval.ranking import rankings
from impls.reference.retrieval.terms import Analysed


@dataclass(kw_only=True)
class TfIdf(Analysed):
    """Ranks documents with scikit-learn's `TfidfVectorizer`.

    With `sublinear_tf`, a count c becomes 1 + log c. `stem`, `stop` and `lang` are those of `Analysed`.
    """

    sublinear_tf: bool = False

    def index(self, documents: Mapping[str, Text]) -> None:
        """Index `documents`, a mapping from id to text."""
        self._ids = np.array(list(documents), object)
        self._vectoriser = TfidfVectorizer(analyzer=self.terms, sublinear_tf=self.sublinear_tf)
        self._postings = self._vectoriser.fit_transform(documents.values()).T.tocsr()

    def predict(self, queries: Sequence[Text]) -> list[list[str]]:
        """For each query, the ids of up to 1,000 documents that score above 0, best first."""
        return rankings(self._vectoriser.transform(queries) @ self._postings, self._ids)

    def facts(self) -> dict[str, float]:
        """The number of different terms in the index, as `vocabulary_size`."""
        return {"vocabulary_size": len(self._vectoriser.vocabulary_)}
