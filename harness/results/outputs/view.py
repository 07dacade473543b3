"""What a task must say for its outputs to be compared with one another. No answer may depend on which comes first."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, ClassVar, NamedTuple

from harness.tasks.mistakes.marking import Atom, Mistake, mark, spell

Difference = Mistake
"""A kind and a place. Between two outputs, it blames neither."""


class Overlap(NamedTuple):
    """How many parts two outputs have in common, and how many they have between them."""

    shared: int
    total: int


class View(ABC):
    """One task's outputs, as parts that two implementations may or may not have in common."""

    inputs: ClassVar[str] = "lines"
    """What its inputs are called."""
    parts: ClassVar[str]
    """What agreement is the percentage of, to follow "the percentage of"."""
    counted: ClassVar[tuple[str, str]]
    """The name and the meaning of what `count` counts."""

    @abstractmethod
    def atoms(self, input: Any, output: Any) -> list[Atom]:
        """`output` for `input` as a row of parts, each with a key if it is to be compared."""

    @abstractmethod
    def differences(self, input: Any, a: Any, b: Any) -> list[Difference]:
        """Each place at which the outputs `a` and `b` for `input` differ."""

    def keys(self, input: Any, output: Any) -> Counter[Hashable]:
        """The parts of `output` for `input` that agreement is over."""
        return Counter(atom.key for atom in self.atoms(input, output) if atom.key is not None)

    def count(self, input: Any, output: Any) -> int:
        """What `output` for `input` adds to the figure `counted`. By default, its number of parts."""
        return self.keys(input, output).total()

    def overlap(self, input: Any, a: Any, b: Any) -> Overlap:
        """The parts of the outputs `a` and `b` for `input`."""
        return overlap_of(self.keys(input, a), self.keys(input, b))

    def show(self, input: Any, output: Any, others: Sequence[Any], focus: Difference) -> str:
        """`output` for `input` near `focus`, with marks around what any of the outputs `others` lacks."""
        return mark(self.atoms(input, output), [self.atoms(input, other) for other in others], focus)

    def spelled(self, input: Any, output: Any) -> str:
        """All of `output` for `input` on one line, as a snapshot keeps it."""
        return spell(self.atoms(input, output))

    def offsets(self, input: Any, output: Any) -> Sequence[tuple[int, int]]:
        """The spans of `output` in `input`, where they say more than `spelled` does."""
        return ()


def overlap_of(a: Counter[Any], b: Counter[Any]) -> Overlap:
    """
    >>> overlap_of(Counter("aab"), Counter("ac"))
    Overlap(shared=1, total=5)
    """
    return Overlap((a & b).total(), a.total() + b.total())
