"""A fixed workload, timed after every turn, by which a row's speed is compared from one run to another.

It tokenises, stems and counts made-up sentences, other ones each time. When the machine is shared, that slows down by
the same factor as real text processing, which a small loop does not. Baselines are in units of it, so it must
never change.
"""

import re
from collections import Counter
from itertools import cycle
from random import Random
from typing import NamedTuple

from harness.garbage_collection import without_garbage_collection
from harness.runner.worker.calibration import clock

_TOKEN = re.compile(r"[A-Za-z]+(?='s)|'s|\w+(?:-\w+)*|\S")
_ENDINGS = ("", "", "", "", ",", "s", "ed", "ing", "'s", ".")
_REPLACEMENTS = {"ing": "", "ed": "e", "s": "", "tion": "t", "er": "", "ly": ""}
_TEXTS, _SENTENCES, _WORDS, _VOCABULARY = 20, 20, 12, 2000


class _Span(NamedTuple):
    start: int
    end: int


class Workload:
    """Makes up its texts, and warms up."""

    def __init__(self) -> None:
        draw = Random(0).random  # the one method that Python keeps the same in every version
        words = [
            "".join("etaoinshrdlucmfwyp"[int(18 * draw() ** 1.5)] for _ in range(2 + int(8 * draw())))
            for _ in range(_VOCABULARY)
        ]

        def sentence() -> str:
            drawn = (words[int(_VOCABULARY * draw() ** 3)] + _ENDINGS[int(10 * draw())] for _ in range(_WORDS))
            return " ".join(drawn).capitalize()

        self._texts = cycle([[sentence() for _ in range(_SENTENCES)] for _ in range(_TEXTS)])
        self.seconds()

    @without_garbage_collection()
    def seconds(self) -> float:
        """What its next text takes now."""
        text, started = next(self._texts), clock()
        counts: Counter[str] = Counter()
        for sentence in text:
            spans = [_Span(*match.span()) for match in _TOKEN.finditer(sentence)]
            counts.update(_stem(sentence[start:end].lower()) for start, end in spans)
        sorted(counts)
        return max(clock() - started, 1e-9)


def _stem(word: str) -> str:
    if len(word) < 3:
        return word
    shape = "".join("v" if letter in "aeiou" else "c" for letter in word)
    for size in (4, 3, 2, 1):
        if (replacement := _REPLACEMENTS.get(word[-size:])) is not None and shape.count("vc") > 0:
            return word[:-size] + replacement
    return word
