"""A text without its invisible characters, so that they change no decision of a splitter."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from harness.protocol import characters

_UNSEEN = re.compile(rf"{characters.INVISIBLE}|[\u200c\u200d]")


class Visible:
    r"""What a reader sees of `whole`, as `text`, with a way to carry positions between the two.

    >>> visible = Visible("A\u00adb.\u200b C")
    >>> visible.text, visible.in_whole([3]), visible.in_text([5])
    ('Ab. C', [5], [3])
    """

    def __init__(self, whole: str) -> None:
        self._removed = [] if whole.isascii() else [found.start() for found in _UNSEEN.finditer(whole)]
        self.text = _UNSEEN.sub("", whole) if self._removed else whole

    def in_whole(self, ends: Iterable[int]) -> Iterable[int]:
        """Where sentences that end at `ends` of `text` end in the whole. None is left with nothing visible in it."""
        if not self._removed:
            return ends
        gaps, last = [place - number for number, place in enumerate(self._removed)], len(self.text.rstrip())
        return [end + bisect_right(gaps, end) for end in ends if end < last]

    def in_text(self, ends: Iterable[int]) -> list[int]:
        """Where sentences that end at `ends` of the whole end in `text`."""
        return [end - bisect_left(self._removed, end) for end in ends]
