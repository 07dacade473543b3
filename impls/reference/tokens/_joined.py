"""Many sentences as one text, so that a kernel can tokenise them in one call, and the way back to their spans."""

from collections.abc import Sequence
from itertools import accumulate, pairwise, product

import numpy as np

from harness.protocol import Span
from impls.reference._arrays import Integers
from impls.reference.tokens._joined_kernels import COMMON_LENGTHS, COMMON_STARTS, locate
from impls.reference.tokens.patterns import as_span

MARGIN = 5

# Making a `Span` takes longer than finding a token. They cannot be changed, so the common ones are made once.
_COMMON_SPANS = np.fromiter(
    (as_span((start, start + length)) for length, start in product(range(COMMON_LENGTHS), range(COMMON_STARTS))), object
)


class Joined:
    """`sentences` end to end in `text`, with `MARGIN` line breaks before and after each.

    `offsets` has the position of each sentence in `text`, and then the length of `text`.

    >>> joined = Joined(["a b", "", "cd"])
    >>> joined.offsets.tolist()
    [5, 13, 18, 25]
    >>> joined.spans(np.array([[5, 6], [18, 20]]))
    [[Span(start=0, end=1)], [], [Span(start=0, end=2)]]
    """

    def __init__(self, sentences: Sequence[str]) -> None:
        self.text = ("\n" * MARGIN).join(["", *sentences, ""])
        self.offsets: Integers = np.array([*accumulate([len(each) + MARGIN for each in sentences], initial=MARGIN)])

    def spans(self, tokens: Integers) -> list[list[Span]]:
        """The spans of each sentence's tokens. `tokens` has a row for each, in order: its start and end in `text`."""
        numbers, uncommon, firsts = locate(tokens, self.offsets)
        spans = _COMMON_SPANS.take(numbers).tolist()
        for index, start, end in zip(*uncommon.T.tolist(), strict=True):
            spans[index] = as_span((start, end))
        return [spans[first:last] for first, last in pairwise(firsts.tolist())]
