"""The inner loops that propose lemmas for a word, from the edits that words like it had."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._memory import (
    ENDING,
    FRONT,
    LONGEST_ENDING,
    LONGEST_FRONT,
    LONGEST_WORD,
    STEM,
    WORD,
    Memory,
)
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table_kernels import FIRST, STOP, find, hashed, mix

SPACE = ord(" ")
MOST_CANDIDATES = 16

LISTED = 4
"""`Candidates.votes` has a column for each of `WORD`, `ENDING`, `FRONT` and `STEM`, and then this one."""


class Hints(NamedTuple):
    """The lemmas that lexicons list for some words. Those of word `n` run from `first[n]` to `first[n + 1]`."""

    first: Integers
    lemmas: Strings
    sources: Integers
    """A bit that says where each was found."""


class Candidates(NamedTuple):
    """The possible lemmas of some words. Those of word `n` run from `first[n]` to `first[n + 1]`, itself first."""

    first: Integers
    lemmas: Strings
    keys: Integers
    """The hash of each lemma."""
    votes: Scores
    """A row for each lemma: its probability by each kind of key, and the sum of its `Hints.sources`."""
    front_edits: Integers
    """The number of an edit that made the lemma by changing the word's front, or `NONE`."""


@kernel
def propose(
    words: Strings, chosen: Integers, hints: Hints, memory: Memory, least_votes: tuple[float, float]
) -> Candidates:
    """The candidates for the `words` whose numbers are `chosen`. No word or lemma may be over `LONGEST_WORD`.

    `least_votes` is the smallest probability that counts: for a new word, and for one that training had.
    """
    letters, starts = words
    (slots, items, shares), (parts, part_starts) = memory
    hint_first, (hint_letters, hint_starts), hint_sources = hints
    room = len(chosen) * MOST_CANDIDATES + 1
    first, bounds = np.zeros(len(chosen) + 1, np.int64), np.empty(room + 1, np.int64)
    text, keys = np.empty(room * (2 * LONGEST_WORD + 1), np.int32), np.empty(room, np.int64)
    votes, front_edits = np.empty((room, LISTED + 1)), np.empty(room, np.int64)
    path = np.empty(LONGEST_WORD + 1, np.int64)
    bounds[0] = size = 0

    def add(oldest: int, size: int, end: int, source: int, vote: float, front_edit: int) -> int:
        """Vote for the lemma that was just written up to `end`, and return the new number of candidates."""
        keys[size], at = hashed(0, text, bounds[size], end), oldest
        while keys[at] != keys[size]:
            at += 1
        if at == size and size - oldest < MOST_CANDIDATES:
            text[end], bounds[size + 1], front_edits[size] = SPACE, end + 1, NONE
            for column in range(LISTED + 1):
                votes[size, column] = 0
            size += 1
        votes[at, source] += vote
        front_edits[at] = max(front_edits[at], front_edit)
        return size

    for n, word in enumerate(chosen):
        start, stop = starts[word], starts[word + 1] - 1
        size = add(size, size, _copy(letters, start, stop, text, bounds[size]), WORD, 0.0, NONE)
        for hint in range(hint_first[n], hint_first[n + 1]):
            end = _copy(hint_letters, hint_starts[hint], hint_starts[hint + 1] - 1, text, bounds[size])
            size = add(first[n], size, end, LISTED, hint_sources[hint], NONE)
        least = least_votes[0]
        for kind in (WORD, ENDING, STEM, FRONT):
            weight = 1.0  # each key gets the probability that the longer ones left over
            for step in range(_keys(kind, letters, start, stop, path) - 1, -1, -1):
                slot, used = find(slots, path[step]), 0.0
                for row in range(slots[slot, FIRST], slots[slot, STOP]):
                    if weight * shares[row] < least:
                        break
                    edit = 4 * items[row]
                    end = _apply(parts, part_starts, edit, letters, start, stop, text, bounds[size])
                    if end != NONE:
                        is_front = kind in (ENDING, FRONT) and part_starts[edit + 2] - part_starts[edit] > 2
                        size = add(first[n], size, end, kind, weight * shares[row], edit if is_front else NONE)
                        used += shares[row]
                weight *= 1 - used
                if kind == WORD and used:
                    least = least_votes[1]
                if weight < least:
                    break
        first[n + 1] = size
    return Candidates(first, Strings(text, bounds[: size + 1]), keys[:size], votes[:size], front_edits[:size])


@kernel
def _keys(kind: int, letters: SmallIntegers, start: int, stop: int, path: Integers) -> int:
    """Write a word's keys of one `kind` to `path`, shortest first, and return how many there are."""
    path[0] = mix(0, kind)
    if kind == WORD:
        path[0] = hashed(path[0], letters, start, stop)
        return 1
    longest = min(stop - start, LONGEST_ENDING if kind == ENDING else LONGEST_FRONT if kind == FRONT else LONGEST_WORD)
    for length in range(longest):
        path[length + 1] = mix(path[length], letters[stop - 1 - length if kind == ENDING else start + length])
    return longest + 1


@kernel
def _apply(
    parts: SmallIntegers,
    at: Integers,
    edit: int,
    letters: SmallIntegers,
    start: int,
    stop: int,
    text: SmallIntegers,
    end: int,
) -> int:
    """Write the edited word to `text` at `end`, and return where it stops, or `NONE` if the edit does not fit."""
    old_front, new_front, old_back, new_back, last = at[edit], at[edit + 1], at[edit + 2], at[edit + 3], at[edit + 4]
    if new_front - old_front == 2 and parts[old_front] == SPACE:
        return _copy(parts, new_front, old_back - 1, text, end)
    keep_from, keep_to = start + new_front - 1 - old_front, stop - (new_back - 1 - old_back)
    if keep_from >= keep_to:
        return NONE
    for offset in range(keep_from - start):
        if letters[start + offset] != parts[old_front + offset]:
            return NONE
    for offset in range(stop - keep_to):
        if letters[keep_to + offset] != parts[old_back + offset]:
            return NONE
    end = _copy(parts, new_front, old_back - 1, text, end)
    end = _copy(letters, keep_from, keep_to, text, end)
    return _copy(parts, new_back, last - 1, text, end)


@kernel
def _copy(letters: SmallIntegers, start: int, stop: int, text: SmallIntegers, end: int) -> int:
    """Write `letters[start:stop]` to `text` at `end`, and return where they stop."""
    while start < stop:
        text[end] = letters[start]
        start, end = start + 1, end + 1
    return end


@kernel
def pick(strings: Strings, chosen: Integers) -> Strings:
    """Those of `strings` whose numbers are `chosen`."""
    letters, starts = strings
    bounds = np.zeros(len(chosen) + 1, np.int64)
    for n, each in enumerate(chosen):
        bounds[n + 1] = bounds[n] + starts[each + 1] - starts[each]
    text = np.empty(bounds[-1], np.int32)
    for n, each in enumerate(chosen):
        _copy(letters, starts[each], starts[each + 1], text, bounds[n])
    return Strings(text, bounds)
