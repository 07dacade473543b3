"""Yes-or-no classifiers over named features. scikit-learn fits them; what it learns is kept as plain data."""

import math
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from itertools import repeat
from typing import Any, Literal

import numpy as np
from sklearn.feature_extraction import DictVectorizer
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import BernoulliNB
from sklearn.tree import DecisionTreeClassifier

Features = Collection[str]
"""Those that an instance has."""

Method = Literal["logistic", "naive-bayes", "tree"]


@dataclass(frozen=True)
class Linear:
    """The weights of an instance's features add up to its log odds."""

    weights: dict[str, float]
    bias: float

    def score(self, features: Features) -> float:
        return self.bias + sum(map(self.weights.get, features, repeat(0.0)))

    def decide(self, features: Features) -> bool:
        return self.score(features) > 0


@dataclass(frozen=True)
class DecisionTree:
    nodes: list[bool | tuple[str, int, int]]
    """An answer, or a feature with the nodes to go to without it and with it."""

    def decide(self, features: Features) -> bool:
        node = self.nodes[0]
        while not isinstance(node, bool):
            feature, absent, present = node
            node = self.nodes[present if feature in features else absent]
        return node


Classifier = Linear | DecisionTree


def train(method: Method, instances: Sequence[Features], labels: Sequence[bool]) -> Classifier:
    if len(set(labels)) < 2:
        return Linear({}, 1.0 if any(labels) else -1.0)
    vectoriser = DictVectorizer()
    matrix = vectoriser.fit_transform(dict.fromkeys(features, 1) for features in instances)
    names: list[str] = vectoriser.feature_names_
    if method == "tree":
        return _as_tree(DecisionTreeClassifier(min_samples_leaf=3, random_state=0).fit(matrix, labels).tree_, names)
    if method == "naive-bayes":
        weights, bias = _log_odds(BernoulliNB().fit(matrix, labels))
    else:
        model = LogisticRegression(max_iter=1000).fit(matrix, labels)
        weights, bias = model.coef_[0], model.intercept_[0]
    return Linear(dict(zip(names, weights.tolist(), strict=True)), float(bias))


def train_linear(instances: Sequence[Features], labels: Sequence[bool], cost: float) -> Linear:
    """Logistic regression for many instances and features. A lower `cost` of mistakes gives smaller weights."""
    if len(set(labels)) < 2:
        return Linear({}, 0.0)
    vectoriser = CountVectorizer(analyzer=list, dtype=np.float64)
    model = LogisticRegression(solver="newton-cg", tol=1e-6)
    model.fit(vectoriser.fit_transform(instances), labels, sample_weight=np.full(len(labels), cost))
    weights = zip(vectoriser.get_feature_names_out().tolist(), model.coef_[0].round(3).tolist(), strict=True)
    return Linear({name: weight for name, weight in weights if weight}, round(float(model.intercept_[0]), 3))


def _log_odds(model: BernoulliNB) -> tuple[Any, float]:
    """Naive Bayes is linear too: the bias has every feature absent, and a weight is what its presence changes."""
    present = np.diff(model.feature_log_prob_, axis=0)[0]
    absent = np.diff(np.log1p(-np.exp(model.feature_log_prob_)), axis=0)[0]
    return present - absent, math.fsum([*np.diff(model.class_log_prior_), *absent])


def _as_tree(tree: Any, names: list[str]) -> DecisionTree:
    nodes = zip(tree.feature, tree.children_left.tolist(), tree.children_right.tolist(), tree.value, strict=True)
    return DecisionTree(
        [(names[feature], no, yes) if no >= 0 else bool(votes.argmax()) for feature, no, yes, votes in nodes]
    )


def to_state(classifier: Classifier) -> dict[str, Any]:
    return asdict(classifier)


def from_state(state: dict[str, Any]) -> Classifier:
    return DecisionTree(**state) if "nodes" in state else Linear(**state)
