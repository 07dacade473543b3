"""What the lemmatiser remembers of its training words: which edits go with a word, an ending or a beginning."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from impls.reference._arrays import Integers
from impls.reference.lemmas._edits import Edit, edit_between, shared_length
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Table, Tally

LONGEST_WORD = 64

# The kinds of key, and what each is counted with. A key ends in the character with its kind's number.
#   WORD      a whole word: its lemma           LEMMA     a lemma: whether it has a capital
#   ENDING    a word's end, reversed: its edit  TAGGED    a lemma and a tag, with or without the word
#   FRONT     a word's start: its edit          PARADIGM  a lemma: how the endings of its forms start
#   STEM      a word's start: its lemma         PART      a part of a compound
#                                               CUT       a compound, with a tab at one of its marks
WORD, ENDING, FRONT, STEM, LEMMA, TAGGED, PARADIGM, PART, CUT = range(9)
SHORTEST_KEY, LONGEST_KEY = (0, 0, 1, 3), (LONGEST_WORD, 8, 2, 12)
"""The fewest and the most letters in a key of the first four kinds, which are those that propose lemmas."""


class Entry(NamedTuple):
    """A word of the training data and its lemma, in lower case."""

    word: str
    parts: tuple[str, ...]
    """The lemma, in several parts if it is marked as a compound."""
    tag: str
    has_capital: bool
    """Whether the lemma was written with a capital."""


class Memory(NamedTuple):
    """The `table` has the keys of `clues`. Its item `n` is the edit whose four strings start at `4 * n` in `edits`.

    A `WORD` or a `STEM` leads to a whole lemma, which is stored as the `new_back` of an edit.
    """

    table: Table
    edits: Strings


def clues(entry: Entry) -> Iterator[tuple[int, str, Edit | int]]:
    """Yield what `entry` teaches: a kind of key, the key, and the edit or number that goes with it."""
    word, parts, tag, has_capital = entry
    lemma = "".join(parts)
    edit, whole, shared = edit_between(word, lemma), Edit(new_back=lemma), shared_length(word, lemma)
    yield WORD, word, whole
    yield LEMMA, lemma, int(has_capital)
    for number, part in enumerate(parts if len(parts) > 1 else (), start=1):
        yield PART, part, 0
        yield CUT, "".join(parts[:number]) + "\t" + "".join(parts[number:]), 0
    if tag:
        yield TAGGED, f"{word}\t{lemma}\t{tag}", 0
        yield TAGGED, f"{lemma}\t{tag}", 0
    if len(edit.old_front) + len(edit.old_back) == len(word):  # irregular, so no model for other words
        return
    for length in range(min(len(word), LONGEST_KEY[ENDING]) + 1):
        yield ENDING, word[::-1][:length], edit
    if edit.old_front or edit.new_front:
        for length in range(SHORTEST_KEY[FRONT], LONGEST_KEY[FRONT] + 1):
            yield FRONT, word[:length], edit
    # A stem is what the word and its lemma share, give or take a few letters.
    stems = word[: min(shared + 3, LONGEST_KEY[STEM])], lemma[: LONGEST_KEY[STEM]]
    shortest = max(min(shared, len(lemma) - 2, LONGEST_KEY[STEM]), SHORTEST_KEY[STEM])
    for stem in {each[:length] for each in stems for length in range(shortest, len(each) + 1)}:
        yield STEM, stem, whole
    if word != lemma:
        yield PARADIGM, lemma, Edit(old_back=word[shared : shared + 2], new_back=lemma[shared:])


class Memories:
    """Makes the `Memory` of any part of the training data, whose distinct words are `entries`."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        numbers: dict[Edit, int] = {}
        keys, items, sources, kinds = [], [], [], []
        for source, entry in enumerate(entries):
            for kind, key, item in clues(entry):
                keys.append(key + chr(kind))
                items.append(item if isinstance(item, int) else numbers.setdefault(item, len(numbers)))
                sources.append(source)
                kinds.append(kind)
        self._tally, self._edits = Tally(keys, items), Strings.of(list(chain.from_iterable(numbers)))
        self._sources, self._counts_uses = np.array(sources, np.int64), np.array(kinds, np.int64) == WORD

    def of(self, uses: Integers) -> Memory:
        """The memory of a text with so many `uses` of each entry. As a model for other words, an entry counts once."""
        counts = uses[self._sources]
        return Memory(self._tally.table(np.where(self._counts_uses, counts, counts > 0)), self._edits)
