r"""Turns a regular expression into a program for the kernel in `_matcher_kernels.py`.

Python's own parser reads the pattern, and each construct becomes a few steps. They are written from the end of the
pattern backwards, so that each knows what follows it.

Refused: back-references, lazy repeats, a repeated group that is neither bounded nor possessive, anchors but for `\b`
and `\Z`, flags but for `(?i:...)`, and ranges outside ASCII. Case is ignored only in ASCII.
"""

import re
from collections.abc import Callable
from re import _parser  # type: ignore[attr-defined]
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impls.reference.tokens._matcher_alphabet import Alphabet, Tree
from impls.reference.tokens._matcher_kernels import ACCEPT, BACK, CLOSE, EDGE, FAIL, FORK, FORWARD, OPEN, REWIND

Way = NDArray[np.uint16]
"""A way to go on with a match: the step to take for each kind of next character."""
Once = Callable[[Tree, Way, Way, bool], Way]
"""Writes one round of a repeat."""

_WORD_BOUNDARY = _parser.parse(r"(?<=\w)(?!\w)|(?<!\w)(?=\w)")


class Program:
    """The steps that match `pattern`. `first`, `actions` and `ways` are the arguments of the kernel."""

    def __init__(self, pattern: str) -> None:
        tree = _parser.parse(pattern)
        if tree.state.flags != re.UNICODE or tree.getwidth()[0] == 0:
            raise ValueError("The matcher does not support flags on a whole pattern, or empty matches.")
        self.alphabet = Alphabet(tree)
        self._fail = self._always(FAIL)
        self._steps = [(FORWARD, self._fail, self._fail)] * 2  # these hold the places of `FAIL` and `ACCEPT`
        self.first = self._sequence(tree, self._always(ACCEPT), ignore_case=False)
        self.actions = np.array([action for action, *_ in self._steps], np.uint8)
        self.ways = np.array([ways for _, *ways in self._steps]).transpose(1, 0, 2).copy()

    def _always(self, step: int) -> Way:
        return np.full(self.alphabet.size, np.uint16(step))

    def _step(self, action: int, then: Way, otherwise: Way | None = None) -> Way:
        """Add a step, and return the way that begins with it."""
        self._steps.append((action, then, self._fail if otherwise is None else otherwise))
        return self._always(len(self._steps) - 1)

    def _either(self, first: Way, second: Way) -> Way:
        """Try `first`, and then `second`. Where the next character rules one out, there is nothing to note."""
        return np.where(first == FAIL, second, np.where(second == FAIL, first, self._step(FORK, first, second)))

    def _group(self, body: Way, otherwise: Way) -> Way:
        """Open a group whose `body` closes it. If the body does not get that far, go on with `otherwise`."""
        return np.where(body == FAIL, otherwise, self._step(OPEN, body, otherwise))

    def _sequence(self, tree: Tree, then: Way, ignore_case: bool) -> Way:
        """The way that matches `tree` and goes on with `then`."""
        for construct in reversed(tree):
            if (members := self.alphabet.members([construct], ignore_case)) is not None:
                then = np.where(members, self._step(FORWARD, then), self._fail)
            else:
                then = self._construct(construct, then, ignore_case)
        return then

    def _construct(self, construct: Any, then: Way, ignore_case: bool) -> Way:
        match construct:
            case _parser.SUBPATTERN, (_, 0 | re.IGNORECASE as flags, 0, body):
                return self._sequence(body, then, ignore_case or bool(flags))
            case _parser.BRANCH, (_, choices):
                way = self._fail
                for choice in reversed(choices):
                    way = self._either(self._sequence(choice, then, ignore_case), way)
                return way
            case _parser.MAX_REPEAT, (least, most, body) if body.getwidth()[0] > 0:
                return self._repeat(self._greedy, body, least, most, then, ignore_case)
            case _parser.POSSESSIVE_REPEAT, (least, most, body) if body.getwidth()[0] > 0:
                return self._repeat(self._possessive, body, least, most, then, ignore_case)
            case _parser.ASSERT, (direction, body):
                return self._look(body, direction, then, self._fail, ignore_case)
            case _parser.ASSERT_NOT, (direction, body):
                return self._look(body, direction, self._fail, then, ignore_case)
            case _parser.AT, _parser.AT_BOUNDARY:
                return self._sequence(_WORD_BOUNDARY, then, ignore_case)
            case _parser.AT, _parser.AT_END_STRING:
                return np.where(np.arange(len(then)) == EDGE, then, self._fail)
        raise ValueError(f"The matcher does not support {construct}.")

    def _look(self, body: Tree, direction: int, if_found: Way, otherwise: Way, ignore_case: bool) -> Way:
        """Look for `body` ahead or, if `direction` is negative, behind."""
        if direction > 0 and (members := self.alphabet.members(body, ignore_case)) is not None:
            return np.where(members, if_found, otherwise)
        way = self._sequence(body, self._step(REWIND, if_found), ignore_case)
        for _ in range(body.getwidth()[0] if direction < 0 else 0):
            way = self._step(BACK, way)
        return self._group(way, otherwise)

    def _repeat(self, once: Once, body: Tree, least: int, most: int, then: Way, ignore_case: bool) -> Way:
        """Match `body` from `least` to `most` times. A bounded repeat is written out."""
        if most == _parser.MAXREPEAT:
            if once == self._greedy and self.alphabet.members(body, ignore_case) is None:
                raise ValueError(f"The matcher does not support a repeat of {body} unless it is bounded or possessive.")
            way = self._always(FAIL)
            way[:] = once(body, way, then, ignore_case)  # the step that ends the body holds `way`, so this is a loop
        else:
            way = then
            for _ in range(most - least):
                way = once(body, way, then, ignore_case)
        for _ in range(least):
            way = once(body, way, self._fail, ignore_case)
        return way

    def _greedy(self, body: Tree, again: Way, stop: Way, ignore_case: bool) -> Way:
        """Match `body` and go on with `again`. If either fails, go on with `stop` instead."""
        return self._either(self._sequence(body, again, ignore_case), stop)

    def _possessive(self, body: Tree, again: Way, stop: Way, ignore_case: bool) -> Way:
        """Match `body` for good and go on with `again`. Go on with `stop` only if `body` is not there."""
        if (members := self.alphabet.members(body, ignore_case)) is not None:
            return np.where(members, self._step(FORWARD, again), stop)
        return self._group(self._sequence(body, self._step(CLOSE, again), ignore_case), stop)
