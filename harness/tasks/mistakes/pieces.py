"""A text in the pieces that its tokens cut it into, and the words that are cut into the most."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from harness.protocol import Span


class Cut(NamedTuple):
    """Whole characters of a text, and how many tokens they take. Characters that no token covers take none."""

    text: str
    start: int
    tokens: int = 1
    is_unknown: bool = False

    @property
    def label(self) -> str:
        """Its text with white space made visible, and the number of its tokens unless that is one.

        >>> Cut(" 猫", 0, 3).label, Cut("猫", 0, 1, is_unknown=True).label
        ('␣猫×3', '⟨猫⟩')
        """
        shown = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in self.text.replace(" ", "␣"))
        shown = f"⟨{shown}⟩" if self.is_unknown else shown or "␣"
        return shown if self.tokens == 1 else f"{shown}×{self.tokens}"


def cuts_of(text: str, spans: Sequence[Span], unknown: Collection[int]) -> list[Cut]:
    """`text` as its tokens at `spans` cut it. Those whose positions are in `unknown` are the unknown ones.

    Tokens that share a character make one cut. White space between tokens goes with the next one.

    >>> [cut.label for cut in cuts_of("a 猫", [Span(0, 1), Span(2, 3), Span(2, 3)], ())]
    ['a', '␣猫×2']
    """
    cuts: list[Cut] = []
    edge = 0
    following = [*(span.start for span in spans[1:]), len(text)]
    for position, (start, end) in enumerate(spans):
        if start == end and text[start : following[position]].isspace():  # a token of white space
            end = following[position]
        if start < edge and start < end:
            last = cuts.pop()
            is_unknown = last.is_unknown or position in unknown
            cuts.append(Cut(text[last.start : max(edge, end)], last.start, last.tokens + 1, is_unknown))
        else:
            if text[edge:start].strip():
                cuts.append(Cut(text[edge:start], edge, 0))
                edge = start
            cuts.append(Cut(text[edge:end], edge, 1, position in unknown))
        edge = max(edge, end)
    return cuts + [Cut(text[edge:], edge, 0)] * bool(text[edge:].strip())


def words_in_cuts(text: str, words: Sequence[Span] | None, cuts: Sequence[Cut]) -> Iterator[tuple[str, list[Cut]]]:
    """Each of the `words` of `text`, or each run between spaces, with the `cuts` that end in it."""
    words = words or [Span(*word.span()) for word in re.finditer(r"\S+", text)]
    starts = [word.start for word in words]
    inside: list[list[Cut]] = [[] for _ in words]
    for cut in cuts:
        if cut.text.strip() and (number := bisect_right(starts, cut.start + len(cut.text.rstrip()) - 1)):
            inside[number - 1].append(cut)
    return zip((word.of(text) for word in words), inside, strict=True)
