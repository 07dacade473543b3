"""Language modelling: a sentence to the log probability of each word, and of its end.

Perplexities compare only over one vocabulary, so the task owns it: the words seen twice in training. Every other
word reaches a model as `UNK`, in training and in testing.
"""

import copy
import math
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self

from harness.errors import BadOutput, brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.tagged_text import read_word_lines, without_markers
from harness.metrics.metric import Metric, percentage
from harness.protocol import END, UNK, Adapter, ClosedVocabulary
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.presenting import PresentsInputs
from harness.tasks.capabilities.reading import SharesFromTraining
from harness.tasks.capabilities.scoring import AuditsModels, HasCaveats
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list

Words = tuple[str, ...]
Sentence = Case[Words, None]
LogProbabilities = list[float | None]
"""None stands for the logarithm of 0."""

_RESERVED = {"<s>", END, UNK}
_SURPRISING = math.log(1e-4)
_AUDIT_SECONDS, _AUDIT_TRIAL = 30, 20
_ROUNDING, _TOO_MUCH = 1e-4, 1.01


class SurpriseCounts(NamedTuple):
    """A sentence's negative log probability, its events of probability 0, and its words plus its end."""

    surprise: float
    impossible: int
    events: int


class LanguageModel(
    Task[Words, None, LogProbabilities],
    SharesFromTraining,
    PresentsInputs,
    AuditsModels,
    HasCaveats,
    ShowsMistakes,
    HasLineFormat,
    AppliesToText,
):
    """Gives each word of a sentence, and its end, a log probability. Scored by perplexity."""

    name = "lm"
    stage = 120
    summary = "a sentence to the log probabilities of its words"
    formats = ("conllu", "text")
    corrections = ("`<s>` and `</s>`, tags, and the syntax of JSON and tables are no longer counted as words.",)
    unit = "words"
    counts = SurpriseCounts
    metrics = (
        Metric(
            "perplexity",
            "over the words and the sentence ends; empty if it is infinite",
            lambda sums: math.e ** (sums.surprise / sums.events) / (sums.impossible == 0),
            better="lower",
        ),
        percentage("zero_probability", "words and ends of probability 0", "impossible", "events", better="lower"),
    )
    warm_up = ((UNK,),)

    _known: Mapping[str, str] | None = None

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Sentence]:
        """A case for each sentence of `files`, which are in `format`. `<s>` and `</s>` are left out."""
        for file in files:
            if format == "conllu":
                for each in read_conllu(file):
                    for words in without_markers([word.form for word in each.words]):
                        yield Case(words, None, file.name, each.line, each.starts_document)
            else:
                yield from (
                    Case(words, None, file.name, line) for line, words in read_word_lines(file, format == "brown")
                )

    def learn_shared(self, train: Sequence[Sentence]) -> list[str]:
        """The vocabulary: the words that occur at least twice in `train`."""
        counts = Counter(word for case in train for word in case.input)
        return sorted(word for word, count in counts.items() if count > 1 and word not in _RESERVED)

    def with_shared(self, shared: Any) -> Self:
        """A copy of this task whose vocabulary is `shared`, or which has none if that is None."""
        task = copy.copy(self)
        task._known = None if shared is None else {word: word for word in shared}
        return task

    def share_with(self, adapter: Adapter[Any, Any]) -> None:
        """Tell `adapter` the vocabulary, if it takes one."""
        if self._known is not None and isinstance(adapter, ClosedVocabulary):
            adapter.set_vocabulary([UNK, END, *self._known])

    def present(self, input: Words) -> Words:
        """The words of `input`, with `UNK` for those outside the vocabulary."""
        return input if self._known is None else tuple([self._known.get(word, UNK) for word in input])

    def size(self, case: Sentence) -> int:
        """The number of words in `case`."""
        return len(case.input)

    def check(self, input: Words, output: object) -> LogProbabilities:
        """`output`, which must have a log probability for each word of `input` and for its end."""
        given = as_list(output, "numbers")
        try:
            numbers = list(map(float, given))
        except (TypeError, ValueError):
            raise BadOutput(f"expected a list of numbers, found {brief(given)}") from None
        if len(numbers) != len(input) + 1:
            raise BadOutput(f"expected {len(input) + 1} numbers, for each word and the end, found {len(numbers)}")
        if not all(number <= _ROUNDING for number in numbers):
            raise BadOutput(f"a log probability is at most 0, found {brief(numbers)}")
        return [None if number == -math.inf else number for number in numbers]

    def count(self, case: Sentence, output: LogProbabilities | None) -> SurpriseCounts:
        """How improbable `output` finds `case`. A failure gives every word probability 0."""
        possible = [each for each in output or [] if each is not None]
        return SurpriseCounts(-math.fsum(possible), len(case.input) + 1 - len(possible), len(case.input) + 1)

    def audit(self, adapter: Adapter[Any, Any], inputs: Sequence[Words]) -> dict[str, float]:
        """Check that the next-word probabilities of `adapter` sum to 1, after two words of `inputs` in either order."""
        if self._known is None:
            return {}
        vocabulary, opening = [UNK, END, *self._known], self.present(max(inputs[:100], key=len))[:2]
        started = time.perf_counter()
        _next_word(adapter, opening, vocabulary[:_AUDIT_TRIAL])
        is_slow = 2 * (time.perf_counter() - started) / _AUDIT_TRIAL * len(vocabulary) > _AUDIT_SECONDS
        if is_slow and time.perf_counter() - started > 0.1:
            return {"vocabulary_size": len(vocabulary)}
        totals = [math.fsum(map(math.exp, _next_word(adapter, each, vocabulary))) for each in (opening, opening[::-1])]
        if max(totals) > _TOO_MUCH:
            raise BadOutput(f"The probabilities of the next word sum to {max(totals):.4g}, so it has no perplexity")
        return {
            "vocabulary_size": len(vocabulary),
            "total_probability": round(max(totals, key=lambda t: abs(t - 1)), 6),
        }

    def caveats(self, figures: Mapping[str, Mapping[str, float]]) -> list[str]:
        """Warnings of the rows in `figures` whose perplexity is infinite, distorted or unchecked."""
        scored = {impl: row.get("total_probability") for impl, row in figures.items() if "perplexity" in row}
        unchecked = [impl for impl, total in scored.items() if total is None]
        uneven = [f"{impl} {total:.4f}" for impl, total in scored.items() if total and abs(total - 1) > _ROUNDING]
        infinite = [impl for impl, row in figures.items() if row.get("zero_probability")]
        notes = {
            "Some words have probability 0, so the perplexity is infinite": infinite,
            "The probabilities of the next word do not sum to 1, which distorts the perplexity": uneven,
            "It was not checked that the probabilities sum to 1": unchecked,
        }
        return [f"{note}: {', '.join(impls)}." for note, impls in notes.items() if impls]

    def ideal(self, case: Sentence) -> None:
        """None, since `case` has no gold probabilities."""

    def mistakes(self, case: Sentence, output: LogProbabilities) -> list[Mistake]:
        """Each word of `case` that `output` finds impossible or very unlikely."""
        return [
            Mistake("probability 0" if each is None else "probability under 0.0001")
            for each in output
            if each is None or each < _SURPRISING
        ]

    def atoms(self, case: Sentence, output: LogProbabilities) -> list[Atom]:
        """The words of `case`, each with its log probability in `output`."""
        return [
            Atom(f"{word}:{-math.inf if each is None else each:.1f}", (position, each is None or each < _SURPRISING))
            for position, (word, each) in enumerate(zip((*case.input, END), output, strict=True))
        ]

    def to_line(self, input: Words) -> str:
        """The words of `input` as a model sees them, with spaces between."""
        return " ".join("_".join(word.split()) for word in self.present(input))

    def from_text(self, text: str) -> Words:
        """The words of `text`, which is already tokenised, without any `<s>` and `</s>`."""
        return tuple(word for sentence in without_markers(text.split()) for word in sentence)

    def pieces(self, text: str, output: LogProbabilities) -> list[Piece]:
        """The log probabilities of `output`, each placed at its word in `text`."""
        pieces, end = [], 0
        for word, each in zip((*self.from_text(text), ""), output, strict=True):
            start = text.index(word, end)
            pieces.append(Piece(f"{-math.inf if each is None else each:.4f}", start, end := start + len(word)))
        return pieces


def _next_word(adapter: Any, context: Words, words: Sequence[str]) -> list[float]:
    if hasattr(adapter, "next_word"):
        return list(adapter.next_word(context, words))
    sentences = [context if word == END else (*context, word) for word in words]
    return [list(output)[len(context)] for output in adapter.predict(sentences)]


TASK = LanguageModel()
