"""A metric is a formula over summed counts, so one resampler and one paired test serve every task."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from harness.protocol import Span

Better = Literal["higher", "lower", "neither"]


@dataclass(frozen=True)
class Metric:
    """A figure that a task reports, and how to work it out.

    `formula` gets the task's counts, each summed over the examples.

    It must use arithmetic alone, since it also runs on arrays of resampled sums. Zero over zero is an empty
    value. `covers` names the count of the examples that the metric is about, if that is not all of them.
    """

    name: str
    meaning: str
    formula: Callable[[Any], Any]
    better: Better = "higher"
    decimals: int = 2
    covers: str | None = None


def percentage(name: str, meaning: str, part: str, whole: str, better: Better = "higher") -> Metric:
    """The metric `name` that is the count called `part` as a percentage of the count called `whole`.

    `meaning` describes it to the user, and `better` says which way is good.
    """
    return Metric(name, meaning, lambda sums: 100 * getattr(sums, part) / getattr(sums, whole), better)


def f_measures(things: str, prefix: str = "") -> tuple[Metric, Metric, Metric]:
    """F1, precision and recall over `things`, from the counts `matched`, `gold` and `predicted`.

    `prefix` comes before the names of those counts, and of the metrics.
    """
    matched, gold, predicted = (prefix + count for count in ("matched", "gold", "predicted"))
    return (
        Metric(
            f"{prefix}f1",
            f"F1 over {things}",
            lambda sums: 200 * getattr(sums, matched) / (getattr(sums, gold) + getattr(sums, predicted)),
        ),
        percentage(f"{prefix}precision", f"precision over {things}", matched, predicted),
        percentage(f"{prefix}recall", f"recall over {things}", matched, gold),
    )


def count_matches(gold: Sequence[Span], predicted: Sequence[Span]) -> int:
    """How many spans are in both `gold` and `predicted`."""
    return len(gold) if gold == predicted else len(set(gold).intersection(predicted))
