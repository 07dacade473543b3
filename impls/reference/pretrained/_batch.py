"""The two arrays that hold a batch of texts on its way from letters to token ids.

`Text` has a row for each letter of the batch: its code point, and its origin, which is the position in the user's text
that it came from. `Pieces` has a row for each stretch of a text: its start, its end and its token.

An open piece has no token yet, and its start and end are rows of `Text`. A settled piece has a token, and its start and
end are positions in the user's text. Each stage works on the open pieces and passes the settled ones on. Normalisers
rewrite the letters, pre-tokenisers cut the pieces smaller, and the model settles all that are left.
"""

import sys
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np

from impls.reference._arrays import NONE, Integers, SmallIntegers, code_points
from impls.reference._compiling import inlined, kernel

Text = SmallIntegers
LETTER, ORIGIN = range(2)

Pieces = SmallIntegers
START, END, TOKEN = range(3)

OPEN = -1
"""In place of a token: the piece has none yet."""
END_OF_TEXT = -2
"""In place of a token: the row follows the last piece of a text."""
NO_UNKNOWN = -3
"""In place of a token: the piece needs the unknown token, and the vocabulary has none."""

Batch = tuple[Text, Pieces]
Stage = Callable[[Text, Pieces], Batch]

CODE_POINTS = sys.maxunicode + 1

_BATCH_LETTERS = 1 << 14
"""Few enough that the arrays of a batch stay in the processor's cache."""


def run(stages: Iterable[Stage], texts: Sequence[str]) -> Batch:
    """Make a batch in which each text is one open piece, and take it through the stages."""
    text, pieces = _lay_out(code_points("".join(texts)), np.array(list(map(len, texts)), np.int64))
    for stage in stages:
        text, pieces = stage(text, pieces)
    return text, pieces


def in_batches(texts: Sequence[str]) -> Iterator[Sequence[str]]:
    """The texts in order, about `_BATCH_LETTERS` letters at a time."""
    totals, first = [0, *accumulate(map(len, texts))], 0
    while first < len(texts):
        last = max(first + 1, bisect_right(totals, totals[first] + _BATCH_LETTERS) - 1)
        yield texts[first:last]
        first = last


def single_tokens(model: Stage, words: Sequence[str]) -> SmallIntegers:
    """For each word, the one token that a model makes of it, or `NONE` if it makes several or leaves letters out."""
    tokens = [np.empty(0, np.int32)]
    for batch in in_batches(words):
        _, pieces = run([model], batch)
        ends = ends_of_texts(pieces)
        last = pieces[ends - 1]
        single = (np.diff(ends, prepend=-1) == 2) & (last[:, END] - last[:, START] == list(map(len, batch)))
        tokens.append(np.where(single, last[:, TOKEN], NONE))
    return np.concatenate(tokens)


def spell(letters: SmallIntegers) -> str:
    """The string of an array of code points."""
    return letters.tobytes().decode("utf-32-le", "surrogatepass")


@kernel
def _lay_out(letters: SmallIntegers, lengths: Integers) -> Batch:
    text = np.empty((len(letters), 2), np.int32)
    pieces = np.empty((2 * len(lengths), 3), np.int32)
    start = 0
    for number, length in enumerate(lengths):
        for origin in range(length):
            letter = letters[start + origin]
            text[start + origin, LETTER] = 0xFFFD if 0xD800 <= letter < 0xE000 else letter  # surrogates have no UTF-8
            text[start + origin, ORIGIN] = origin
        put(pieces, 2 * number, start, start + length, OPEN)
        put(pieces, 2 * number + 1, 0, 0, END_OF_TEXT)
        start += length
    return text, pieces


@inlined
def row(pieces: Pieces, number: int) -> tuple[int, int, int]:
    """The start, end and token of a piece."""
    return pieces[number, START], pieces[number, END], pieces[number, TOKEN]


@inlined
def put(pieces: Pieces, count: int, start: int, end: int, token: int) -> int:
    """Write a piece after the first `count`, and return the new count."""
    pieces[count, START], pieces[count, END], pieces[count, TOKEN] = start, end, token
    return count + 1


@inlined
def settle(pieces: Pieces, count: int, text: Text, start: int, end: int, token: int) -> int:
    """Like `put`, for the token that covers the rows of `text` from `start` to `end`."""
    return put(pieces, count, text[start, ORIGIN], text[end - 1, ORIGIN] + 1, token)


@inlined
def write(text: Text, size: int, letter: int, origin: int) -> int:
    """Write a letter after the first `size`, and return the new size."""
    text[size, LETTER], text[size, ORIGIN] = letter, origin
    return size + 1


@kernel
def ends_of_texts(pieces: Pieces) -> Integers:
    """The rows that follow the last piece of each text."""
    ends = np.empty(len(pieces), np.int64)
    count = 0
    for number in range(len(pieces)):
        if pieces[number, TOKEN] == END_OF_TEXT:
            ends[count] = number
            count += 1
    return ends[:count]
