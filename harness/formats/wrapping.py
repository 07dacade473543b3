"""Joining the wrapped lines of a script that has no spaces, where a line may break inside a word."""

import re
from bisect import bisect_left, bisect_right

from harness.characters import is_unspaced
from harness.protocol import Span

_LINE_BREAK = re.compile(r"(?<=\S)[ \t\r]*\n[ \t]*(?=\S)")


class Unwrapped:
    r"""A `paragraph` without the line breaks that stand between two characters of an unspaced script.

    >>> joined = Unwrapped("图书\n馆 and\nso on")
    >>> joined.text, joined.place(0, 3)
    ('图书馆 and\nso on', Span(start=0, end=4))
    """

    def __init__(self, paragraph: str) -> None:
        self._removed: list[int] = []  # for each character taken out, the offset in `text` at which it stood
        self.text = paragraph if paragraph.isascii() else _LINE_BREAK.sub(self._replacement, paragraph)

    def place(self, start: int, end: int) -> Span:
        """Where the characters of `text` from `start` to `end` are in the paragraph."""
        return Span(start + bisect_right(self._removed, start), end + bisect_left(self._removed, end))

    def _replacement(self, gap: re.Match[str]) -> str:
        if not (is_unspaced(gap.string[gap.start() - 1]) and is_unspaced(gap.string[gap.end()])):
            return gap[0]
        self._removed += [gap.start() - len(self._removed)] * len(gap[0])
        return ""
