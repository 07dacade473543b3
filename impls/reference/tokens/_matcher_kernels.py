"""A backtracking matcher for regular expressions, compiled by Numba. `_matcher.py` writes its programs.

A program is a list of steps. After each, the kind of the next character chooses the step to go on to, so a way that
cannot begin with that character is never tried.
"""

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Integers
from impls.reference._compiling import kernel

FAIL, ACCEPT = range(2)
"""The first two steps of every program: go back to the last way that was noted, and end the match here."""

FORWARD, BACK, FORK, OPEN, CLOSE, REWIND = range(6)
"""What the other steps do.

`FORWARD` and `BACK` move by one character. `FORK` notes another way to try if this one fails. `OPEN` does the same at
the start of a group that is never gone back into. `CLOSE` ends that group, and forgets the ways noted since it opened.
`REWIND` also returns to where it opened, as a look ahead does.
"""

EDGE = 0
"""The kind of the character on each side of a sentence. No step moves forward over it."""


@kernel
def find_matches(
    kinds: NDArray[np.uint8], first: NDArray[np.uint16], actions: NDArray[np.uint8], ways: NDArray[np.uint16]
) -> Integers:
    """A row for each match in a text, with its start and end. `kinds` has the kind of each of its characters.

    A match begins with the step `first[kind]`. After a step comes `ways[0, step, kind]`, and the other way that it
    may note is `ways[1, step, kind]`.
    """
    matches = np.empty((len(kinds), 2), np.int64)
    noted = np.empty((len(kinds) + len(actions), 3), np.int64)  # a loop notes at most one way for each character
    count = start = 0
    while start < len(kinds):
        step, position, depth = np.int64(first[kinds[start]]), start, 0
        while step != ACCEPT and (step != FAIL or depth > 0):
            if step == FAIL:
                depth -= 1
                step, position = noted[depth, 0], noted[depth, 1]
                continue
            action = actions[step]
            if action == FORWARD:
                position += 1
            elif action == BACK:
                position = max(position - 1, 0)
            elif action <= OPEN:
                noted[depth, 0], noted[depth, 1], noted[depth, 2] = ways[1, step, kinds[position]], position, action
                depth += 1
            else:
                depth -= 1
                while noted[depth, 2] != OPEN:
                    depth -= 1
                if action == REWIND:
                    position = noted[depth, 1]
            step = np.int64(ways[0, step, kinds[position]])
        if step == ACCEPT:
            matches[count, 0], matches[count, 1] = start, position
            count, start = count + 1, position
        else:
            start += 1
    return matches[:count]
