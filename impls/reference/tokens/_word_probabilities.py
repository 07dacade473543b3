"""The probabilities of words, if each is drawn by its frequency alone."""

import math
from collections.abc import Mapping

import numpy as np

from impls.reference._arrays import Scores


def log_probabilities(word_counts: Mapping[str, float]) -> tuple[Scores, float]:
    """The log probability of each word, and that of an unknown character, which is half as probable as the rarest."""
    counts = np.array(list(word_counts.values()), float)
    scores = np.log(counts / counts.sum())
    return scores, float(scores.min(initial=0)) - math.log(2)
