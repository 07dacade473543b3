"""Stop words: which words of a sentence to drop, against the closed-class tags. Punctuation is not scored."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from harness.characters import fold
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
    """Words that were dropped rightly, that are of a closed class, that were dropped, and that are scored."""

    matched: int
    gold: int
    predicted: int
    words: int


class StopWords(
    Task[Words, list[bool | None], list[bool]], RecognisesFiles, ShowsMistakes, HasLineFormat, AppliesToText
):
    """The input is a sentence's words, and the output is True for each to drop. A gold label of None is not scored."""

    name = "stopwords"
    stage = 100
    summary = "words to keep or drop"
    corrections = ("A kept word matches the input whatever its case, in every script, where some were failures.",)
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
        """An example for each sentence in the gold `files`."""
        for file in files:
            sentences = list(read_conllu(file))
            if sentences and not any(word.upos in _CLOSED for each in sentences for word in each.words):
                raise file.error(sentences[0].line, "the UPOS column has no closed-class tag, such as DET or ADP.")
            for each in sentences:
                gold = [None if word.upos in _NOT_SCORED else word.upos in _CLOSED for word in each.words]
                yield Case(tuple(word.form for word in each.words), gold, file.name, each.line, each.starts_document)

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether the CoNLL-U `file` tags any word as being of a closed class."""
        return any(word.upos in _CLOSED for sentence in read_conllu(file) for word in sentence.words)

    def size(self, case: Sentence) -> int:
        """The number of words in `case`."""
        return len(case.input)

    def check(self, input: Words, output: object) -> list[bool]:
        """Whether each word of `input` is dropped. `output` is a flag for each word, or the words that are kept."""
        answers = as_list(output, "booleans, or of the words kept")
        if all(isinstance(answer, str) for answer in answers):
            return _dropped(input, answers)
        if len(answers) != len(input) or not all(answer in (True, False) for answer in answers):
            raise BadOutput(f"expected True or False for each of {len(input)} words, found {brief(answers)}")
        return list(map(bool, answers))

    def count(self, case: Sentence, output: list[bool] | None) -> DropCounts:
        """How the words that `output` drops compare with those of `case`. A failure gets every word wrong."""
        drops = [not gold for gold in case.gold] if output is None else output
        scored = [(gold, drop) for gold, drop in zip(case.gold, drops, strict=True) if gold is not None]
        return DropCounts(sum(map(all, scored)), case.gold.count(True), sum(drop for _, drop in scored), len(scored))

    def ideal(self, case: Sentence) -> list[bool]:
        """True for each word of `case` that is of a closed class."""
        return list(map(bool, case.gold))

    def mistakes(self, case: Sentence, output: list[bool]) -> list[Mistake]:
        """One for each scored word of `case` that `output` wrongly drops or keeps."""
        return [
            Mistake("content word dropped" if drop else "function word kept", *span)
            for gold, drop, span in zip(case.gold, output, offsets(case.input), strict=True)
            if gold is not None and gold != drop
        ]

    def atoms(self, case: Sentence, output: list[bool]) -> list[Atom]:
        """The words of `case`, with those that `output` drops in brackets."""
        shown = [f"({word})" if drop else word for word, drop in zip(case.input, output, strict=True)]
        keys = [None if gold is None else drop for gold, drop in zip(case.gold, output, strict=True)]
        return word_atoms(case.input, shown, keys)

    def from_text(self, text: str) -> Words:
        """The words of `text`."""
        return words_of(text)

    def pieces(self, text: str, output: list[bool]) -> list[Piece]:
        """A piece for each word of `text`, which is empty if `output` drops it."""
        return placed(text, ["" if drop else word for word, drop in zip(words_of(text), output, strict=True)])


def _dropped(words: Words, kept: list[Any]) -> list[bool]:
    """Where a word occurs twice and is kept once, the first is taken to be the one."""
    drops, position = [], 0
    for word in words:
        is_kept = position < len(kept) and _is_same_word(kept[position], word)
        drops.append(not is_kept)
        position += is_kept
    if position < len(kept):
        raise BadOutput(f"the kept word {brief(kept[position])} is not in the rest of the input")
    return drops


def _is_same_word(one: str, other: str) -> bool:
    """Ignoring case, by the usual rules or by those of Turkish, since an adapter may have applied either."""
    return fold(one) == fold(other) or fold(one, "tr") == fold(other, "tr")


TASK = StopWords()
