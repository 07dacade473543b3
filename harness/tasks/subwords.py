"""Subword segmentation: a sentence to pieces from a learned vocabulary.

Everyone gets the same normalised text. Pieces show the spaces between words, as spaces or as `▁`, or by
the marks that `formats.piece_marks` reads.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from harness.errors import BadOutput, brief, type_name
from harness.formats.aligning import piece_ends, tile
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.morphemes import Analysis, has_parts, read_analyses
from harness.formats.piece_marks import Reading, readings
from harness.metrics.metric import Metric, f_measures, percentage
from harness.protocol import Span, Unknown
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.scoring import CountsTogether, HasCaveats
from harness.tasks.capabilities.showing import FindsMistakesTogether, ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Counts, Task, as_list

_EQUAL_WITHIN = 1.01


Text = Case[str, list[int] | None]
"""The gold labels, if any, are where a word's morphemes meet."""


class Pieces(NamedTuple):
    """A checked output: pieces that spell the input, spaces aside."""

    pieces: list[str]
    unknown: list[int]
    """The positions of the pieces that are not in the vocabulary."""
    round_trips: bool | None = None
    """Whether the adapter's own pieces spell the input, where `pieces` are the parts of the input that they matched."""
    marks_joins: bool = False
    """The adapter marked where a word goes on, as with `##`."""
    round_trips_as_words: bool = False
    """What `round_trips` would be if each of the adapter's pieces were a whole word."""


class PieceCounts(NamedTuple):
    """What one sentence adds to the metrics."""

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
    CountsTogether,
    HasCaveats,
    ShowsMistakes,
    FindsMistakesTogether,
    HasLineFormat,
    AppliesToText,
):
    """The task of cutting a sentence into pieces."""

    name = "subwords"
    stage = 50
    summary = "a sentence to pieces from a learned vocabulary"
    corrections = (
        "Pieces that have marks such as ## or Ġ, special tokens, or another case or accents are scored, and no longer "
        "count as failures.",
    )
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
        """The sentences of `files`, or the analysed words if their `format` is a table."""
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
        """Nothing: a learner never sees the `gold` boundaries."""
        return

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether `file` suits this task. If its `format` is a table, it must give the parts of words."""
        return format != "table" or has_parts(file)

    def size(self, case: Text) -> int:
        """The number of words between spaces in `case`."""
        return len(case.input.split())

    def check(self, input: str, output: object) -> Pieces:
        """The pieces in `output`, with their marks read. Raises `BadOutput` unless they cover all of `input`."""
        pieces = as_list(output, "strings")
        for piece in pieces:
            if not isinstance(piece, str):
                raise BadOutput(f"expected a list of strings, but it returned {type_name(piece)} objects")
        if _letters("".join(pieces)) != _letters(input):
            for reading in readings(pieces):
                if (spans := tile(input, reading.pieces)) is not None:
                    return _matched(input, reading, spans)
            # Otherwise, dropping text would be the way to win.
            raise BadOutput(f"the pieces spell {brief(''.join(pieces))}, which is not the input")
        unknown = [position for position, piece in enumerate(pieces) if isinstance(piece, Unknown)]
        return Pieces([str(piece) for piece in pieces], unknown)

    def count(self, case: Text, output: Pieces | None) -> PieceCounts:
        """What `output` adds to the metrics on `case`. None is a failure."""
        words, characters = self.size(case), len(case.input.replace(" ", ""))
        boundaries = _boundary_counts(case.gold, output)
        if output is None:  # as bad as the worst valid output: each character and each word's space alone
            return PieceCounts(1, words, characters + words, characters, characters, 0, *boundaries)
        unknown = [max(1, len(output.pieces[position].strip())) for position in output.unknown]
        spelled = "".join(output.pieces)
        spelled = spelled if "▁" in case.input else spelled.replace("▁", " ")
        pieces = len(output.pieces) - len(unknown) + sum(unknown)
        round_trips = spelled.strip() == case.input if output.round_trips is None else output.round_trips
        return PieceCounts(1, words, pieces, characters, sum(unknown), int(round_trips), *boundaries)

    def count_all(self, cases: Sequence[Text], outputs: Sequence[Pieces | None]) -> list[Counts]:
        """The counts of `outputs` on `cases`. If any has marks like `##`, one without them is of whole words."""
        return list(map(self.count, cases, _with_whole_words(cases, outputs) or outputs))

    def mistakes_among(self, cases: Sequence[Text], outputs: Sequence[Pieces | None]) -> list[list[Mistake]] | None:
        """The faults of `outputs` on `cases`, read as `count_all` reads them; None if that changes nothing."""
        if (read := _with_whole_words(cases, outputs)) is None:
            return None
        return [self.mistakes(case, output) if output else [] for case, output in zip(cases, read, strict=True)]

    def ideal(self, case: Text) -> None:
        """Nothing, since no `case` has one right segmentation."""
        return

    def mistakes(self, case: Text, output: Pieces) -> list[Mistake]:
        """The faults of `output` on `case`: extra pieces, unknown characters, and a failed round trip."""
        counts = self.count(case, output)
        return [
            *[Mistake("extra piece")] * (counts.pieces - counts.words),
            *[Mistake("unknown character")] * counts.unknown_characters,
            *[Mistake("no round trip")] * (1 - counts.round_trips),
        ]

    def atoms(self, case: Text, output: Pieces) -> list[Atom]:
        """The pieces of `output` on `case`, as `diff` shows them."""
        spans = pairwise(_ends(output))
        return [Atom(piece.replace(" ", "▁"), span) for piece, span in zip(output.pieces, spans, strict=True)]

    def from_text(self, text: str) -> str:
        """The user's `text`, normalised."""
        return normalise(text)

    def pieces(self, text: str, output: Pieces) -> list[Piece]:
        """The pieces of `output`, placed in the user's `text`. One that is only a space has an empty span."""
        origins, placed = _origins(text), []
        for piece, (start, end) in zip(output.pieces, pairwise(_ends(output)), strict=True):
            edge = origins[end - 1].end if end else 0
            placed.append(Piece(piece.replace(" ", "▁"), origins[start].start if start < end else edge, edge))
        return placed

    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        """A warning if the rows' vocabularies differ in size. `figures` holds each row's metrics."""
        sizes = {impl: row["vocabulary_size"] for impl, row in figures.items() if "vocabulary_size" in row}
        if not sizes or max(sizes.values()) <= _EQUAL_WITHIN * min(sizes.values()):
            return []
        listed = ", ".join(f"{impl} has {size:,.0f}" for impl, size in sizes.items())
        return [f"The vocabularies differ in size, and a larger one needs fewer pieces: {listed}."]


