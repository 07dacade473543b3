import numpy as np
import pytest
from scipy import stats

from harness.metrics.intervals import Bootstrap, by_unit


def ratio(sums):
    return sums[0] / sums[1]


def test_the_interval_agrees_with_scipys_bootstrap():
    random = np.random.default_rng(1)
    gold = random.integers(5, 30, 400)
    right = random.binomial(gold, 0.8)
    theirs = stats.bootstrap(
        (right, gold), lambda a, b: a.sum() / b.sum(), paired=True, method="percentile", random_state=random
    ).confidence_interval
    value, low, high = Bootstrap(np.column_stack([right, gold]).astype(float), seed=0).estimate(ratio)
    assert value == right.sum() / gold.sum()
    assert (low, high) == pytest.approx(tuple(theirs), abs=0.1 * (theirs.high - theirs.low))


def test_the_seed_decides_the_interval():
    units = np.random.default_rng(1).random((50, 2))
    assert Bootstrap(units, 3).estimate(ratio) == Bootstrap(units, 3).estimate(ratio)
    assert Bootstrap(units, 3).estimate(ratio) != Bootstrap(units, 4).estimate(ratio)


def test_documents_are_resampled_whole():
    """Ten documents are all right and ten all wrong, so there are 20 observations and not 2,000."""
    documents = np.repeat(np.arange(20), 100)
    counts = np.column_stack([documents % 2, np.ones(2000)])
    _, low, high = Bootstrap(by_unit(counts, documents.tolist()), 0).estimate(ratio)
    assert high - low == pytest.approx(2 * 2.093 * 0.5 / 19**0.5, abs=0.06)
    assert len(by_unit(counts, [0] * 2000)) == 2000


def test_what_is_undefined_is_empty():
    assert Bootstrap(np.zeros((5, 2)), 0).estimate(ratio) == (None, None, None)
    assert Bootstrap(np.array([[1.0, 2.0]]), 0).estimate(ratio) == (0.5, None, None)


@pytest.mark.long
@pytest.mark.parametrize("documents", [20, 100])
def test_intervals_cover_the_truth_95_times_in_100(documents):
    """Documents differ in length and in difficulty, and the true accuracy is 0.8."""
    random, covered = np.random.default_rng(0), 0
    for trial in range(1000):
        words = random.integers(20, 100, documents)
        right = random.binomial(words, random.beta(16, 4, documents))
        _, low, high = Bootstrap(np.column_stack([right, words]).astype(float), trial).estimate(ratio)
        covered += low <= 0.8 <= high
    assert 930 <= covered <= 970
