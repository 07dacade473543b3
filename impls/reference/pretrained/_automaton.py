"""Compiles the tree of a regular expression to a deterministic automaton, which reads each letter with one look-up.

Thompson's construction gives a program of steps. The subset construction then makes a state of each list of steps that
can be alive at once. The lists keep the order in which a backtracking matcher would try the steps, and drop those that
come after a match, so the automaton finds the match that a backtracking matcher finds.

A move is chosen by the next letter, so a look ahead of one letter is free. Other looks cannot be compiled.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Flags, SmallIntegers
from impls.reference.pretrained._batch import CODE_POINTS
from impls.reference.pretrained._pattern_syntax import Chain, Either, Look, Node, OneOf, Repeat

DEAD, INITIAL = range(2)
"""The state from which nothing matches, and the state in which a match begins."""
NO_LETTER = 0
"""The kind of letter that is read at the end of a piece."""

_MOST_STATES = 2000


class Automaton(NamedTuple):
    """Letters that no class in the pattern tells apart are of one kind."""

    kinds: NDArray[np.uint8]
    """The kind of each code point."""
    moves: SmallIntegers
    """By state and kind of the next letter: twice the next state, plus one if a match ends before that letter."""


class NeedsBacktracking(Exception):
    """The pattern is valid, but we can build no automaton for it."""


@dataclass(eq=False)
class _Step:
    """To "read" a letter of a class, to "require" or "forbid" one ahead, to "fork", or to "accept"."""

    action: str
    following: list["_Step"] = field(default_factory=list)
    letters: OneOf | None = None


def compile_automaton(tree: Node) -> Automaton:
    """The automaton of a pattern that cannot match the empty string."""
    classes: list[OneOf] = []
    first = _program(tree, _Step("accept"), classes)
    kinds, classes_of_kind = _partition(classes)
    states: list[tuple[_Step, ...]] = [(), (first,)]
    numbers = {state: number for number, state in enumerate(states)}
    moves = []
    for state in states:  # the list grows as new states are reached
        for ahead in classes_of_kind:
            following, matched = _advance(state, ahead)
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            moves.append(2 * numbers[following] + matched)
        if len(states) > _MOST_STATES:
            raise NeedsBacktracking
    table = np.array(moves, np.int32).reshape(len(states), -1)
    if (table[INITIAL] & 1).any():
        raise NeedsBacktracking
    return Automaton(kinds, table)


def _program(tree: Node, then: _Step, classes: list[OneOf]) -> _Step:
    """The first step of matching `tree` and going on to `then`. Adds the classes that it meets to `classes`."""
    match tree:
        case OneOf():
            classes.append(tree)
            return _Step("read", [then], tree)
        case Look("=" | "!" as kind, OneOf() as letters):
            classes.append(letters)
            return _Step("require" if kind == "=" else "forbid", [then], letters)
        case Chain(parts):
            for part in reversed(parts):
                then = _program(part, then, classes)
            return then
        case Either(choices):
            return _Step("fork", [_program(choice, then, classes) for choice in choices])
        case Repeat(body, least, most, manner) if manner != "+" or isinstance(body, OneOf):
            # A possessive repeat may stop short only where it cannot go on.
            stop = _program(Look("!", body), then, classes) if manner == "+" else then
            for _ in range(1 if most is None else most - least):
                fork = _Step("fork")
                again = _program(body, fork if most is None else then, classes)
                fork.following = [stop, again] if manner == "?" else [again, stop]
                then = fork
            return _program(Chain((body,) * least), then, classes)
    raise NeedsBacktracking


def _advance(state: tuple[_Step, ...], ahead: set[OneOf]) -> tuple[tuple[_Step, ...], bool]:
    """The state after a letter that is in the classes `ahead`, and whether a match ends before that letter."""
    following: dict[_Step, None] = {}
    for step in _reachable(state, ahead):
        if step.action == "accept":
            return tuple(following), True
        if step.action == "read" and step.letters in ahead:
            following[step.following[0]] = None
    return tuple(following), False


def _reachable(state: tuple[_Step, ...], ahead: set[OneOf]) -> Iterator[_Step]:
    """The steps that can be reached without reading, in the order in which backtracking would try them."""
    waiting, seen = list(reversed(state)), set()
    while waiting:
        if (step := waiting.pop()) not in seen:
            seen.add(step)
            yield step
            if step.action in ("fork", "require" if step.letters in ahead else "forbid"):
                waiting += reversed(step.following)


def _partition(classes: list[OneOf]) -> tuple[NDArray[np.uint8], list[set[OneOf]]]:
    """The kind of each code point, and the classes that each kind is in."""
    distinct = set(classes)
    changes: Flags = np.zeros(CODE_POINTS, np.bool_)
    changes[0] = True
    for letters in distinct:
        changes[1:] |= letters.members[1:] != letters.members[:-1]
    starts = np.flatnonzero(changes)
    numbers: dict[frozenset[OneOf], int] = {}
    kinds = [
        numbers.setdefault(frozenset(letters for letters in distinct if letters.members[start]), len(numbers) + 1)
        for start in starts.tolist()
    ]
    if len(numbers) > np.iinfo(np.uint8).max:
        raise NeedsBacktracking
    return np.repeat(np.array(kinds, np.uint8), np.diff(starts, append=CODE_POINTS)), [set(), *map(set, numbers)]
