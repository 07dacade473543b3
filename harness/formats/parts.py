"""Where the parts of a word lie in it, when they may be written in another case."""

from collections.abc import Sequence
from itertools import accumulate

from harness.characters import fold


def part_ends(whole: str, parts: Sequence[str]) -> list[int] | None:
    """The offset in `whole` at which each of `parts` ends; None if they do not spell it. Case may change a length.

    >>> part_ends("İyiydi", ["i\\u0307yi", "ydi"]), part_ends("zum", ["zu", "dem"])
    ([3, 6], None)
    """
    if "".join(parts) == whole:
        return list(accumulate(map(len, parts)))
    for lang in ("", "tr"):  # the capital of the Turkish ı is I
        if fold("".join(parts), lang) != fold(whole, lang):
            continue
        ends = [0]
        for part in parts:
            start, wanted = ends[-1], fold(part, lang)
            near = range(start + 1, min(len(whole), start + 3 * len(wanted)) + 1)
            if end := next((end for end in (start + len(part), *near) if fold(whole[start:end], lang) == wanted), 0):
                ends.append(min(end, len(whole)))
        if len(ends) == len(parts) + 1 and ends[-1] == len(whole):
            return ends[1:]
    return None
