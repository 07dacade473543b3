"""Finds what `re` would find, in many sentences at once and with no Python object for each match."""

from collections.abc import Sequence

import numpy as np

from harness.protocol import Span
from impls.reference._arrays import Integers
from impls.reference._stand_ins import stand_ins
from impls.reference.tokens._character_table import CharacterTable
from impls.reference.tokens._joined import MARGIN, Joined
from impls.reference.tokens._matcher_kernels import EDGE, find_matches
from impls.reference.tokens._matcher_program import Program

_MARGIN_BEFORE = np.arange(-MARGIN, 0)


class Matcher:
    r"""Finds the matches of the regular expression `pattern` in the `stand_ins` of each sentence.

    >>> Matcher(r"\d+(?=%)|[a-z]++").predict(["up 12%", "12"])
    [[Span(start=0, end=2), Span(start=3, end=5)], []]
    """

    def __init__(self, pattern: str) -> None:
        program = Program(pattern)
        self._program = program.first, program.actions, program.ways
        self._kinds = CharacterTable(program.alphabet.kind, np.uint8)
        self.predict([""])  # compile the kernels now, or load them, so that no input pays for it

    def predict(self, sentences: Sequence[str]) -> list[list[Span]]:
        """The spans of the matches in each sentence."""
        joined, matches = self.find(sentences)
        return joined.spans(matches)

    def find(self, sentences: Sequence[str]) -> tuple[Joined, Integers]:
        """The sentences' stand-ins as one text, and a row for each match with its start and end in that."""
        joined = Joined([each if each.isascii() else stand_ins(each) for each in sentences])
        kinds = self._kinds(joined.text)
        kinds[joined.offsets[:, None] + _MARGIN_BEFORE] = EDGE
        return joined, find_matches(kinds, *self._program)
