"""The features of gaps between characters, compiled by Numba. `_gap_features.py` prepares their arguments.

A gap is numbered by the position of the character after it. Each kernel that gives features returns keys, with a row
for each template and a column for each gap. Saved models depend on the templates and on their order.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import NONE, Flags, Integers, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference._lattice_kernels import LONGEST, Lattice
from impls.reference._learning._hashed_kernels import SCATTER, Keys
from impls.reference.pretrained._inlining import inlined

# Windows of text, as (start, end) from the gap.
_LETTER_WINDOWS = np.array([(start, start + size) for size in (1, 2, 3) for start in range(-3, 4 - size)] + [(-2, 2)])
_KIND_WINDOWS = np.array([(-1, 1), (-2, 1), (-1, 2), (-2, 2), (-3, 3), (-4, 1), (-1, 4), (-5, 5)])

BREAK = ord("\n")

_BASE = np.uint64(0x100000001B3)
_INVERSE = np.uint64(pow(int(_BASE), -1, 2**64))
_STARTING, _ENDING, _SPANNING = range(3)


class Symbols(NamedTuple):
    """One view of a text, such as its lower-case letters, with what it takes to hash a substring in constant time."""

    at: SmallIntegers
    sums: Keys
    inverse_powers: Keys


class Runs(NamedTuple):
    """For each gap, the start of the run on its left and the end of the run on its right."""

    starts: SmallIntegers
    ends: SmallIntegers


@kernel
def prefix_sums(symbols: SmallIntegers) -> tuple[Keys, Keys]:
    """The `sums` and `inverse_powers` of `Symbols`: a polynomial hash of each prefix, and what shifts it back."""
    sums, inverse_powers = np.empty(len(symbols), np.uint64), np.empty(len(symbols), np.uint64)
    total, power, inverse = np.uint64(0), np.uint64(1), np.uint64(1)
    for position in range(len(symbols)):
        sums[position], inverse_powers[position] = total, inverse
        total, power, inverse = total + np.uint64(symbols[position]) * power, power * _BASE, inverse * _INVERSE
    return sums, inverse_powers


@kernel
def find_runs(is_edge: Flags) -> tuple[SmallIntegers, SmallIntegers]:
    """The fields of `Runs`, given whether a run starts at each position."""
    starts, ends = np.empty(len(is_edge), np.int32), np.empty(len(is_edge), np.int32)
    start, end = 0, len(is_edge) - 1
    for position in range(len(is_edge)):
        mirrored = len(is_edge) - 1 - position
        starts[position], ends[mirrored] = start, end
        start, end = position if is_edge[position] else start, mirrored if is_edge[mirrored] else end
    return starts, ends


@kernel
def longest_words(lattice: Lattice) -> NDArray[np.uint8]:
    """For each gap, the lengths of the longest words that start at, end at and span it. Over 5 counts as 5."""
    longest = np.zeros((len(lattice) + 1, 3), np.uint8)
    for start in range(len(lattice) - 1, -1, -1):
        for length in range(1, LONGEST + 1):
            if lattice[start, length - 1] != NONE:
                longest[start, _STARTING] = longest[start + length, _ENDING] = min(length, 5)
                for inside in range(start + 1, start + length):
                    longest[inside, _SPANNING] = max(longest[inside, _SPANNING], min(length, 5))
    return longest


@kernel
def window_features(gaps: Integers, letters: Symbols, kinds: Symbols) -> Keys:
    """The letters and the kinds of character in each window."""
    keys = np.empty((len(_LETTER_WINDOWS) + len(_KIND_WINDOWS), len(gaps)), np.uint64)
    template = 0
    for symbols, windows in ((letters, _LETTER_WINDOWS), (kinds, _KIND_WINDOWS)):
        for start, end in windows:
            for column in range(len(gaps)):
                keys[template, column] = _substring(symbols, gaps[column] + start, gaps[column] + end)
            template += 1
    return keys


@kernel
def run_features(
    gaps: Integers, letters: Symbols, kinds: Symbols, broad: SmallIntegers, stretches: Runs, runs: Runs
) -> Keys:
    """The characters beside a gap, the stretch between spaces, and the runs of letters, digits or one mark."""
    keys = np.empty((12, len(gaps)), np.uint64)
    for column, gap in enumerate(gaps):
        before, after = letters.at[gap - 1], letters.at[gap]
        start, end, run_start = stretches.starts[gap], stretches.ends[gap], runs.starts[gap]
        is_last = kinds.at[end] == BREAK
        head, tail = _substring(letters, start, gap), _substring(letters, gap, end)
        left, right = _substring(letters, run_start, gap), _substring(letters, gap, runs.ends[gap])
        features = (
            _pair(before, kinds.at[gap]),
            _pair(kinds.at[gap - 1], after),
            _triple(letters.at[gap - 2] == before, before == after, after == letters.at[gap + 1]),
            _triple(head, after, is_last),
            _triple(before, tail, is_last),
            _pair(head, tail),
            _triple(_substring(kinds, start, gap), _substring(kinds, gap, end), is_last),
            _pair(left, after),
            _pair(before, right),
            _pair(left, right),
            _pair(_substring(letters, runs.starts[run_start], gap), kinds.at[gap]),
            _triple(_substring(letters, start, min(start + 4, end)), broad[gap - 1], broad[gap]),
        )
        _put(keys, column, features)
    return keys


@kernel
def hint_features(gaps: Integers, letters: SmallIntegers, kinds: SmallIntegers, is_cut: Flags) -> Keys:
    """Another tokeniser's decision. `is_cut` says at which positions it ends a token."""
    keys = np.empty((4, len(gaps)), np.uint64)
    for column, gap in enumerate(gaps):
        here = is_cut[gap]
        features = (
            np.uint64(here),
            _triple(here, kinds[gap - 1], kinds[gap]),
            _pair(here, letters[gap - 1]),
            _pair(here, letters[gap]),
        )
        _put(keys, column, features)
    return keys


