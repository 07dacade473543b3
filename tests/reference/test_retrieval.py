import math

import numpy as np
import pytest
from sklearn.feature_extraction.text import TfidfVectorizer

from impls.nltk.retrieval import TfIdf as NltkTfIdf
from impls.reference.retrieval.bm25 import BM25
from impls.reference.retrieval.tfidf import TfIdf

DOCUMENTS = {"a": "cat cat sat on a mat", "b": "concatenate a dog", "c": "a dog sat", "empty": ""}


def indexed(ranker):
    ranker.index(DOCUMENTS)
    return ranker


def test_tf_is_over_the_largest_count_and_idf_is_log_n_over_n():
    expected = {"cat": math.log(4), "sat": math.log(2) / 2, "a": math.log(4 / 3) / 2}
    expected |= dict.fromkeys(("on", "mat"), math.log(4) / 2)
    assert indexed(TfIdf(norm="none")).weights("a") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("tf", "options"), [("raw", {}), ("log", {"sublinear_tf": True}), ("binary", {"binary": True})]
)
def test_the_smooth_variants_are_scikit_learns(tf, options):
    vectoriser = TfidfVectorizer(analyzer=str.split, **options).fit(DOCUMENTS.values())
    theirs = vectoriser.transform(["cat sat sat"]) @ vectoriser.transform(DOCUMENTS.values()).T
    assert np.allclose(indexed(TfIdf(tf=tf, idf="smooth")).scores(["cat sat sat"]).toarray(), theirs.toarray())


def test_bm25_as_worked_out_on_paper():
    idf, halfway = math.log(1 + 3.5 / 1.5), 1.2 * (0.25 + 0.75 * 6 / 3)
    assert indexed(BM25()).scores(["cat"]).toarray()[0] == pytest.approx([idf * 2 * 2.2 / (2 + halfway), 0, 0, 0])


@pytest.mark.parametrize("kind", [TfIdf, BM25, NltkTfIdf])
def test_only_whole_terms_match(kind):
    assert indexed(kind()).predict(["Cat", "dog sat", "", "zebra"]) == [["a"], ["c", "b", "a"], [], []]
