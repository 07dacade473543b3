"""Stop words: which words of a sentence to drop, against the closed-class tags. Punctuation is not scored."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from harness.errors import BadOutput, brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.metrics.metric import f_measures, percentage
from harness.tasks._word_by_word import offsets, placed, word_atoms, words_of
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task, as_list

Words = tuple[str, ...]
Sentence = Case[Words, list[bool | None]]

_CLOSED = {"ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"}
_NOT_SCORED = {"PUNCT", "SYM", "_"}


class DropCounts(NamedTuple):
    matched: int
    gold: int
    predicted: int
    words: int


class StopWords(
    Task[Words, list[bool | None], list[bool]], RecognisesFiles, ShowsMistakes, HasLineFormat, AppliesToText
):
    name = "stopwords"
    stage = 100
    summary = "words to keep or drop"
    formats = ("conllu",)
    unit = "words"
    counts = DropCounts
    metrics = (
        *f_measures("the words of closed classes"),
        percentage("dropped", "words that are dropped", "predicted", "words", better="neither"),
    )
    warm_up = (("Time", "to", "warm", "up"),)
    rewrites = True

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Sentence]:
        for file in files:
            sentences = list(read_conllu(file))
            if sentences and not any(word.upos in _CLOSED for each in sentences for word in each.words):
                raise file.error(sentences[0].line, "the UPOS column has no closed-class tag, such as DET or ADP.")
            for each in sentences:
                gold = [None if word.upos in _NOT_SCORED else word.upos in _CLOSED for word in each.words]
                yield Case(tuple(word.form for word in each.words), gold, file.name, each.line, each.starts_document)

    def recognises(self, format: str, file: TextFile) -> bool:
        return any(word.upos in _CLOSED for sentence in read_conllu(file) for word in sentence.words)

    def size(self, case: Sentence) -> int:
        return len(case.input)

    def check(self, input: Words, output: object) -> list[bool]:
        answers = as_list(output, "booleans, or of the words kept")
        if all(isinstance(answer, str) for answer in answers):
            return _dropped(input, answers)
        if len(answers) != len(input) or not all(answer in (True, False) for answer in answers):
            raise BadOutput(f"expected True or False for each of {len(input)} words, found {brief(answers)}")
        return list(map(bool, answers))

    def count(self, case: Sentence, output: list[bool] | None) -> DropCounts:
        """A failure gets every word wrong."""
        drops = [not gold for gold in case.gold] if output is None else output
        scored = [(gold, drop) for gold, drop in zip(case.gold, drops, strict=True) if gold is not None]
        return DropCounts(sum(map(all, scored)), case.gold.count(True), sum(drop for _, drop in scored), len(scored))

    def ideal(self, case: Sentence) -> list[bool]:
        return list(map(bool, case.gold))

    def mistakes(self, case: Sentence, output: list[bool]) -> list[Mistake]:
        return [
            Mistake("content word dropped" if drop else "function word kept", *span)
            for gold, drop, span in zip(case.gold, output, offsets(case.input), strict=True)
            if gold is not None and gold != drop
        ]

    def atoms(self, case: Sentence, output: list[bool]) -> list[Atom]:
        shown = [f"({word})" if drop else word for word, drop in zip(case.input, output, strict=True)]
        keys = [None if gold is None else drop for gold, drop in zip(case.gold, output, strict=True)]
        return word_atoms(case.input, shown, keys)

    def from_text(self, text: str) -> Words:
        return words_of(text)

    def pieces(self, text: str, output: list[bool]) -> list[Piece]:
        return placed(text, ["" if drop else word for word, drop in zip(words_of(text), output, strict=True)])


def _dropped(words: Words, kept: list[Any]) -> list[bool]:
    """Where a word occurs twice and is kept once, the first is taken to be the one."""
    drops, position = [], 0
    for word in words:
        is_kept = position < len(kept) and kept[position].lower() == word.lower()
        drops.append(not is_kept)
        position += is_kept
    if position < len(kept):
        raise BadOutput(f"the kept word {brief(kept[position])} is not in the rest of the input")
    return drops


TASK = StopWords()
