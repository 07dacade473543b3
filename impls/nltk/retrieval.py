"""NLTK's `TextCollection`: tf is the count over the text's length, and idf is log(N / n).

It gives weights but has no search, so they go into an inverted index here, and texts are compared by cosine.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from nltk.text import TextCollection

from harness.protocol import Text
from impls.reference.retrieval.terms import Analysed


class TfIdf(Analysed):
    """Ranks documents by the cosine of NLTK's tf-idf weights. `stem`, `stop` and `lang` are those of `Analysed`."""

    def index(self, documents: Mapping[str, Text]) -> None:
        """Index `documents`, a mapping from id to text."""
        texts = {name: self.terms(text) for name, text in documents.items()}  # lists: in a string it finds substrings
        self._collection = TextCollection(list(texts.values()))
        self._postings: defaultdict[str, list[tuple[str, float]]] = defaultdict(list)
        for name, terms in texts.items():
            for term, weight in self._vector(terms).items():
                self._postings[term].append((name, weight))

    def _vector(self, terms: list[str]) -> dict[str, float]:
        weights = {term: self._collection.tf_idf(term, terms) for term in dict.fromkeys(terms)}
        length = math.hypot(*weights.values())
        return {term: weight / length for term, weight in weights.items() if weight}

    def search(self, query: Text) -> list[str]:
        """The ids of up to 1,000 documents that share a weighted term with `query`, best first."""
        scores: defaultdict[str, float] = defaultdict(float)
        for term, weight in self._vector([term for term in self.terms(query) if term in self._postings]).items():
            for name, in_document in self._postings[term]:
                scores[name] += weight * in_document
        return [name for name, _ in Counter(scores).most_common(1000)]

    def predict(self, queries: Sequence[Text]) -> list[list[str]]:
        """The ranked document ids for each query."""
        return list(map(self.search, queries))

    def facts(self) -> dict[str, float]:
        """The number of different terms in the collection, as `vocabulary_size`."""
        return {"vocabulary_size": len(self._collection.vocab())}