def _word(analysis: Analysis, file: TextFile) -> Text:
    word = normalise(analysis.word)
    return Case(word, analysis.boundaries if word == analysis.word else None, file.name, analysis.line)


def _matched(text: str, reading: Reading, spans: Sequence[Span]) -> Pieces:
    """The parts of `text` at `spans`, with the spaces that the pieces of `reading` have."""
    pieces: list[str] = []
    unknown: list[int] = []
    for piece, span in zip(reading.pieces, spans, strict=True):
        if piece is None:
            parts = re.findall(r"\S+", span.of(text))
        else:
            parts = [" " * piece.startswith(" ") + span.of(text).strip() + " " * (piece[1:].endswith(" "))]
        if piece is None or isinstance(piece, Unknown):
            unknown += range(len(pieces), len(pieces) + len(parts))
        pieces += parts
    round_trips, as_words = (_spell(text, reading.pieces, between) for between in ("", " "))
    return Pieces(pieces, unknown, round_trips, reading.marks_joins, as_words)


def _spell(text: str, pieces: Sequence[str | None], between: str) -> bool:
    """Whether `pieces`, joined by `between`, are exactly `text`. An unknown one, None, may be any characters."""
    spelled = between.join("\0" if piece is None else piece for piece in pieces).strip()
    return piece_ends(text, [None if run == "\0" else run for run in re.split("(\0)", spelled) if run]) is not None


def _with_whole_words(cases: Sequence[Text], outputs: Sequence[Pieces | None]) -> list[Pieces | None] | None:
    """`outputs`, with the pieces of those that have no marks taken for whole words; None if none has marks."""
    if not any(output and output.marks_joins for output in outputs):
        return None
    return [output and _as_words(case.input, output) for case, output in zip(cases, outputs, strict=True)]


def _as_words(text: str, output: Pieces) -> Pieces:
    if output.marks_joins:
        return output
    is_as_given = output.round_trips is None
    return output._replace(round_trips=" ".join(output.pieces) == text if is_as_given else output.round_trips_as_words)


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
    """`text` as every segmenter gets it: in NFKC, with single spaces.

    >>> normalise(" ﬁn  ²… ")
    'fin 2...'
    """
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _letters(text: str) -> str:
    return "".join(text.replace("▁", " ").split())


TASK = Subwords()
