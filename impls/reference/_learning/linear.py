"""Fitting the weights of a linear classifier with scikit-learn. The hashed one has its own solver, in `_svm.py`."""

import math
import warnings
from collections.abc import Sequence
from typing import Literal

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import BernoulliNB
from sklearn.svm import LinearSVC

from impls.reference._arrays import Flags, Integers, Scores

LinearMethod = Literal["logistic", "logistic-newton", "naive-bayes", "svm"]
"""`logistic` uses L-BFGS. `logistic-newton` is the same model, solved more exactly by Newton's method."""


def fit_weights(
    method: LinearMethod,
    matrix: csr_matrix,
    labels: Sequence[bool] | Flags,
    cost: float = 1.0,
    repeats: Integers | Scores | None = None,
) -> tuple[Scores, float]:
    """Return a weight for each column of `matrix`, and a bias. Each row is an instance, and both labels must occur.

    A lower `cost` of mistakes gives smaller weights; Naive Bayes has no such setting. `repeats` says how many
    instances each row stands for, by default one.
    """
    if method == "naive-bayes":
        return _log_odds(BernoulliNB().fit(matrix, labels, sample_weight=repeats))
    if method == "svm":
        model = LinearSVC(C=cost, dual=True, tol=0.01, max_iter=100, random_state=0)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # later passes change no decision
            model.fit(matrix, labels, sample_weight=repeats)
    else:
        settings = {"max_iter": 1000} if method == "logistic" else {"solver": "newton-cg", "tol": 1e-6}
        row_costs = np.full(len(labels), cost) * (1 if repeats is None else repeats)
        model = LogisticRegression(**settings).fit(matrix, labels, sample_weight=row_costs)
    return model.coef_[0], float(model.intercept_[0])


def _log_odds(model: BernoulliNB) -> tuple[Scores, float]:
    """Naive Bayes as a linear model: the bias is the log odds with no feature present, and a weight what one adds."""
    present = np.diff(model.feature_log_prob_, axis=0)[0]
    absent = np.diff(np.log1p(-np.exp(model.feature_log_prob_)), axis=0)[0]
    return present - absent, math.fsum([*np.diff(model.class_log_prior_), *absent])
