"""The inner loops that propose lemmas for a word, from the edits that words like it had."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._memory import ENDING, FRONT, LONGEST_KEY, LONGEST_WORD, SHORTEST_KEY, STEM, WORD, Memory
from impls.reference.lemmas._strings import SEPARATOR, Strings
from impls.reference.lemmas._table_kernels import FIRST, STOP, find, hashed, mix

MOST_CANDIDATES = 16
LEAST_VOTE = 0.025
LEAST_VOTE_IF_SEEN = 0.15  # a word of the training data seldom has a new lemma
LEAST_STEM_VOTE = 0.15

LISTED = 4
"""`Candidates.votes` has a column for each of `WORD`, `ENDING`, `FRONT` and `STEM`, and then this one."""


class Hints(NamedTuple):
    """The lemmas that a lexicon lists, in order of the positions of their words."""

    positions: Integers
    sources: Integers
    """A bit that says how each was found."""
    lemmas: Strings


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
def propose(words: Strings, chosen: Integers, hints: Hints, memory: Memory) -> Candidates:
    """The candidates for the `words` at the rising positions `chosen`, none of which is over `LONGEST_WORD`."""
    letters, starts = words
    (slots, items, shares), (parts, part_starts) = memory
    hint_positions, hint_sources, (hint_letters, hint_starts) = hints
    room = len(chosen) * MOST_CANDIDATES + 1
    first, bounds = np.empty(len(chosen) + 1, np.int64), np.empty(room + 1, np.int64)
    text, keys = np.empty(room * 2 * LONGEST_WORD, np.int32), np.empty(room, np.int64)
    votes, front_edits = np.empty((room, LISTED + 1)), np.empty(room, np.int64)
    prefixes, suffixes = np.zeros(LONGEST_WORD + 1, np.int64), np.zeros(LONGEST_WORD + 1, np.int64)
    first[0] = bounds[0] = size = hint = 0

    def add(oldest: int, size: int, end: int, source: int, vote: float, front_edit: int) -> int:
        """Vote for the lemma that was just written up to `end`, and return the new number of candidates."""
        keys[size], at = hashed(0, text, bounds[size], end), oldest
        while keys[at] != keys[size]:
            at += 1
        if at == size and size - oldest < MOST_CANDIDATES:
            text[end], bounds[size + 1], front_edits[size] = SEPARATOR, end + 1, NONE
            for column in range(LISTED + 1):
                votes[size, column] = 0
            size += 1
        if at < size:
            votes[at, source] += vote
            front_edits[at] = max(front_edits[at], front_edit)
        return size

    def apply(edit: int, start: int, stop: int, end: int) -> int:
        """Write the edited word to `text` at `end`, and return where it stops, or `NONE` if the edit does not fit."""
        old_front, new_front, old_back = part_starts[edit], part_starts[edit + 1], part_starts[edit + 2]
        new_back, last = part_starts[edit + 3], part_starts[edit + 4]
        keep_from, keep_to = start + (new_front - 1 - old_front), stop - (new_back - 1 - old_back)
        if (
            keep_from >= keep_to
            or shared(letters, start, parts, old_front, keep_from - start) < keep_from - start
            or shared(letters, keep_to, parts, old_back, stop - keep_to) < stop - keep_to
        ):
            return NONE
        end = copy(parts, new_front, old_back - 1, text, end)
        return copy(parts, new_back, last - 1, text, copy(letters, keep_from, keep_to, text, end))

    for n, word in enumerate(chosen):
        start, stop, least = starts[word], starts[word + 1] - 1, LEAST_VOTE
        size = add(size, size, copy(letters, start, stop, text, bounds[size]), WORD, 0.0, NONE)
        while hint < len(hint_positions) and hint_positions[hint] == word:
            if 0 < hint_starts[hint + 1] - 1 - hint_starts[hint] <= LONGEST_WORD:
                end = copy(hint_letters, hint_starts[hint], hint_starts[hint + 1] - 1, text, bounds[size])
                size = add(first[n], size, end, LISTED, hint_sources[hint], NONE)
            hint += 1
        for length in range(stop - start):
            prefixes[length + 1] = mix(prefixes[length], letters[start + length])
            suffixes[length + 1] = mix(suffixes[length], letters[stop - 1 - length])
        for kind in (WORD, ENDING, STEM, FRONT):
            length, weight = min(stop - start, LONGEST_KEY[kind]), 1.0  # a key gets what the longer ones left over
            enough = max(least, LEAST_STEM_VOTE) if kind == STEM else least
            while length >= (stop - start if kind == WORD else SHORTEST_KEY[kind]) and weight >= enough:
                slot, used = find(slots, mix(suffixes[length] if kind == ENDING else prefixes[length], kind)), 0.0
                for row in range(slots[slot, FIRST], slots[slot, STOP]):
                    if weight * shares[row] < enough:
                        break
                    edit, front_edit = 4 * items[row], NONE
                    if kind in (WORD, STEM):
                        end = copy(parts, part_starts[edit + 3], part_starts[edit + 4] - 1, text, bounds[size])
                    else:
                        end = apply(edit, start, stop, bounds[size])
                        front_edit = edit if part_starts[edit + 2] - part_starts[edit] > 2 else NONE
                    if end != NONE:
                        size = add(first[n], size, end, kind, weight * shares[row], front_edit)
                        used += shares[row]
                if kind == WORD and used:
                    least = LEAST_VOTE_IF_SEEN
                length, weight = length - 1, weight * (1 - used)
        first[n + 1] = size
    return Candidates(first, Strings(text, bounds[: size + 1]), keys[:size], votes[:size], front_edits[:size])


@kernel
def shared(one: SmallIntegers, start: int, other: SmallIntegers, other_start: int, most: int) -> int:
    """How many letters, up to `most`, are the same from `one[start]` and `other[other_start]` on."""
    length = 0
    while length < most and one[np.uint64(start + length)] == other[np.uint64(other_start + length)]:
        length += 1
    return length


@kernel
def copy(letters: SmallIntegers, start: int, stop: int, text: SmallIntegers, end: int) -> int:
    """Write `letters[start:stop]` to `text` at `end`, and return where they stop."""
    while start < stop:
        text[np.uint64(end)] = letters[np.uint64(start)]  # unsigned, so that Numba does not test for negative ones
        start, end = start + 1, end + 1
    return end
