"""Capabilities for a task whose adapters get inputs or labels in another form than the one that is stored."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import Any, Protocol, runtime_checkable

from harness.protocol import Example
from harness.tasks.task import AnyTask


@runtime_checkable
class PresentsInputs(Protocol):
    """An adapter's input is not the stored one: a query without its id, for one."""

    @abstractmethod
    def present(self, input: Any, /) -> object:
        """A stored input, as an adapter gets it."""


@runtime_checkable
class PresentsTargets(Protocol):
    """A learner's target is not the stored gold labels: a `Tree` in place of its brackets, for one."""

    @abstractmethod
    def target(self, gold: Any, /) -> object:
        """Stored gold labels, as a learner gets them."""


@runtime_checkable
class PlacesTargets(Protocol):
    """Like `PresentsTargets`, for gold labels that are offsets and so need their input to be read."""

    @abstractmethod
    def target_in(self, input: Any, gold: Any, /) -> object:
        """The stored gold labels of `input`, as a learner gets them."""


def presented(task: AnyTask, inputs: Iterable[Any]) -> list[Any]:
    """Stored `inputs`, as `predict` gets them; without `PresentsInputs`, as they are."""
    return list(map(task.present, inputs) if isinstance(task, PresentsInputs) else inputs)


def training_examples(task: AnyTask, pairs: Sequence[tuple[Any, Any]]) -> list[Example[Any, Any]]:
    """Stored `pairs` of an input and its gold labels, as `fit` gets them."""
    targets: Iterable[object] = (gold for _, gold in pairs)
    if isinstance(task, PlacesTargets):
        targets = starmap(task.target_in, pairs)
    elif isinstance(task, PresentsTargets):
        targets = map(task.target, targets)
    return list(map(Example, presented(task, (input for input, _ in pairs)), targets))
