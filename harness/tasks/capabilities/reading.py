"""Capabilities for reading a user's files, and for data that all of a benchmark's examples share."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Protocol, Self, runtime_checkable

from harness.formats.files import TextFile
from harness.protocol import Adapter
from harness.tasks.task import AnyCase, AnyTask


@runtime_checkable
class RecognisesFiles(Protocol):
    """Not every file in the task's formats has labels for it."""

    @abstractmethod
    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether `file`, which is in `format`, is meant for this task. It is asked when the user names no task."""


class ReadsAnyText:
    """The task needs no labels, and takes text as it is. It runs on any file or dataset, but only if named."""


def recognises(task: AnyTask, format: str, file: TextFile) -> bool:
    """Whether the task can be scored on `file`. Without `RecognisesFiles`, any file in one of its formats will do."""
    if isinstance(task, ReadsAnyText):
        return False
    return format in task.formats and (not isinstance(task, RecognisesFiles) or task.recognises(format, file))


@runtime_checkable
class SharesData(Protocol):
    """All of a benchmark's examples rest on the same data, such as a collection of documents or a vocabulary.

    That data must be of JSON's types. A task that inherits this also says where it comes from, by one of the two below.
    """

    @abstractmethod
    def with_shared(self, shared: Any) -> Self:
        """A copy of this task that presents inputs and checks outputs against the data `shared`, which may be None."""

    @abstractmethod
    def share_with(self, adapter: Adapter[Any, Any]) -> None:
        """Give the shared data to `adapter`. This comes before any `fit`."""


@runtime_checkable
class SharesFromFiles(SharesData, Protocol):
    """The shared data is in the test files."""

    @abstractmethod
    def read_shared(self, files: Sequence[TextFile]) -> Any:
        """The shared data in `files`, the same that `read` gets."""


@runtime_checkable
class SharesFromTraining(SharesData, Protocol):
    """The shared data is made from the train split."""

    @abstractmethod
    def learn_shared(self, train: Sequence[AnyCase]) -> Any:
        """The shared data that the examples `train` give."""


def read_shared(task: AnyTask, files: Sequence[TextFile]) -> Any:
    """The data that the examples in `files` share; None without `SharesFromFiles`."""
    return task.read_shared(files) if isinstance(task, SharesFromFiles) else None


def learn_shared(task: AnyTask, train: Sequence[AnyCase]) -> Any:
    """The data that the examples `train` give every row; None without `SharesFromTraining`."""
    return task.learn_shared(train) if isinstance(task, SharesFromTraining) else None


def with_shared(task: AnyTask, shared: Any) -> AnyTask:
    """The task, holding the data `shared`; without `SharesData`, the task as it is."""
    return task.with_shared(shared) if isinstance(task, SharesData) else task
