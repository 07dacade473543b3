"""An output as a row of small parts, called atoms, so that one routine can mark where any two outputs differ."""

from collections import Counter
from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from msgspec import Struct

OPEN, CLOSE = "⟦", "⟧"

NO_OUTPUT = "no output"
"""The kind of mistake that is worse than any number of others."""

_CONTEXT = 25


class Mistake(NamedTuple):
    """One mistake of some `kind`, between two offsets in the input. Without them, the whole example is shown."""

    kind: str
    start: int | None = None
    end: int | None = None


class Atom(NamedTuple):
    """A token, a boundary or a bracket. Two agree if their keys do; one without a key is never marked."""

    text: str
    key: Hashable = None
    start: int = 0
    end: int = 0
    tail: str = ""
    """Shown after the text, outside any mark."""


class Node(Struct, frozen=True, array_like=True):
    """A node of a tree to draw. `differs` says that the tree beside it lacks this node."""

    text: str
    differs: bool = False
    children: list["Node"] = []


class Exhibit(Struct, frozen=True):
    """A gold tree and a predicted one to draw side by side, and the `file:line` that they are from."""

    where: str
    gold: Node
    output: Node


def spell(atoms: Sequence[Atom]) -> str:
    """The `atoms` as one line of text."""
    return " ".join(atom.text + atom.tail for atom in atoms)


def mark(atoms: Sequence[Atom], others: Sequence[Sequence[Atom]], focus: Mistake) -> str:
    """The `atoms` near the mistake `focus`, with marks around those that any of the outputs `others` lacks.

    >>> gold, output = [Atom("do", 1), Atom("n't", 2), Atom("go", 3)], [Atom("don't", 4), Atom("go", 3)]
    >>> mark(gold, [output], Mistake("clitic"))
    "⟦do⟧ ⟦n't⟧ go"
    """
    shared = Counter(atom.key for atom in atoms)
    for other in others:
        shared &= Counter(atom.key for atom in other)
    marked = []
    for atom in atoms:
        shared[atom.key] -= 1
        differs = atom.key is not None and shared[atom.key] < 0
        marked.append(atom._replace(text=f"{OPEN}{atom.text}{CLOSE}") if differs else atom)
    if focus.start is None or focus.end is None:
        return spell(marked)
    low, high = focus.start - _CONTEXT, focus.end + _CONTEXT
    near = spell([atom for atom in marked if atom.end >= low and atom.start <= high])
    return "… " * any(atom.end < low for atom in atoms) + near + " …" * any(atom.start > high for atom in atoms)


def mark_changes(before: str, after: str) -> tuple[str, str]:
    """The texts `before` and `after`, with marks around the words in which they differ.

    >>> mark_changes("at 2:10 a . m .", "at 2 : 10 a . m .")
    ('at ⟦2:10⟧ a . m .', 'at ⟦2 : 10⟧ a . m .')
    """
    old, new = before.split(), after.split()
    sides: tuple[list[str], list[str]] = [], []
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        for side, words in zip(sides, (old[old_start:old_end], new[new_start:new_end]), strict=True):
            if words:
                side.append(" ".join(words) if change == "equal" else f"{OPEN}{' '.join(words)}{CLOSE}")
    return " ".join(sides[0]), " ".join(sides[1])
