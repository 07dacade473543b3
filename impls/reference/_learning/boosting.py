"""Gradient-boosted trees. scikit-learn grows them, and they are kept as plain arrays, which can be saved as JSON."""

from typing import Any, NamedTuple, Self

import numpy as np

from impls.reference._arrays import NONE, Flags, Integers, Scores
from impls.reference._learning._boosting_kernels import sum_leaves


def as_probabilities(log_odds: Scores) -> Scores:
    """The logistic function of `log_odds`, written so that it cannot overflow."""
    probabilities: Scores = (1 + np.tanh(log_odds / 2)) / 2
    return probabilities


class Trees(NamedTuple):
    """A classifier whose log odds are `bias` plus one leaf of each tree. All the nodes are numbered together."""

    bias: float
    roots: Integers
    feature: Integers
    """The column that a node tests; `NONE` for a leaf."""
    value: Scores
    """A node's threshold, or what a leaf adds."""
    children: Integers
    """Where to go if the feature is at most the threshold, and where otherwise."""

    def probabilities(self, rows: Scores) -> Scores:
        """For each of `rows`, the probability that its label is true."""
        return as_probabilities(self.bias + sum_leaves(rows, self.roots, self.feature, self.value, self.children))

    def state(self) -> list[Any]:
        """The trees as values that JSON can hold."""
        return [np.asarray(each).tolist() for each in self]

    @classmethod
    def restore(cls, state: list[Any], width: int) -> Self:
        """The trees that gave `state`, over `width` features. Raises ValueError unless every walk ends at a leaf."""
        bias, roots, feature, value, children = state
        roots, feature, children = (np.array(each, np.int64) for each in (roots, feature, children))
        trees = cls(float(bias), roots, feature, np.array(value, np.float64), children.reshape(len(feature), 2))
        inner = np.flatnonzero(feature != NONE)
        reached = np.concatenate([roots, trees.children[inner].ravel()])
        if not (
            trees.value.shape == feature.shape
            and np.all((feature >= NONE) & (feature < width))
            and np.all((reached >= 0) & (reached < len(feature)))
            and np.all(trees.children[inner] > inner[:, None])
        ):
            raise ValueError("its trees are broken")
        return trees


def grow(rows: Scores, labels: Flags, weights: Scores, **settings: float) -> Trees:
    """Trees for `labels`, where each of `rows` counts by its weight. `settings` are scikit-learn's."""
    if len(set(labels.tolist())) < 2:
        return Trees.restore([10 if labels.all() else -10, [], [], [], []], rows.shape[1])
    from sklearn.ensemble import HistGradientBoostingClassifier  # only to learn, since it is slow to import

    model = HistGradientBoostingClassifier(early_stopping=False, random_state=0, **settings)
    model.fit(rows, labels, sample_weight=weights / weights.mean())
    trees = [predictor.nodes for (predictor,) in model._predictors]
    sizes = list(map(len, trees))
    roots, nodes = np.cumsum([0, *sizes[:-1]]), np.concatenate(trees)
    return Trees(
        bias=float(model._baseline_prediction.item()),
        roots=roots,
        feature=np.where(nodes["is_leaf"], NONE, nodes["feature_idx"]).astype(np.int64),
        value=np.where(nodes["is_leaf"], nodes["value"], nodes["num_threshold"]),
        children=np.column_stack([nodes["left"], nodes["right"]]) + np.repeat(roots, sizes)[:, None],
    )
