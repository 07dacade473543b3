"""Lexical normalisation: the words of a message to their standard forms, scored as in the W-NUT 2015 shared task."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.characters import same
from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.messages import read_messages
from harness.metrics.metric import Metric, f_measures
from harness.tasks._word_by_word import (
    caseless,
    changes,
    offsets,
    one_string_each,
    placed,
    split_answers,
    word_atoms,
    words_of,
)
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task

Words = tuple[str, ...]
Message = Case[Words, list[str]]


class ChangeCounts(NamedTuple):
    """Words that were changed rightly, that need a change, that were changed, and that were changed needlessly."""

    matched: int
    gold: int
    predicted: int
    spoiled: int


_F1, _PRECISION, _RECALL = f_measures("changed words, ignoring case")


class Normalise(Task[Words, list[str], list[str]], ShowsMistakes, HasLineFormat, ReadsPredictions, AppliesToText):
    """The input is the words of a message, and the gold labels and the output are a standard form for each."""

    name = "normalise"
    stage = 90
    summary = "words to their standard forms"
    corrections = ("Words that differ only in case, or in how their accents are encoded, are equal in every script.",)
    formats = ("messages",)
    unit = "words"
    counts = ChangeCounts
    metrics = (
        _F1,
        Metric(
            "error_reduction",
            "the share of errors that is gone, against leaving every word alone",
            lambda sums: 100 * (sums.matched - sums.spoiled) / sums.gold,
        ),
        _PRECISION,
        _RECALL,
    )
    warm_up = (("Ur", "waaarmin", "upp", "!"),)
    rewrites = True

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Message]:
        """An example for each message in the gold `files`."""
        return (Case(words, forms, file.name, line) for file in files for line, words, forms in read_messages(file))

    def size(self, case: Message) -> int:
        """The number of words in `case`."""
        return len(case.input)

    def check(self, input: Words, output: object) -> list[str]:
        """`output` as a string for each word of `input`. Raises `BadOutput` if it is anything else."""
        return one_string_each(input, output)

    def count(self, case: Message, output: list[str] | None) -> ChangeCounts:
        """How the changes in `output` compare with those of `case`. A failure gets every word wrong."""
        kinds = [kind for kind, _ in self._judge(case, output)]
        matched, wrong, spoiled = map(kinds.count, ("right", "wrong form", "changed needlessly"))
        return ChangeCounts(matched, matched + wrong + kinds.count("missed"), matched + wrong + spoiled, spoiled)

    def _judge(self, case: Message, output: list[str] | None) -> Iterator[tuple[str, int]]:
        for position, (word, gold) in enumerate(zip(case.input, case.gold, strict=True)):
            is_kept = output is not None and same(output[position], word, _plain)
            if not same(gold, word, _plain):
                is_right = output is not None and same(output[position], gold, _plain)
                yield "right" if is_right else "missed" if is_kept else "wrong form", position
            elif not is_kept:
                yield "changed needlessly", position

    def ideal(self, case: Message) -> list[str]:
        """The gold forms of `case`."""
        return case.gold

    def mistakes(self, case: Message, output: list[str]) -> list[Mistake]:
        """One for each word of `case` whose form in `output` is not the gold one."""
        spans = offsets(case.input)
        return [Mistake(kind, *spans[position]) for kind, position in self._judge(case, output) if kind != "right"]

    def atoms(self, case: Message, output: list[str]) -> list[Atom]:
        """The words of `case`, each with any change that `output` makes to it."""
        return word_atoms(case.input, changes(case.input, output), list(map(_plain, output)))

    def from_line(self, line: str) -> list[str]:
        """The forms on `line`, between tabs or else spaces."""
        return split_answers(line)

    def from_text(self, text: str) -> Words:
        """The words of `text`."""
        return words_of(text)

    def pieces(self, text: str, output: list[str]) -> list[Piece]:
        """Each form of `output`, at the place of its word in `text`."""
        return placed(text, output)

    def read_outputs(
        self, inputs: Sequence[Words], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[str]] | None:
        """The forms for each of `inputs`, if `file` is in the format of a gold file, with the gold words."""
        if format != "messages" and one_line_each:
            return None
        messages = list(read_messages(file))
        for message, expected in zip(messages, inputs, strict=False):
            if message.words != expected:
                raise file.error(message.line, f"these are not the gold words, {brief(' '.join(expected))}.")
        return [message.forms for message in messages]


def _plain(form: str) -> str:
    return " ".join(caseless(form).split())


TASK = Normalise()
