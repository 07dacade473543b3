"""What the tags, classes and ids around a block say of it, by logistic regression."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from impls.reference._arrays import Flags, Scores
from impls.reference._learning.boosting import as_probabilities
from impls.reference.clean._layout import Layout

_FEWEST_PAGES = 4  # a name on fewer pages belongs to one site


class NameWeights(NamedTuple):
    """A block's log odds of being main text are `bias`, plus the `weights` of the names of each element around it."""

    weights: dict[str, float]
    bias: float

    def probabilities(self, layout: Layout) -> Scores:
        """For each block of `layout`, the probability that it is main text."""
        weight = self.weights.get
        scores = np.array([sum([weight(name, 0.0) for name in names]) for names in layout.names])
        return as_probabilities(self.bias + layout.inherited(scores * layout.narrowness()))


def learn_names(layouts: Sequence[Layout], labels: Flags, importance: Scores) -> NameWeights:
    """The weights for the `labels` of the blocks of all `layouts`, each of which counts by its `importance`."""
    pages = Counter(name for layout in layouts for name in set().union(*layout.names))
    columns = {name: column for column, name in enumerate(sorted(n for n in pages if pages[n] >= _FEWEST_PAGES))}
    if not columns or len(set(labels.tolist())) < 2:
        return NameWeights({}, 0)
    from scipy.sparse import csr_matrix, vstack  # only to learn, since they are slow to import

    from impls.reference._learning.linear import fit_weights

    def features(layout: Layout) -> csr_matrix:
        """Blocks by the elements around them, times elements by their names."""
        lengths = layout.ends - layout.starts
        blocks = np.concatenate(list(map(np.arange, layout.starts, layout.ends)))
        around = np.repeat(layout.narrowness(), lengths), (blocks, np.repeat(np.arange(len(lengths)), lengths))
        known = [[columns[name] for name in names if name in columns] for names in layout.names]
        ends = np.cumsum([0, *map(len, known)])
        named = np.ones(ends[-1]), [column for each in known for column in each], ends
        return csr_matrix(around, (len(layout.size), len(known))) @ csr_matrix(named, (len(known), len(columns)))

    weights, bias = fit_weights("logistic", vstack(list(map(features, layouts))), labels, repeats=importance)
    return NameWeights(dict(zip(columns, weights.tolist(), strict=True)), bias)