@kernel
def dictionary_features(
    gaps: Integers, letters: Symbols, is_cut: Flags, words: Runs, longest: NDArray[np.uint8], rarity: SmallIntegers
) -> Keys:
    """The words of a dictionary's best cut, its `longest_words`, and how rare its short words near the gap are.

    `rarity` has two columns, for the words of one and of two characters that start at each position.
    """
    keys = np.empty((15, len(gaps)), np.uint64)
    for column, gap in enumerate(gaps):
        here, before, after = is_cut[gap], letters.at[gap - 1], letters.at[gap]
        start, end = words.starts[gap], words.ends[gap]
        path = _triple(here, min(gap - start, 4), min(end - gap, 4))
        starting, ending, spanning = longest[gap, _STARTING], longest[gap, _ENDING], longest[gap, _SPANNING]
        one_before, one_after = rarity[gap - 1, 0], rarity[gap, 0]
        two_before, two_across, two_after = rarity[gap - 2, 1], rarity[gap - 1, 1], rarity[gap, 1]
        features = (
            path,
            _pair(path, before),
            _pair(path, after),
            _pair(here, _substring(letters, start, gap)),
            _pair(here, _substring(letters, gap, end)),
            _triple(ending, starting, spanning),
            _pair(path, spanning),
            _pair(ending, after),
            _pair(starting, before),
            _pair(two_across, here),
            _pair(path, one_before),
            _pair(path, one_after),
            _pair(two_across, two_before),
            _pair(two_across, two_after),
            _triple(path, one_before, one_after),
        )
        _put(keys, column, features)
    return keys


@inlined
def _substring(symbols: Symbols, start: int, end: int) -> np.uint64:
    """A hash of the symbols from `start` up to `end`, which is the same wherever they stand."""
    first, last = np.uint64(start), np.uint64(end)  # with no sign, an index needs no check for counting from the end
    key: np.uint64 = (symbols.sums[last] - symbols.sums[first]) * symbols.inverse_powers[first]
    return key


@inlined
def _pair(first: Any, second: Any) -> np.uint64:
    """One key for two values, as `hashed.combine` makes it."""
    return np.uint64(first) * SCATTER + np.uint64(second)


@inlined
def _triple(first: Any, second: Any, third: Any) -> np.uint64:
    return _pair(_pair(first, second), third)


@inlined
def _put(keys: Keys, column: int, features: tuple[np.uint64, ...]) -> None:
    for template in range(len(features)):
        keys[template, column] = features[template]
