"""Subword segmentation: a sentence to pieces from a learned vocabulary.

Everyone gets the same normalised text. Pieces show the spaces between words, as spaces or as `▁`.
"""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from harness.errors import BadOutput, brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.metrics.metric import Metric, percentage
from harness.mistakes.marking import Atom, Mistake
from harness.protocol import Unknown
from harness.task import Case, Task, as_list

_EQUAL_WITHIN = 1.01


class Pieces(NamedTuple):
    pieces: list[str]
    unknown: list[int]
    """The positions of the pieces that are not in the vocabulary."""


class PieceCounts(NamedTuple):
    sentences: int
    words: int
    pieces: int
    characters: int
    unknown_characters: int
    round_trips: int


class Subwords(Task[str, None, Pieces]):
    name = "subwords"
    stage = 50
    summary = "a sentence to pieces from a learned vocabulary"
    formats = ("conllu", "text")
    unit = "words"
    counts = PieceCounts
    metrics = (
        Metric(
            "pieces_per_word",
            "pieces for each word between spaces; an unknown character is a piece",
            lambda sums: sums.pieces / sums.words,
            better="lower",
            decimals=3,
        ),
        percentage("round_trip", "sentences that their pieces spell, spaces included", "round_trips", "sentences"),
        Metric(
            "unknown_characters",
            "percentage of characters that the vocabulary lacks",
            lambda sums: 100 * sums.unknown_characters / sums.characters,
            better="lower",
            decimals=3,
        ),
    )
    warm_up = ("Warming up the segmenter.",)
    input_type = str
    gold_type = None
    output_type = Pieces

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[str, None]]:
        for file in files:
            if format == "conllu":
                lines = [(each.line, each.text, each.starts_document) for each in read_conllu(file)]
            else:
                lines = [(number, line, number == 1) for number, line in file.lines()]
            for number, line, starts_document in lines:
                if text := normalise(line):
                    yield Case(text, None, file.name, number, starts_document)

    def size(self, case: Case[str, None]) -> int:
        return len(case.input.split())

    def check(self, input: str, output: object) -> Pieces:
        pieces = as_list(output, "strings")
        if not all(isinstance(piece, str) for piece in pieces):
            raise BadOutput(f"expected a list of strings, found {brief(pieces)}")
        # Otherwise, dropping text would be the way to win.
        if _letters("".join(pieces)) != _letters(input):
            raise BadOutput(f"the pieces spell {brief(''.join(pieces))}, which is not the input")
        unknown = [position for position, piece in enumerate(pieces) if isinstance(piece, Unknown)]
        return Pieces([str(piece) for piece in pieces], unknown)

    def count(self, case: Case[str, None], output: Pieces | None) -> PieceCounts:
        words, characters = self.size(case), len(case.input.replace(" ", ""))
        if output is None:  # as bad as the worst valid output: each character and each word's space alone
            return PieceCounts(1, words, characters + words, characters, characters, 0)
        unknown = [max(1, len(output.pieces[position].strip())) for position in output.unknown]
        spelled = "".join(output.pieces)
        spelled = spelled if "▁" in case.input else spelled.replace("▁", " ")
        pieces = len(output.pieces) - len(unknown) + sum(unknown)
        return PieceCounts(1, words, pieces, characters, sum(unknown), int(spelled.strip() == case.input))

    def ideal(self, case: Case[str, None]) -> None:
        return None

    def mistakes(self, case: Case[str, None], output: Pieces) -> list[Mistake]:
        """With no gold pieces to miss, every piece beyond one a word counts."""
        counts = self.count(case, output)
        return [
            *[Mistake("extra piece")] * (counts.pieces - counts.words),
            *[Mistake("unknown character")] * counts.unknown_characters,
            *[Mistake("no round trip")] * (1 - counts.round_trips),
        ]

    def atoms(self, case: Case[str, None], output: Pieces) -> list[Atom]:
        ends = accumulate((len(_letters(piece)) for piece in output.pieces), initial=0)
        return [Atom(piece.replace(" ", "▁"), span) for piece, span in zip(output.pieces, pairwise(ends), strict=True)]

    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        sizes = {impl: row["vocabulary_size"] for impl, row in figures.items() if "vocabulary_size" in row}
        if not sizes or max(sizes.values()) <= _EQUAL_WITHIN * min(sizes.values()):
            return []
        listed = ", ".join(f"{impl} has {size:,.0f}" for impl, size in sizes.items())
        return [f"The vocabularies differ in size, and a larger one needs fewer pieces: {listed}."]


def normalise(text: str) -> str:
    """
    >>> normalise(" ﬁn  ²… ")
    'fin 2...'
    """
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _letters(text: str) -> str:
    return "".join(text.replace("▁", " ").split())


TASK = Subwords()
