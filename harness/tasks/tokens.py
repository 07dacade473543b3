"""Tokenising: a gold sentence to the spans of its words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.metrics.metric import f_measures
from harness.metrics.spans import count_matches, to_spans
from harness.protocol import Span
from harness.task import Case, Task, as_list


class Layers(NamedTuple):
    """*don't* is one surface token and two syntactic words."""

    words: list[Span]
    tokens: list[Span]


class TokenCounts(NamedTuple):
    matched: int
    gold: int
    predicted: int
    token_matched: int
    token_gold: int
    token_predicted: int


_F1, _PRECISION, _RECALL = f_measures("syntactic words")
_TOKEN_F1, _, _ = f_measures("surface tokens", "token_")


class Tokens(Task[str, Layers, list[Span]]):
    name = "tokens"
    stage = 30
    summary = "a sentence to the spans of its words"
    formats = ("conllu",)
    unit = "words"
    counts = TokenCounts
    metrics = (_F1, _TOKEN_F1, _PRECISION, _RECALL)
    warm_up = ('Dr. Warm didn\'t pay $4.50 (see "www.example.org")...',)
    input_type = str
    gold_type = Layers
    output_type = list[Span]

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[str, Layers]]:
        for file in files:
            for sentence in read_conllu(file):
                gold = Layers(sentence.word_spans, sentence.token_spans)
                yield Case(sentence.text, gold, file.name, sentence.line, sentence.starts_document)

    def target(self, gold: Layers) -> list[Span]:
        return gold.words

    def size(self, case: Case[str, Layers]) -> int:
        return len(case.gold.words)

    def check(self, input: str, output: object) -> list[Span]:
        return to_spans(input, as_list(output, "spans or strings"))

    def count(self, case: Case[str, Layers], output: list[Span] | None) -> TokenCounts:
        (words, tokens), predicted = case.gold, output or []
        return TokenCounts(
            matched=count_matches(words, predicted),
            gold=len(words),
            predicted=len(predicted),
            token_matched=count_matches(tokens, predicted),
            token_gold=len(tokens),
            token_predicted=len(predicted),
        )


TASK = Tokens()
