import numpy as np
import pytest
from scipy import stats

from harness.metrics.significance import difference, holm, paired_test


def ratio(sums):
    return sums[0] / sums[1]


def two_systems(documents, seed, gap=0.03):
    random = np.random.default_rng(seed)
    words, ease = random.integers(20, 100, documents), random.uniform(0.6, 0.9, documents)
    return [np.column_stack([random.binomial(words, ease + extra), words]).astype(float) for extra in (0, gap)]


def test_identical_outputs_give_p_1_and_no_difference():
    a, _ = two_systems(50, 0)
    assert paired_test(a, a.copy(), ratio, 0) == 1
    assert difference(a, a.copy(), ratio, 0) == (0, 0, 0)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("documents", "within"), [(10, 1e-12), (60, 0.02)])
def test_the_paired_test_agrees_with_scipys(documents, within, seed):
    """With ten documents both are exact. The statistic is not a mean, so SciPy swaps the rows' numbers."""
    a, b = two_systems(documents, seed, gap=0.015)
    b[:, 1] += np.arange(documents) % 3
    both = np.vstack([a, b])

    def statistic(left, right, axis):
        first, second = (np.moveaxis(both[rows.astype(int)].sum(axis=-2), -1, 0) for rows in (left, right))
        return ratio(second) - ratio(first)

    rows = np.arange(documents), np.arange(documents) + documents
    expected = stats.permutation_test(
        rows, statistic, permutation_type="samples", n_resamples=50_000, random_state=seed
    ).pvalue
    assert paired_test(a, b, ratio, seed) == pytest.approx(expected, abs=within)


def test_right_or_wrong_words_give_mcnemars_test():
    a = np.array([[1, 1]] * 30 + [[0, 1]] * 15 + [[1, 1]] * 5000, float)
    b = np.array([[0, 1]] * 30 + [[1, 1]] * 15 + [[1, 1]] * 5000, float)
    assert paired_test(a, b, ratio, 0) == pytest.approx(stats.binomtest(15, 45).pvalue, abs=0.005)


@pytest.mark.long
def test_the_interval_of_a_difference_covers_the_truth_95_times_in_100():
    intervals = (difference(*two_systems(30, seed), ratio, seed) for seed in range(1000))
    assert 930 <= sum(low <= 0.03 <= high for _, low, high in intervals) <= 970


def test_holms_correction():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


@pytest.mark.parametrize(
    ("each", "more", "is_real"),
    [(5.3, 1e-6, False), (5.3, 1e-3, True), (1_000_000, 1, True)],
    ids=["rounding", "a small difference", "whole counts"],
)
def test_a_consistent_difference_is_significant_unless_it_is_rounding(each, more, is_real):
    """All ten units move one way, so 2 of the 1,024 swaps give as large a difference."""
    a = np.full((10, 1), float(each))
    assert paired_test(a, a + more, lambda sums: sums[0], seed=0) == (2 / 1024 if is_real else 1)
