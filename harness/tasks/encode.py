"""Encoding: a text, exactly as it is, to the ids of a language model's tokens. It needs no gold labels."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from harness.errors import BadOutput, type_name
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.morphemes import Analysis, read_analyses
from harness.formats.raw_text import read_raw_text
from harness.metrics.lost_text import utf8_length
from harness.metrics.metric import Metric
from harness.protocol import Adapter, Span
from harness.tasks._encoded import Encoded, Examiner
from harness.tasks._encoding_counts import (
    GOLD_METRICS,
    METRICS,
    Parts,
    Text,
    TokenCounts,
    charged_tokens,
    count_one,
    count_together,
)
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.reading import ReadsAnyText
from harness.tasks.capabilities.scoring import BarsRows, ChoosesMetrics, CostsLanguages, CountsTogether, ExaminesOutputs
from harness.tasks.capabilities.showing import HasExactOutputs, ShowsCuts, ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.mistakes.pieces import Cut, cuts_of
from harness.tasks.task import Counts, Task, as_list

_MOST_LOST = 1.0  # percent: a few rare symbols in a page, which the charge for lost bytes covers


class Encode(
    Task[str, Parts | None, Encoded],
    ReadsAnyText,
    PresentsTargets,
    ExaminesOutputs,
    CountsTogether,
    ChoosesMetrics,
    BarsRows,
    CostsLanguages,
    ShowsMistakes,
    ShowsCuts,
    HasExactOutputs,
    HasLineFormat,
    AppliesToText,
):
    """The task of turning text into token ids."""

    name = "encode"
    stage = 55
    summary = "a text, exactly as it is, to a language model's token ids"
    formats = ("conllu", "table", "text")
    unit = "bytes"
    counts = TokenCounts
    metrics = (*METRICS, *GOLD_METRICS)
    warm_up = ("Warming up the tokeniser's 2 paths.", "Прогрев, ﬁn café 預熱 😀")

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Text]:
        """The texts of `files` or, if their `format` is a table, its words with their morphemes."""
        for file in files:
            if format == "conllu":
                for each in read_conllu(file):
                    words = Parts(each.word_spans, are_words=True)
                    yield Text(each.text, words, file.name, each.line, each.starts_document)
            elif format == "table":
                yield from (Text(each.word, _morphemes(each), file.name, each.line) for each in read_analyses(file))
            else:
                yield from (Text(text, None, file.name, line) for line, text in read_raw_text(file))

    def target(self, gold: Parts | None) -> None:
        """Nothing: a learner never sees the `gold` spans."""
        return

    def size(self, case: Text) -> int:
        """The number of bytes that `case` has in UTF-8."""
        return utf8_length(case.input)

    def check(self, input: str, output: object) -> Encoded:
        """The ids in `output`, which are those of `input`."""
        ids = as_list(output, "token ids")
        if wrong := [each for each in ids if isinstance(each, bool) or not hasattr(each, "__index__")]:
            advice = ". Pieces of text are scored by the task subwords" * isinstance(wrong[0], str)
            raise BadOutput(f"expected a list of token ids, but it returned {type_name(wrong[0])} objects{advice}")
        return Encoded(list(map(operator.index, ids)))

    def from_line(self, line: str) -> object:
        """The ids on a `line`, which has spaces between them."""
        return [int(word) if word.isdecimal() and len(word) < 19 else word for word in line.split()]

    def inputs_in(self, passage: str) -> list[tuple[Span, Any]]:
        """The line `passage` as it is, even if it is only spaces."""
        return [(Span(0, len(passage)), passage)] if passage else []

    def pieces(self, text: str, output: Encoded) -> list[Piece]:
        """The ids of `output`, placed in `text`. Without offsets, each is given all of it."""
        spans = output.spans or [Span(0, len(text))] * len(output.ids)
        return [Piece(str(token), *span) for token, span in zip(output.ids, spans, strict=True)]

    def examiner(self, adapter: Adapter[Any, Any]) -> Callable[[str, Encoded], Encoded]:
        """What adds to a text's ids their offsets and their loss, as far as `adapter` can say."""
        return Examiner(adapter)

    def count(self, case: Text, output: Encoded | None) -> TokenCounts:
        """What `output` adds to the metrics on `case`, but for those about the whole text. None is a failure."""
        return count_one(case, output)

    def count_all(self, cases: Sequence[Text], outputs: Sequence[Encoded | None]) -> list[Counts]:
        """The counts of `outputs` on `cases`."""
        return list(count_together(cases, outputs))

    def metrics_for(self, cases: Sequence[Text]) -> Sequence[Metric]:
        """All the metrics if any of `cases` has gold words or morphemes, and otherwise those that need none."""
        return self.metrics if any(case.gold for case in cases) else METRICS

    def bar(self, figures: Mapping[str, float]) -> str:
        """Why a row with these `figures` cannot win: it loses text, or it cannot show that it does not."""
        if (lost := figures.get("lost_share")) is None:
            return "has no decode(ids) to show that it keeps the text"
        return f"loses {lost:.1f}% of the text" if lost > _MOST_LOST else ""

    def cost(self, counts: TokenCounts) -> float:
        """The tokens in `counts`, with the charge for lost bytes."""
        return float(charged_tokens(counts))

    def ideal(self, case: Text) -> None:
        """Nothing, since no `case` has one right encoding."""
        return

    def mistakes(self, case: Text, output: Encoded) -> list[Mistake]:
        """What `output` costs on `case` beyond a token a word, and what it loses."""
        return [
            *[Mistake("extra token")] * (len(output.ids) - len(case.input.split())),
            *[Mistake("lost byte")] * (output.lost or 0),
            *[Mistake("no round trip")] * (output.round_trips is False),
        ]

    def cuts(self, case: Text, output: Encoded) -> list[Cut] | None:
        """The text of `case` as `output` cuts it; None if its tokeniser gives no offsets."""
        spans = output.spans
        return None if spans is None else cuts_of(case.input, spans, set(output.unknown or ()))

    def words(self, case: Text) -> list[Span] | None:
        """The gold words of `case`, if it has any."""
        return case.gold.spans if case.gold and case.gold.are_words else None

    def atoms(self, case: Text, output: Encoded) -> list[Atom]:
        """The pieces of `output` on `case` or, without offsets, its ids."""
        if (cuts := self.cuts(case, output)) is None:
            return [Atom(str(token), token) for token in output.ids]
        return [Atom(cut.label, cut, cut.start, cut.start + len(cut.text)) for cut in cuts]

    def exact(self, output: Encoded) -> str:
        """The ids of `output`."""
        return " ".join(map(str, output.ids))


def _morphemes(analysis: Analysis) -> Parts | None:
    if (cuts := analysis.boundaries) is None:
        return None
    return Parts([Span(*edges) for edges in pairwise([0, *cuts, len(analysis.word)])], are_words=False)


TASK = Encode()
