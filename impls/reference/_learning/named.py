"""Yes-or-no classifiers over named features. scikit-learn fits them; what it learns is kept as plain data."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from itertools import repeat
from typing import Any, Literal

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.tree import DecisionTreeClassifier

from impls.reference._learning.linear import fit_weights

Features = Collection[str]
"""The names of the features that an instance has."""

Method = Literal["logistic", "naive-bayes", "tree"]


@dataclass(frozen=True)
class Linear:
    """A linear classifier: a weight for each feature's name, and a bias."""

    weights: dict[str, float]
    bias: float

    def score(self, features: Features) -> float:
        """The log odds of yes: the bias plus the weights of `features`. An unknown feature adds nothing."""
        return self.bias + sum(map(self.weights.get, features, repeat(0.0)))

    def decide(self, features: Features) -> bool:
        """Whether an instance with these features is more likely a yes than a no."""
        return self.score(features) > 0


@dataclass(frozen=True)
class DecisionTree:
    """A decision tree whose nodes each ask whether an instance has one feature. The root is first."""

    nodes: list[bool | tuple[str, int, int]]
    """Each is an answer, or (feature, the next node if it is absent, the next node if it is present)."""

    def decide(self, features: Features) -> bool:
        """The answer at the leaf that an instance with these features reaches."""
        node = self.nodes[0]
        while not isinstance(node, bool):
            feature, absent, present = node
            node = self.nodes[present if feature in features else absent]
        return node


Classifier = Linear | DecisionTree


def train(method: Method, instances: Sequence[Features], labels: Sequence[bool]) -> Classifier:
    """Fit a classifier to one label for each instance. If the labels are all alike, it always gives that answer."""
    if len(set(labels)) < 2:
        return Linear({}, 1.0 if any(labels) else -1.0)
    matrix, names = _vectorise(instances)
    matrix.sort_indices()  # fixes the order of each sum, and so the last digits of the weights
    if method == "tree":
        return _as_tree(DecisionTreeClassifier(min_samples_leaf=3, random_state=0).fit(matrix, labels).tree_, names)
    weights, bias = fit_weights(method, matrix, labels)
    return Linear(dict(zip(names, weights.tolist(), strict=True)), bias)


def train_ranker(instances: Sequence[Features], labels: Sequence[bool], cost: float) -> Linear:
    """Fit logistic regression to score candidates, each labelled right or wrong. A lower `cost` gives smaller weights.

    To keep the model small, weights are rounded to three places and zeros are dropped. If the labels are all alike,
    every candidate scores 0.
    """
    if len(set(labels)) < 2:
        return Linear({}, 0.0)
    matrix, names = _vectorise(instances)
    weights, bias = fit_weights("logistic-newton", matrix, labels, cost)
    rounded = zip(names, weights.round(3).tolist(), strict=True)
    return Linear({name: weight for name, weight in rounded if weight}, round(bias, 3))


def _vectorise(instances: Sequence[Features]) -> tuple[csr_matrix, list[str]]:
    """A matrix of counts with a row for each instance and a column for each feature, and the columns' names."""
    vectoriser = CountVectorizer(analyzer=list, dtype=np.float64)
    return vectoriser.fit_transform(instances), vectoriser.get_feature_names_out().tolist()


def _as_tree(tree: Any, names: list[str]) -> DecisionTree:
    """Copy a scikit-learn tree into plain data. `names` has the feature of each column."""
    nodes = zip(tree.feature, tree.children_left.tolist(), tree.children_right.tolist(), tree.value, strict=True)
    return DecisionTree(
        [(names[feature], no, yes) if no >= 0 else bool(votes.argmax()) for feature, no, yes, votes in nodes]
    )


def to_state(classifier: Classifier) -> dict[str, Any]:
    """A classifier as values that JSON can hold."""
    return asdict(classifier)


def from_state(state: dict[str, Any]) -> Classifier:
    """Rebuild a classifier from the result of `to_state`."""
    return DecisionTree(**state) if "nodes" in state else Linear(**state)
