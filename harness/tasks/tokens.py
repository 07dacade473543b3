"""Tokenising: a gold sentence to its words, as spans or as the forms that a multiword token stands for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.plain import read_token_lines
from harness.formats.segmentations import place_pieces
from harness.metrics.alignment import align
from harness.metrics.metric import Metric, count_matches, f_measures
from harness.protocol import Multiword, Span, Tokenisation
from harness.tasks._token_layers import Layers, Token, gold_layers, layers_of, output_layers
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PlacesTargets
from harness.tasks.capabilities.scoring import ChoosesMetrics
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.mistakes.segments import token_atoms, token_mistakes
from harness.tasks.task import Case, Task, as_list

Sentence = Case[str, Layers]


class TokenCounts(NamedTuple):
    """The matched, gold and predicted items of one sentence: words by span, surface tokens, and words by form."""

    matched: int
    gold: int
    predicted: int
    token_matched: int
    token_gold: int
    token_predicted: int
    conll_matched: int
    conll_gold: int
    conll_predicted: int


_F1, _PRECISION, _RECALL = f_measures("syntactic words")
_TOKEN_F1, _, _ = f_measures("surface tokens", "token_")
_CONLL_F1, _, _ = f_measures("words, those inside multiword tokens too: CoNLL 2018's Words", "conll_")


class Tokens(
    Task[str, Layers, Layers],
    ChoosesMetrics,
    PlacesTargets,
    ShowsMistakes,
    HasLineFormat,
    ReadsPredictions,
    AppliesToText,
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
        "The examples now hold the words of multiword tokens such as au, for the new metric conll_f1.",
    )
    unit = "words"
    counts = TokenCounts
    metrics = (_F1, _TOKEN_F1, _PRECISION, _RECALL, _CONLL_F1)
    warm_up = ('Dr. Warm didn\'t pay $4.50 (see "www.example.org")...',)

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Sentence]:
        """A case for each sentence of `files`, which are in `format`."""
        for file in files:
            if format == "text":
                for line, text, spans in read_token_lines(file):
                    yield Case(text, Layers(spans, [*spans]), file.name, line)
                continue
            for sentence in read_conllu(file):
                gold = gold_layers(sentence)
                yield Case(sentence.text, gold, file.name, sentence.line, sentence.starts_document)

    def metrics_for(self, cases: Sequence[Sentence]) -> Sequence[Metric]:
        """All the metrics. Where `cases` have words that spans cannot give, `conll_f1` stands beside the headline."""
        is_rewritten = any(case.gold.rewritten for case in cases)
        return (_F1, _CONLL_F1, _TOKEN_F1, _PRECISION, _RECALL) if is_rewritten else self.metrics

    def target_in(self, input: str, gold: Layers) -> Tokenisation:
        """The spans of the words of `input` in `gold`, which learners train on, with its surface tokens."""
        if not (multiwords := gold.multiwords(input)):
            return Tokenisation(gold.words)
        tokens = (Multiword(span, multiwords[span]) if span in multiwords else span for span in gold.surface)
        return Tokenisation(gold.words, tokens)

    def size(self, case: Sentence) -> int:
        """The number of gold words in `case`. A token that its words do not spell counts once."""
        return len(case.gold.words)

    def check(self, input: str, output: object) -> Layers:
        """The words and tokens in `input` of an `output` of spans or strings, any of which may be in a `Multiword`."""
        return output_layers(input, as_list(output, "spans or strings"))

    def count(self, case: Sentence, output: Layers | None) -> TokenCounts:
        """The words and the tokens of `output` that have exactly a gold span of `case`, and the words that align."""
        gold, found = case.gold, output or Layers([])
        words = aligned = count_matches(gold.words, found.words), len(gold.words), len(found.words)
        tokens = count_matches(gold.surface, found.surface), len(gold.surface), len(found.surface)
        if gold.has_multiwords or found.has_multiwords:
            wanted, given = gold.placed_words(case.input), found.placed_words(case.input)
            aligned = sum(1 for _ in align(wanted, given)), len(wanted), len(given)
        return TokenCounts(*words, *tokens, *aligned)

    def ideal(self, case: Sentence) -> Layers:
        """The gold words and tokens of `case`."""
        return case.gold

    def mistakes(self, case: Sentence, output: Layers) -> list[Mistake]:
        """Each stretch of `case` that `output` divides otherwise than gold, and each token that it expands wrongly."""
        found = token_mistakes(case.input, case.gold.words, output.words)
        if not (case.gold.rewritten or output.rewritten):
            return found
        wanted, given = _unspelled(case.gold), _unspelled(output)
        shared = sorted(set(case.gold.words).intersection(output.words))
        return found + [Mistake("multiword token", *span) for span in shared if wanted.get(span) != given.get(span)]

    def atoms(self, case: Sentence, output: Layers) -> list[Atom]:
        """The words of `output` in the text of `case`. A token that they do not spell is shown as `au→à+le`."""
        expansions = _unspelled(output)
        return [
            Atom(f"{atom.text}→{words}", (span, words), *span) if (words := expansions.get(span)) else atom
            for span, atom in zip(output.words, token_atoms(case.input, output.words), strict=True)
        ]

    def pieces(self, text: str, output: Layers) -> list[Piece]:
        """The words of `output`, placed in `text`. Those that do not spell their token each cover all of it."""
        return [Piece(form, *span) for form, span in output.located(text)]

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """The tokens `pieces` with spaces between. A space inside one becomes an underscore."""
        return " ".join("_".join(piece.text.split()) for piece in pieces)

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[Layers] | None:
        """The words of `inputs` in `file` if its `format` is CoNLL-U. Its sentences need not be the gold ones."""
        if format != "conllu":
            return None
        sentences = list(read_conllu(file))
        words = ((each.line, span.of(each.text)) for each in sentences for span in each.word_spans)
        tokens = ((each.line, span.of(each.text)) for each in sentences for span in each.token_spans)
        forms = (tuple([word.form for word in parts]) for each in sentences for _, parts in each.tokens())
        return [
            Layers(spans, layers_of(text, map(Token, surface, forms)).tokens)
            for text, spans, surface in zip(
                inputs, place_pieces(inputs, words, file.name), place_pieces(inputs, tokens, file.name), strict=True
            )
        ]


def _unspelled(layers: Layers) -> dict[Span, str]:
    """The words of each token that they do not spell, in lower case as they are scored, with `+` between them."""
    return {span: "+".join(forms).lower() for span, forms in layers.rewritten.items() if span in layers.words}


TASK = Tokens()
