"""Spelling correction: a word to its likeliest right spellings.

A list has only misspellings. In running text every word is an example, so changing a right one counts against it.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.characters import is_letters, same
from harness.errors import BadOutput, brief
from harness.formats.conllu import Sentence, Word, read_conllu
from harness.formats.files import TextFile
from harness.formats.tables import WORD, has_corrections, read_table
from harness.metrics.metric import Metric, f_measures, percentage
from harness.protocol import InContext, Span
from harness.tasks._word_by_word import caseless, word_spans
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.presenting import PresentsInputs
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.scoring import ChoosesMetrics
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list

_COLUMNS = {
    "misspelling": WORD | {"misspelling", "misspelled", "misspelt", "typo", "error", "wrong"},
    "correction": {"correction", "correct", "corrected", "right", "gold", "expected", "target"},
}
_TOEFL_COLUMNS = _COLUMNS | {"type": {"type"}, "filename": {"filename"}}
_CONTEXT, _KEPT = 2, 5


class Written(NamedTuple):
    """A word as it was written, with up to two tokens on each side."""

    word: str
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()


Spelled = Case[Written, str]


class SpellingCounts(NamedTuple):
    """Of one word, each 0 or 1.

    `gold` is a misspelling, `predicted` a changed word, and `matched` a misspelling that was put right. `sound` is a
    word that was right as written, and `spoiled` one of those that was changed.
    """

    right: int
    in_five: int
    words: int
    matched: int
    gold: int
    predicted: int
    spoiled: int
    sound: int


_ACCURACY = percentage("accuracy", "words whose first suggestion is right, ignoring case", "right", "words")
_IN_FIVE = percentage("accuracy_5", "words with the right spelling among the first five", "in_five", "words")


class Spelling(
    Task[Written, str, list[str]],
    RecognisesFiles,
    PresentsInputs,
    ChoosesMetrics,
    ShowsMistakes,
    HasLineFormat,
    AppliesToText,
):
    """The input is a word in its context, the gold label its right spelling, and the output suggestions, best first."""

    name = "spelling"
    stage = 80
    summary = "a word, with its context if any, to ranked corrections"
    corrections = (
        "Words with vowel signs or combining accents are examples too, and case is ignored in the same way in every "
        "script.",
    )
    formats = ("conllu", "table")
    unit = "words"
    counts = SpellingCounts
    metrics = (
        _ACCURACY,
        *f_measures("changed words"),
        percentage("false_alarms", "right words that are changed", "spoiled", "sound", better="lower"),
        _IN_FIVE,
    )
    warm_up = (Written("warmming", ("is",), ("up",)),)
    rewrites = True

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Spelled]:
        """An example for each row of a table, or each word of CoNLL-U, in the gold `files`."""
        for file in files:
            if format == "conllu":
                yield from _in_text(file)
            else:
                yield from _listed(file)

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether `file`, which is in `format`, marks any corrections."""
        return "CorrectForm=" in file.text if format == "conllu" else has_corrections(file)

    def metrics_for(self, cases: Sequence[Spelled]) -> Sequence[Metric]:
        """All the metrics if `cases` include rightly spelled words, and otherwise only the two accuracies."""
        has_text = any(case.input.before for case in cases)
        has_right_words = 10 * sum(_plain(case.input.word) == _plain(case.gold) for case in cases) > len(cases)
        return self.metrics if has_text or has_right_words else (_ACCURACY, _IN_FIVE)

    def present(self, input: Written) -> InContext:
        """The word `input` as a string that also carries its context."""
        return InContext(*input)

    def size(self, case: Spelled) -> int:
        """Each `case` is one word."""
        return 1

    def check(self, input: Written, output: object) -> list[str]:
        """The first five suggestions in `output`, a list or one string. With none, the word `input` stays as it is."""
        ranked = [output] if isinstance(output, str) else as_list(output, "strings")[:_KEPT]
        if not all(isinstance(each, str) for each in ranked):
            raise BadOutput(f"expected a string or a list of strings, found {brief(ranked)}")
        return [str(each) for each in ranked if each] or [input.word]

    def count(self, case: Spelled, output: list[str] | None) -> SpellingCounts:
        """How the suggestions `output` compare with the right spelling of `case`. A failure is a wrong change."""
        word, gold, ranked = case.input.word, case.gold, output or [""]
        hits = [same(each, gold, _plain) for each in ranked]
        is_right, is_typo, is_changed = hits[0], not same(word, gold, _plain), not same(ranked[0], word, _plain)
        is_spoiled = is_changed and not is_typo
        counts = (is_right, any(hits), 1, is_right and is_typo, is_typo, is_changed, is_spoiled, not is_typo)
        return SpellingCounts(*map(int, counts))

    def ideal(self, case: Spelled) -> list[str]:
        """The right spelling of `case`, as the only suggestion."""
        return [case.gold]

    def mistakes(self, case: Spelled, output: list[str]) -> list[Mistake]:
        """What is wrong with the first suggestion in `output` for `case`, if anything is."""
        counts = self.count(case, output)
        if counts.right:
            return []
        return [
            Mistake("right word changed" if counts.spoiled else "wrong word" if counts.predicted else "left as it is")
        ]

    def atoms(self, case: Spelled, output: list[str]) -> list[Atom]:
        """The word of `case` in its context, with the first suggestion in `output`."""
        word, before, after = case.input
        return [*map(Atom, before), Atom(f"{word}→{output[0]}", _plain(output[0])), *map(Atom, after)]

    def to_line(self, input: Written) -> str:
        """The word `input`, without its context."""
        return input.word

    def from_line(self, line: str) -> list[str]:
        """The suggestions on `line`, between tabs."""
        return line.strip().split("\t")

    def inputs_in(self, passage: str) -> list[tuple[Span, Written]]:
        """Each word of `passage`, with its span."""
        spans = word_spans(passage)
        return [(spans[position], written) for position, written in in_context([span.of(passage) for span in spans])]

    def pieces(self, text: str, output: list[str]) -> list[Piece]:
        """The first suggestion in `output`, in place of the word `text`."""
        return [Piece(output[0], 0, len(text))]


