"""The two arrays that hold a batch of texts on its way from letters to token ids.

`Text` has a row for each letter of the batch: its code point, and its origin, which is the position in the user's text
that it came from. `Pieces` has a row for each stretch of a text: its start, its end and its token.

An open piece has no token yet, and its start and end are rows of `Text`. A settled piece has a token, and its start and
end are positions in the user's text. Each stage works on the open pieces and passes the settled ones on. Normalisers
rewrite the letters, pre-tokenisers cut the pieces smaller, and the model settles all that are left.
"""

import sys
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from impls.reference._arrays import Integers, SmallIntegers, code_points
from impls.reference._compiling import kernel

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


def run(stages: Iterable[Stage], texts: Sequence[str]) -> Batch:
    """Make a batch in which each text is one open piece, and take it through the stages."""
    text, pieces = _lay_out(code_points("".join(texts)), np.fromiter(map(len, texts), np.int64, len(texts)))
    for stage in stages:
        text, pieces = stage(text, pieces)
    return text, pieces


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


@kernel
def row(pieces: Pieces, number: int) -> tuple[int, int, int]:
    """The start, end and token of a piece."""
    return pieces[number, START], pieces[number, END], pieces[number, TOKEN]


@kernel
def put(pieces: Pieces, count: int, start: int, end: int, token: int) -> int:
    """Write a piece after the first `count`, and return the new count."""
    pieces[count, START], pieces[count, END], pieces[count, TOKEN] = start, end, token
    return count + 1


@kernel
def settle(pieces: Pieces, count: int, text: Text, start: int, end: int, token: int) -> int:
    """Like `put`, for the token that covers the rows of `text` from `start` to `end`."""
    return put(pieces, count, text[start, ORIGIN], text[end - 1, ORIGIN] + 1, token)


@kernel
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
