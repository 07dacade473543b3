"""Capabilities for scoring that goes beyond adding up each example's counts."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

from harness.metrics.metric import Metric
from harness.protocol import Adapter
from harness.tasks.task import AnyCase, AnyTask, Counts


@runtime_checkable
class CountsTogether(Protocol):
    """An example's counts depend on the outputs for other examples."""

    @abstractmethod
    def count_all(self, cases: Sequence[AnyCase], outputs: Sequence[Any]) -> list[Counts]:
        """The counts of each of `cases`, given an output or None for each. It is called in place of `count`."""


@runtime_checkable
class ChoosesMetrics(Protocol):
    """Some of the task's metrics need a kind of gold data that not every dataset has."""

    @abstractmethod
    def metrics_for(self, cases: Sequence[AnyCase]) -> Sequence[Metric]:
        """Those of `metrics` that these examples allow, headline first."""


@runtime_checkable
class AuditsModels(Protocol):
    """A model can get a good score by breaking a rule that no single output shows."""

    @abstractmethod
    def audit(self, adapter: Adapter[Any, Any], inputs: Sequence[Any]) -> dict[str, float]:
        """Untimed figures about `adapter`, probed with the test `inputs`. Raises `BadOutput` if it breaks the rule."""


@runtime_checkable
class HasCaveats(Protocol):
    """Two rows' scores may not compare like with like."""

    @abstractmethod
    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        """Sentences for the report, given the `figures` by implementation and then by metric."""


@runtime_checkable
class ExaminesOutputs(Protocol):
    """Scoring an output needs more from its adapter, which is asked for in the job but off the clock."""

    @abstractmethod
    def examiner(self, adapter: Adapter[Any, Any]) -> Callable[[Any, Any], Any]:
        """A function from an input and the checked output of `adapter` to the output that is stored."""


@runtime_checkable
class BarsRows(Protocol):
    """A row may have a score and yet no claim to the first place."""

    @abstractmethod
    def bar(self, figures: Mapping[str, float]) -> str:
        """Why a row with these `figures` cannot win, to follow its name in a sentence; empty if it can."""


@runtime_checkable
class CostsLanguages(Protocol):
    """On parallel text, a row's cost in each language is compared with its cost in English."""

    @abstractmethod
    def cost(self, counts: Any) -> float:
        """What the example with these `counts` costs."""


def count_all(task: AnyTask, cases: Sequence[AnyCase], outputs: Sequence[Any]) -> list[Counts]:
    """The counts of each of `cases`, given an output or None for each. Without `CountsTogether`, each counts alone."""
    if isinstance(task, CountsTogether):
        return task.count_all(cases, outputs)
    return [task.count(case, output) for case, output in zip(cases, outputs, strict=True)]


def metrics_for(task: AnyTask, cases: Sequence[AnyCase]) -> Sequence[Metric]:
    """The metrics to report on `cases`; without `ChoosesMetrics`, all of the task's."""
    return task.metrics_for(cases) if isinstance(task, ChoosesMetrics) else task.metrics


def on_sums(task: AnyTask, metric: Metric, sums: Iterable[Any]) -> Any:
    """The value of `metric`, given `sums` with an entry for each of the task's counts."""
    return metric.formula(task.counts(*sums))
