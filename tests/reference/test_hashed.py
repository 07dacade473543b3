"""The hashed linear classifier, against scikit-learn and against its hash in whole numbers."""

import numpy as np
import pytest
from scipy.sparse import csr_matrix
from sklearn.svm import LinearSVC

from impls.reference._learning._svm import fit_svm
from impls.reference._learning.hashed import HashedLinear, places
from impls.reference._learning.linear import fit_weights


def instances(count=3000):
    """Keys of six templates, many of them repeated, and labels that follow two of the templates but for some noise."""
    random = np.random.default_rng(0)
    keys = random.zipf(2, (6, count)).astype(np.uint64)
    return keys, (keys[0] > keys[1]) ^ (random.random(count) < 0.02)


def test_places_are_those_of_the_hash_that_saved_models_use():
    def place(key, template):
        mixed = (key + (template << 40)) * 0x9E3779B97F4A7C15 % 2**64
        return (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15 % 2**64 >> 42

    keys = [[0, 1, 2**64 - 1], [0, 2**63, 2**64 - 1]]
    expected = [[place(key, template) for key in row] for template, row in enumerate(keys)]
    assert places(np.array(keys, np.uint64)).tolist() == expected


def as_matrix(features):
    """The places that occur, and a sparse matrix with a column for each."""
    used, columns = np.unique(features.T.ravel(), return_inverse=True)
    rows = np.repeat(np.arange(features.shape[1]), len(features))
    return used, csr_matrix((np.ones(features.size), (rows, columns)))


def test_the_weights_are_near_the_exact_solution():
    keys, labels = instances()
    used, matrix = as_matrix(places(keys))
    expected = LinearSVC(C=0.01, dual=False, tol=1e-9).fit(matrix, labels)
    model = HashedLinear.train(places(keys), labels, 0.01)
    assert model.weights[used] / 1000 == pytest.approx(expected.coef_[0], abs=0.01)
    assert model.score(places(keys)) == pytest.approx(expected.decision_function(matrix), abs=0.02)
    assert not np.delete(model.weights, used).any()


@pytest.mark.parametrize("cost", [0.05, 10])  # the second does not settle within the limit on passes
def test_descent_takes_the_steps_that_scikit_learn_takes(cost):
    keys, labels = instances()
    used, matrix = as_matrix(places(keys))
    repeats = 1 + np.arange(len(labels)) % 3
    expected, expected_bias = fit_weights("svm", matrix, labels, cost, repeats)
    features, weights, bias = fit_svm(places(keys).T.copy(), labels, cost * repeats, np.arange(len(labels)), 1 << 22)
    assert sorted(features) == used.tolist()
    assert [*weights[np.argsort(features)], bias] == pytest.approx([*expected, expected_bias], abs=1e-9)


def test_training_in_parts_is_training_on_the_whole():
    keys, labels = instances()
    features = places(keys)
    parts = [(features[:, start:end], labels[start:end]) for start, end in [(0, 7), (7, 7), (7, 1000), (1000, 3000)]]
    assert HashedLinear.train_in_parts(parts, 0.1).to_state() == HashedLinear.train(features, labels, 0.1).to_state()


def test_deciding_from_groups_of_keys_follows_the_scores():
    keys, labels = instances()
    model = HashedLinear.train(places(keys), labels, 0.1)
    assert (
        model.decide([keys[:1], keys[1:4], keys[4:]], len(labels)).tolist() == (model.score(places(keys)) > 0).tolist()
    )
    with pytest.raises(ValueError, match="Expected keys for 5 instances"):
        model.decide([keys], 5)


@pytest.mark.parametrize(("labels", "score"), [([], -1), ([False, False], -1), ([True, True], 1)])
def test_labels_that_are_all_alike_give_that_answer(labels, score):
    keys, _ = instances(2)
    model = HashedLinear.train(places(keys[:, : len(labels)]), np.array(labels, bool), 1)
    assert model.score(places(keys)).tolist() == [score, score]
