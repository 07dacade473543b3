"""Tokenising: a gold sentence to the spans of its words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.plain import read_token_lines
from harness.formats.segmentations import place_pieces
from harness.formats.spans import to_spans
from harness.metrics.metric import count_matches, f_measures
from harness.protocol import Span
from harness.tasks.capabilities.applying import AppliesToText, Piece, pieces_of
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.mistakes.segments import token_atoms, token_mistakes
from harness.tasks.task import Case, Task, as_list


class Layers(NamedTuple):
    """A sentence's gold spans. *don't* is one surface token and two syntactic words."""

    words: list[Span]
    tokens: list[Span]


class Tokenised(NamedTuple):
    """The predicted words of a sentence, and its surface tokens if a CoNLL-U file gives them apart."""

    words: list[Span]
    tokens: list[Span] | None = None


class TokenCounts(NamedTuple):
    """The matched, gold and predicted spans of one sentence: of its words, and of its surface tokens."""

    matched: int
    gold: int
    predicted: int
    token_matched: int
    token_gold: int
    token_predicted: int


_F1, _PRECISION, _RECALL = f_measures("syntactic words")
_TOKEN_F1, _, _ = f_measures("surface tokens", "token_")


class Tokens(
    Task[str, Layers, Tokenised], PresentsTargets, ShowsMistakes, HasLineFormat, ReadsPredictions, AppliesToText
):
    """Finds the words of a sentence. Scored by F1 over exact spans."""

    name = "tokens"
    stage = 30
    summary = "a sentence to the spans of its words"
    formats = ("conllu", "text")
    layers = ("tokens",)
    corrections = (
        "JSON, tables and a token a line are no longer read as plain text, and multiword tokens and rebuilt text "
        "follow Unicode's case and scripts.",
    )
    unit = "words"
    counts = TokenCounts
    metrics = (_F1, _TOKEN_F1, _PRECISION, _RECALL)
    warm_up = ('Dr. Warm didn\'t pay $4.50 (see "www.example.org")...',)

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[str, Layers]]:
        """A case for each sentence of `files`, which are in `format`."""
        for file in files:
            if format == "text":
                for line, text, spans in read_token_lines(file):
                    yield Case(text, Layers(spans, spans), file.name, line)
                continue
            for sentence in read_conllu(file):
                gold = Layers(sentence.word_spans, sentence.token_spans)
                yield Case(sentence.text, gold, file.name, sentence.line, sentence.starts_document)

    def target(self, gold: Layers) -> list[Span]:
        """The spans of the syntactic words in `gold`, which learners train on."""
        return gold.words

    def size(self, case: Case[str, Layers]) -> int:
        """The number of gold words in `case`."""
        return len(case.gold.words)

    def check(self, input: str, output: object) -> Tokenised:
        """The spans in `input` of an `output` of spans or strings."""
        return Tokenised(to_spans(input, as_list(output, "spans or strings")))

    def count(self, case: Case[str, Layers], output: Tokenised | None) -> TokenCounts:
        """The words and the tokens of `output` that have exactly a gold span of `case`."""
        words, tokens = output or Tokenised([])
        tokens = words if tokens is None else tokens
        return TokenCounts(
            matched=count_matches(case.gold.words, words),
            gold=len(case.gold.words),
            predicted=len(words),
            token_matched=count_matches(case.gold.tokens, tokens),
            token_gold=len(case.gold.tokens),
            token_predicted=len(tokens),
        )

    def ideal(self, case: Case[str, Layers]) -> Tokenised:
        """The gold words and tokens of `case`."""
        return Tokenised(*case.gold)

    def mistakes(self, case: Case[str, Layers], output: Tokenised) -> list[Mistake]:
        """Each stretch of `case` that `output` divides otherwise than gold."""
        return token_mistakes(case.input, case.gold.words, output.words)

    def atoms(self, case: Case[str, Layers], output: Tokenised) -> list[Atom]:
        """The words of `output` in the text of `case`."""
        return token_atoms(case.input, output.words)

    def pieces(self, text: str, output: Tokenised) -> list[Piece]:
        """The words of `output`, placed in `text`."""
        return pieces_of(text, output.words)

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """The tokens `pieces` with spaces between. A space inside one becomes an underscore."""
        return " ".join("_".join(piece.text.split()) for piece in pieces)

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[Tokenised] | None:
        """The words of `inputs` in `file` if its `format` is CoNLL-U. Its sentences need not be the gold ones."""
        if format != "conllu":
            return None
        sentences = list(read_conllu(file))
        words = ((each.line, span.of(each.text)) for each in sentences for span in each.word_spans)
        tokens = ((each.line, span.of(each.text)) for each in sentences for span in each.token_spans)
        return list(map(Tokenised, place_pieces(inputs, words, file.name), place_pieces(inputs, tokens, file.name)))


TASK = Tokens()
