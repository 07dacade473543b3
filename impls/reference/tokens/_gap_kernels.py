"""The features of gaps between characters, compiled by Numba. `_gap_features.py` prepares their arguments.

A gap is numbered by the position of the character after it. Each kernel that gives features returns keys, with a row
for each template and a column for each gap. Saved models depend on the templates and on their order.
"""

from typing import Any

import numpy as np

from impls.reference._arrays import Flags, Integers, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference._learning._hashed_kernels import SCATTER, Keys
from impls.reference.tokens._dictionary_kernels import ENDING, RARITY_OF_ONE, RARITY_OF_TWO, SPANNING, STARTING, Facts

# Windows of text, as (start, end) from the gap.
_LETTER_WINDOWS = np.array([(start, start + size) for size in (1, 2, 3) for start in range(-3, 4 - size)] + [(-2, 2)])
_KIND_WINDOWS = np.array([(-1, 1), (-2, 1), (-1, 2), (-2, 2), (-3, 3), (-4, 1), (-1, 4), (-5, 5)])

BREAK = ord("\n")

Symbols = Keys
"""One view of a text, such as its lower-case letters, in which a substring can be hashed in constant time.

Each position has a row: its symbol, a polynomial hash of all before it, and the factor that shifts a hash from there to
the start of the text.
"""
_AT, _SUM, _SHIFT = range(3)

Runs = SmallIntegers
"""A row for each gap, with the start of the run on its left and the end of the run on its right."""
_START, _END = range(2)

_BASE = np.uint64(0x100000001B3)
_INVERSE = np.uint64(pow(int(_BASE), -1, 2**64))


@kernel
def index_symbols(text: SmallIntegers) -> Symbols:
    """The `Symbols` of one view of a text."""
    symbols = np.empty((len(text), 3), np.uint64)
    total, power, inverse = np.uint64(0), np.uint64(1), np.uint64(1)
    for position, symbol in enumerate(text):
        symbols[position, _AT], symbols[position, _SUM], symbols[position, _SHIFT] = symbol, total, inverse
        total, power, inverse = total + np.uint64(symbol) * power, power * _BASE, inverse * _INVERSE
    return symbols


@kernel
def runs_from(is_edge: Flags) -> Runs:
    """The runs, given whether one starts at each position."""
    runs = np.empty((len(is_edge), 2), np.int32)
    start, end = 0, len(is_edge) - 1
    for position in range(len(is_edge)):
        mirrored = len(is_edge) - 1 - position
        runs[position, _START], runs[mirrored, _END] = start, end
        start, end = position if is_edge[position] else start, mirrored if is_edge[mirrored] else end
    return runs


@kernel
def runs_of(values: Flags | SmallIntegers) -> Runs:
    """The runs of equal values."""
    is_edge = np.empty(len(values), np.bool_)
    for position in range(len(values)):
        is_edge[position] = position == 0 or values[position] != values[position - 1]
    return runs_from(is_edge)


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
        before, after = letters[gap - 1, _AT], letters[gap, _AT]
        start, end, run_start = stretches[gap, _START], stretches[gap, _END], runs[gap, _START]
        is_last = kinds[end, _AT] == BREAK
        head, tail = _substring(letters, start, gap), _substring(letters, gap, end)
        left, right = _substring(letters, run_start, gap), _substring(letters, gap, runs[gap, _END])
        features = (
            _pair(before, kinds[gap, _AT]),
            _pair(kinds[gap - 1, _AT], after),
            _triple(letters[gap - 2, _AT] == before, before == after, after == letters[gap + 1, _AT]),
            _triple(head, after, is_last),
            _triple(before, tail, is_last),
            _pair(head, tail),
            _triple(_substring(kinds, start, gap), _substring(kinds, gap, end), is_last),
            _pair(left, after),
            _pair(before, right),
            _pair(left, right),
            _pair(_substring(letters, runs[run_start, _START], gap), kinds[gap, _AT]),
            _triple(_substring(letters, start, min(start + 4, end)), broad[gap - 1], broad[gap]),
        )
        _put(keys, column, features)
    return keys


@kernel
def hint_features(gaps: Integers, letters: Symbols, kinds: Symbols, is_cut: Flags) -> Keys:
    """Another tokeniser's decision. `is_cut` says at which positions it ends a token."""
    keys = np.empty((4, len(gaps)), np.uint64)
    for column, gap in enumerate(gaps):
        here = is_cut[gap]
        features = (
            np.uint64(here),
            _triple(here, kinds[gap - 1, _AT], kinds[gap, _AT]),
            _pair(here, letters[gap - 1, _AT]),
            _pair(here, letters[gap, _AT]),
        )
        _put(keys, column, features)
    return keys


@kernel
def dictionary_features(gaps: Integers, letters: Symbols, is_cut: Flags, words: Runs, facts: Facts) -> Keys:
    """The `words` of a dictionary's best cut, its longest words at the gap, and how rare its short ones nearby are."""
    keys = np.empty((15, len(gaps)), np.uint64)
    for column, gap in enumerate(gaps):
        here, before, after = is_cut[gap], letters[gap - 1, _AT], letters[gap, _AT]
        start, end = words[gap, _START], words[gap, _END]
        path = _triple(here, min(gap - start, 4), min(end - gap, 4))
        starting, ending, spanning = facts[gap, STARTING], facts[gap, ENDING], facts[gap, SPANNING]
        one_before, one_after = facts[gap - 1, RARITY_OF_ONE], facts[gap, RARITY_OF_ONE]
        two_before, two_after = facts[gap - 2, RARITY_OF_TWO], facts[gap, RARITY_OF_TWO]
        two_across = facts[gap - 1, RARITY_OF_TWO]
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
    key: np.uint64 = (symbols[last, _SUM] - symbols[first, _SUM]) * symbols[first, _SHIFT]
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
