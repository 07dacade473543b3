"""Subword segmentation: a sentence to pieces from a learned vocabulary.

Everyone gets the same normalised text. Pieces show the spaces between words, as spaces or as `▁`.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from harness.errors import BadOutput, brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.morphemes import Analysis, has_parts, read_analyses
from harness.metrics.metric import Metric, f_measures, percentage
from harness.protocol import Span, Unknown
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.scoring import HasCaveats
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list

_EQUAL_WITHIN = 1.01


Text = Case[str, list[int] | None]
"""The gold labels, if any, are where a word's morphemes meet."""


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
    boundary_matched: int
    boundary_gold: int
    boundary_predicted: int
    analysed: int


class Subwords(
    Task[str, list[int] | None, Pieces],
    RecognisesFiles,
    PresentsTargets,
    HasCaveats,
    ShowsMistakes,
    HasLineFormat,
    AppliesToText,
):
    name = "subwords"
    stage = 50
    summary = "a sentence to pieces from a learned vocabulary"
    formats = ("conllu", "table", "text")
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
        replace(f_measures("the boundaries between morphemes", "boundary_")[0], covers="analysed"),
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

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Text]:
        for file in files:
            if format == "table":
                yield from (_word(analysis, file) for analysis in read_analyses(file))
            elif format == "conllu":
                sentences = read_conllu(file)
                yield from (
                    Text(normalise(each.text), None, file.name, each.line, each.starts_document) for each in sentences
                )
            else:
                yield from (
                    Text(normalise(line), None, file.name, number) for number, line in file.lines() if line.strip()
                )

    def target(self, gold: list[int] | None) -> None:
        return None

    def recognises(self, format: str, file: TextFile) -> bool:
        return format != "table" or has_parts(file)

    def size(self, case: Text) -> int:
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

    def count(self, case: Text, output: Pieces | None) -> PieceCounts:
        words, characters = self.size(case), len(case.input.replace(" ", ""))
        boundaries = _boundary_counts(case.gold, output)
        if output is None:  # as bad as the worst valid output: each character and each word's space alone
            return PieceCounts(1, words, characters + words, characters, characters, 0, *boundaries)
        unknown = [max(1, len(output.pieces[position].strip())) for position in output.unknown]
        spelled = "".join(output.pieces)
        spelled = spelled if "▁" in case.input else spelled.replace("▁", " ")
        pieces = len(output.pieces) - len(unknown) + sum(unknown)
        return PieceCounts(1, words, pieces, characters, sum(unknown), int(spelled.strip() == case.input), *boundaries)

    def ideal(self, case: Text) -> None:
        return None

    def mistakes(self, case: Text, output: Pieces) -> list[Mistake]:
        """With no gold pieces to miss, every piece beyond one a word counts."""
        counts = self.count(case, output)
        return [
            *[Mistake("extra piece")] * (counts.pieces - counts.words),
            *[Mistake("unknown character")] * counts.unknown_characters,
            *[Mistake("no round trip")] * (1 - counts.round_trips),
        ]

    def atoms(self, case: Text, output: Pieces) -> list[Atom]:
        spans = pairwise(_ends(output))
        return [Atom(piece.replace(" ", "▁"), span) for piece, span in zip(output.pieces, spans, strict=True)]

    def from_text(self, text: str) -> str:
        return normalise(text)

    def pieces(self, text: str, output: Pieces) -> list[Piece]:
        """A piece that is only a space has an empty span, where the piece before it ends."""
        origins, placed = _origins(text), []
        for piece, (start, end) in zip(output.pieces, pairwise(_ends(output)), strict=True):
            edge = origins[end - 1].end if end else 0
            placed.append(Piece(piece.replace(" ", "▁"), origins[start].start if start < end else edge, edge))
        return placed

    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        sizes = {impl: row["vocabulary_size"] for impl, row in figures.items() if "vocabulary_size" in row}
        if not sizes or max(sizes.values()) <= _EQUAL_WITHIN * min(sizes.values()):
            return []
        listed = ", ".join(f"{impl} has {size:,.0f}" for impl, size in sizes.items())
        return [f"The vocabularies differ in size, and a larger one needs fewer pieces: {listed}."]


def _word(analysis: Analysis, file: TextFile) -> Text:
    word = normalise(analysis.word)
    return Case(word, analysis.boundaries if word == analysis.word else None, file.name, analysis.line)


def _ends(output: Pieces) -> list[int]:
    """Where each piece starts and the last one ends, not counting spaces."""
    return list(accumulate((len(_letters(piece)) for piece in output.pieces), initial=0))


def _boundary_counts(gold: list[int] | None, output: Pieces | None) -> tuple[int, int, int, int]:
    if gold is None:
        return 0, 0, 0, 0
    ends = _ends(output) if output else [0]
    found = set(ends) - {0, ends[-1]}
    return len(found.intersection(gold)), len(gold), len(found), 1


def _origins(text: str) -> list[Span]:
    """For each character of the normalised text but its spaces, the characters of the raw text that gave it."""
    origins = []
    for word in re.finditer(r"\S+", text):
        whole = _letters(normalise(word[0]))
        apart = list(whole) if whole == word[0] else [_letters(normalise(each)) for each in word[0]]
        if "".join(apart) == whole:
            origins += [Span(at, at + 1) for at, letters in enumerate(apart, word.start()) for _ in letters]
        else:  # characters were combined, so only the word can be placed
            origins += [Span(*word.span())] * len(whole)
    return origins


def normalise(text: str) -> str:
    """
    >>> normalise(" ﬁn  ²… ")
    'fin 2...'
    """
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _letters(text: str) -> str:
    return "".join(text.replace("▁", " ").split())


TASK = Subwords()
