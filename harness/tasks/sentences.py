"""Sentence splitting: a paragraph to the spans of its sentences."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.errors import InputError
from harness.formats.blocks import as_paragraphs
from harness.formats.conllu import Sentence, read_conllu
from harness.formats.files import TextFile
from harness.formats.plain import read_sentence_lines
from harness.formats.segmentations import place_pieces
from harness.formats.spans import to_spans
from harness.metrics.metric import count_matches, f_measures
from harness.protocol import Span
from harness.tasks.capabilities.applying import AppliesToText, Piece, pieces_of
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.mistakes.segments import sentence_atoms, sentence_mistakes
from harness.tasks.task import Case, Task, as_list

Paragraph = Case[str, list[Span]]


class SentenceCounts(NamedTuple):
    """The matched, gold and predicted sentences of one paragraph."""

    matched: int
    gold: int
    predicted: int


class Sentences(Task[str, list[Span], list[Span]], ShowsMistakes, HasLineFormat, ReadsPredictions, AppliesToText):
    """Finds the sentences of a paragraph. Scored by F1 over exact spans."""

    name = "sentences"
    stage = 20
    summary = "a paragraph to the spans of its sentences"
    formats = ("conllu", "text")
    layers = ("sentences",)
    corrections = (
        "A file without paragraphs is cut into blocks, paragraphs that are all single sentences are joined, Thai "
        "sentences are parted by a space, and JSON, tables and a token a line are no longer read as plain text.",
    )
    unit = "sentences"
    counts = SentenceCounts
    metrics = f_measures("exact sentence spans")
    warm_up = ("Dr. Warm arrived at 5 p.m. on Friday. Was it late? No!",)
    reads = "paragraphs"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Paragraph]:
        """A case for each paragraph, or block of sentences, of `files`, which are in `format`."""
        for file in files:
            if format == "text":
                yield from (
                    Case(text, spans, file.name, line) for line, text, spans in read_sentence_lines(file, len(files))
                )
                continue
            paragraphs: list[list[Sentence]] = []
            for sentence in read_conllu(file):
                if sentence.starts_paragraph:
                    paragraphs.append([])
                paragraphs[-1].append(sentence)
            yield from (_join(sentences, file) for sentences in as_paragraphs(paragraphs, file.name, len(files)))

    def size(self, case: Paragraph) -> int:
        """The number of gold sentences in `case`."""
        return len(case.gold)

    def check(self, input: str, output: object) -> list[Span]:
        """The spans in `input` of an `output` of spans or strings."""
        return to_spans(input, as_list(output, "spans or strings"))

    def count(self, case: Paragraph, output: list[Span] | None) -> SentenceCounts:
        """The sentences of `output` that have exactly a gold span of `case`."""
        predicted = output or []
        return SentenceCounts(count_matches(case.gold, predicted), len(case.gold), len(predicted))

    def ideal(self, case: Paragraph) -> list[Span]:
        """The gold sentences of `case`."""
        return case.gold

    def mistakes(self, case: Paragraph, output: list[Span]) -> list[Mistake]:
        """Each boundary that only one of `output` and the gold of `case` has."""
        return sentence_mistakes(case.input, case.gold, output)

    def atoms(self, case: Paragraph, output: list[Span]) -> list[Atom]:
        """The words of `case`, with a bar where `output` ends a sentence."""
        return list(sentence_atoms(case.input, output))

    def to_line(self, input: str) -> str:
        """The paragraph `input` on one line, without tabs."""
        return input.replace("\t", " ").replace("\n", " ").replace("\r", " ")

    def from_line(self, line: str) -> list[str]:
        """The sentences on `line`, which has tabs between them."""
        return line.split("\t")

    def from_text(self, text: str) -> str:
        """The paragraph `text` on one line, since a line break inside it is only wrapping."""
        return text.replace("\n", " ").replace("\r", " ")

    def pieces(self, text: str, output: list[Span]) -> list[Piece]:
        """The sentences of `output`, placed in `text`."""
        return pieces_of(text, output)

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """The sentences `pieces`, one a line."""
        return "".join(" ".join(piece.text.split()) + "\n" for piece in pieces)

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[Span]] | None:
        """The sentences of `inputs` in `file`: CoNLL-U, or one a line. Paragraphs need no marking."""
        if format == "conllu":
            return place_pieces(inputs, ((each.line, each.text) for each in read_conllu(file)), file.name)
        pieces = [(number, piece) for number, line in file.lines() for piece in self.from_line(line)]
        try:
            return place_pieces(inputs, pieces, file.name)
        except InputError:
            if one_line_each:  # a line for each paragraph may rewrite or drop some text
                return None
            raise


def _join(sentences: list[Sentence], file: TextFile) -> Paragraph:
    """Sentences are joined by a space, unless the writer left none."""
    spans, start = [], 0
    for sentence in sentences:
        spans.append(Span(start, start + len(sentence.text)))
        start = spans[-1].end + len(sentence.spacing)
    text = "".join(sentence.text + sentence.spacing for sentence in sentences).rstrip()
    return Case(text, spans, file.name, sentences[0].line, sentences[0].starts_document)


TASK = Sentences()
