"""Capabilities for showing what an implementation got wrong: in `diff`, in the gate and in the report."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

from harness.protocol import Span
from harness.tasks.mistakes.marking import Atom, Exhibit, Mistake
from harness.tasks.mistakes.pieces import Cut
from harness.tasks.task import AnyCase


@runtime_checkable
class ShowsMistakes(Protocol):
    """Without this, `diff` refuses the task, and the gate can say that outputs changed but not which."""

    @abstractmethod
    def ideal(self, case: AnyCase) -> Any:
        """The gold labels of `case` as an output, or None if there is no such thing."""

    @abstractmethod
    def mistakes(self, case: AnyCase, output: Any) -> list[Mistake]:
        """What keeps `output` from the best score. Of two outputs, the one with more of these is the worse."""

    @abstractmethod
    def atoms(self, case: AnyCase, output: Any) -> list[Atom]:
        """`output` as a row of tokens, boundaries or brackets, each of which can be marked as differing."""


@runtime_checkable
class FindsMistakesTogether(Protocol):
    """Whether an output is a mistake may depend on the outputs for other examples."""

    @abstractmethod
    def mistakes_among(self, cases: Sequence[AnyCase], outputs: Sequence[Any]) -> list[list[Mistake]] | None:
        """The mistakes in each of `outputs`; or None, for `cases` whose outputs can be judged one at a time."""


@runtime_checkable
class BreaksDown(Protocol):
    """The report and `diff` can show the score by the kind of example."""

    @abstractmethod
    def band(self, case: AnyCase) -> str | None:
        """The name of the group that `case` is in, such as a range of lengths; None if it is in none."""

    @abstractmethod
    def breakdowns(self, cases: Sequence[AnyCase], outputs: Sequence[Any]) -> dict[str, dict[str, float]]:
        """Tables by their titles, each with a figure for each kind of example."""


@runtime_checkable
class DrawsTrees(Protocol):
    """The report can draw some outputs as trees."""

    @abstractmethod
    def exhibits(self, cases: Sequence[AnyCase], outputs: Sequence[Any]) -> list[Exhibit]:
        """A few of `outputs`, each beside its gold tree."""


@runtime_checkable
class ShowsCuts(Protocol):
    """`diff` and the report show a text in coloured pieces, and the words that are cut into the most."""

    @abstractmethod
    def cuts(self, case: AnyCase, output: Any) -> list[Cut] | None:
        """The text of `case` as `output` cuts it; None if `output` does not say where."""

    @abstractmethod
    def words(self, case: AnyCase) -> list[Span] | None:
        """The words of `case`; None to take what is between spaces."""


@runtime_checkable
class HasExactOutputs(Protocol):
    """Something rests on the very outputs, as a model does on token ids. So the gate fails on any change in them."""

    @abstractmethod
    def exact(self, output: Any) -> str:
        """All of `output` that must not change, as words on one line."""
