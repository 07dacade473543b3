"""Compound splitting: a word to its parts.

A boundary is where a part starts, so a linking element may stay on the part before it, or be left out.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from harness.errors import BadOutput, brief
from harness.formats.files import TextFile
from harness.formats.morphemes import COMPOUND, SIMPLE, Analysis, has_parts, read_analyses, split_parts
from harness.formats.spans import to_spans
from harness.metrics.metric import f_measures, percentage
from harness.protocol import Span
from harness.tasks.capabilities.applying import AppliesToText, Piece, pieces_of
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list, checked

Word = Case[str, list[Span]]


class PartCounts(NamedTuple):
    """Of one word. `matched`, `gold` and `predicted` count boundaries, and the rest count words."""

    matched: int
    gold: int
    predicted: int
    right: int
    words: int
    kept_whole: int
    simple_words: int


_F1, _PRECISION, _RECALL = f_measures("boundaries")


class Compounds(
    Task[str, list[Span], list[Span]], RecognisesFiles, ShowsMistakes, HasLineFormat, ReadsPredictions, AppliesToText
):
    """The input is a word, and the gold labels and the output are the spans of its parts."""

    name = "compounds"
    stage = 40
    summary = "a word to the words that it is made of"
    formats = ("table",)
    unit = "words"
    counts = PartCounts
    metrics = (
        _F1,
        percentage("accuracy", "words with every boundary right", "right", "words"),
        _PRECISION,
        _RECALL,
        percentage("kept_whole", "words that are no compound and were left whole", "kept_whole", "simple_words"),
    )
    warm_up = ("Aufwärmwort", "warmupword")
    reads = "words"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Word]:
        """An example for each compound or simple word in the gold `files`."""
        for file in files:
            for analysis in read_analyses(file):
                if analysis.category is None or (
                    analysis.category in (COMPOUND, SIMPLE) and analysis.boundaries is not None
                ):
                    yield Case(analysis.word, _gold_parts(analysis, file), file.name, analysis.line)

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether the table `file` divides words into parts."""
        return has_parts(file)

    def size(self, case: Word) -> int:
        """Each `case` is one word."""
        return 1

    def check(self, input: str, output: object) -> list[Span]:
        """The parts in `output`, as spans that cover the word `input`. Raises `BadOutput` if they are not in it."""
        spans = to_spans(input, as_list(output, "spans or strings"))
        if not spans:
            raise BadOutput("expected at least one part. A word that is no compound is its own only part")
        return _tile(input, spans)

    def count(self, case: Word, output: list[Span] | None) -> PartCounts:
        """How the boundaries of `output` compare with those of `case`."""
        wanted = _boundaries(case.gold)
        if output is None:  # a failure on a word with no boundary to miss must cost something too
            return PartCounts(0, len(wanted), int(not wanted), 0, 1, 0, int(not wanted))
        found = _boundaries(output)
        right, simple = int(wanted == found), int(not wanted)
        return PartCounts(len(wanted & found), len(wanted), len(found), right, 1, right * simple, simple)

    def ideal(self, case: Word) -> list[Span]:
        """The gold parts of `case`."""
        return case.gold

    def mistakes(self, case: Word, output: list[Span]) -> list[Mistake]:
        """One for each boundary that only one of `case` and `output` has."""
        wanted, found = _boundaries(case.gold), _boundaries(output)
        extra = "extra boundary" if wanted else "cut in a simple word"
        return [Mistake("missed boundary")] * len(wanted - found) + [Mistake(extra)] * len(found - wanted)

    def atoms(self, case: Word, output: list[Span]) -> list[Atom]:
        """The parts that `output` cuts the word of `case` into."""
        return [Atom(span.of(case.input), span) for span in output]

    def from_line(self, line: str) -> list[str]:
        """The parts in the last column of `line`."""
        return split_parts(line.rpartition("\t")[2])

    def pieces(self, text: str, output: list[Span]) -> list[Piece]:
        """The parts that `output` cuts the word `text` into."""
        return pieces_of(text, output)

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """The `pieces`, with `+` between them."""
        return "+".join(piece.text for piece in pieces)

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[Span] | BadOutput] | None:
        """The parts of each of `inputs`, if `file` is a table of words and parts. It may have other words too."""
        if format != "table" or (one_line_each and "\t" not in file.text and "," not in file.text):
            return None
        parts = {analysis.word: analysis.parts for analysis in read_analyses(file)}
        return [
            checked(self, word, parts[word]) if word in parts else BadOutput("the table lacks it") for word in inputs
        ]


def _gold_parts(analysis: Analysis, file: TextFile) -> list[Span]:
    try:
        return _tile(analysis.word, to_spans(analysis.word, analysis.parts))
    except BadOutput:
        cause = f"the parts {brief('+'.join(analysis.parts))} are not in {brief(analysis.word)}."
        raise file.error(analysis.line, f"{cause} Spell them as the word does: Schul+bus.") from None


def _tile(word: str, spans: Sequence[Span]) -> list[Span]:
    """Each part runs on to the next, and so takes any linking element or hyphen."""
    starts = [span.start for span in spans[1:] if word[span.start] != "-"]
    return [Span(start, end) for start, end in pairwise([0, *starts, len(word)])]


def _boundaries(spans: Sequence[Span]) -> set[int]:
    return {span.start for span in spans[1:]}


TASK = Compounds()