def _plain(word: str) -> str:
    return caseless(word).replace("’", "'")


def in_context(tokens: Sequence[str]) -> Iterator[tuple[int, Written]]:
    """The position of each of `tokens` that is a word of letters, and that word with its neighbours."""
    for at, token in enumerate(tokens):
        if all(map(is_letters, token.replace("’", "'").split("'"))):
            yield (
                at,
                Written(token, tuple(tokens[max(0, at - _CONTEXT) : at]), tuple(tokens[at + 1 : at + 1 + _CONTEXT])),
            )


def _in_text(file: TextFile) -> Iterator[Spelled]:
    """Surface tokens, since *dont* is one misspelling and not two words."""
    starts_document = False
    for sentence in read_conllu(file):
        starts_document |= sentence.starts_document
        tokens, intended = _tokens(sentence)
        for position, written in in_context(tokens):
            yield Case(written, intended[position], file.name, sentence.line, starts_document)
            starts_document = False


def _tokens(sentence: Sentence) -> tuple[list[str], list[str]]:
    tokens, intended = [], []
    for span, words in sentence.tokens():
        tokens.append(span.of(sentence.text))
        corrected = list(map(_correct_form, words))
        intended.append(tokens[-1] if corrected == [word.form for word in words] else "".join(corrected))
    return tokens, intended


def _correct_form(word: Word) -> str:
    marked = "CorrectForm=" in word.misc and re.search(r"(?:^|\|)CorrectForm=([^|]+)", word.misc)
    return marked[1] if marked and marked[1] != "_" else word.form


def _listed(file: TextFile) -> Iterator[Spelled]:
    """Of TOEFL-Spell's rows, those of type M are single words, and an essay is a document."""
    is_toefl, previous = file.text.startswith("Filename\tOffsetSpan\t"), None
    for line, (word, correction, *others) in read_table(file, _TOEFL_COLUMNS if is_toefl else _COLUMNS):
        if not word or not correction:
            raise file.error(line, f"expected a word and its correction, found {brief(word)} and {brief(correction)}.")
        if others[:1] in ([], ["M"]):
            yield Case(Written(word), correction, file.name, line, is_toefl and others != previous)
            previous = others


TASK = Spelling()
