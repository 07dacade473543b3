"""Lemmatising: the words of a sentence, with or without their gold tags, to their lemmas."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.characters import fold, same
from harness.errors import brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.metrics.metric import Metric, percentage
from harness.protocol import Tagged
from harness.tasks._word_by_word import changes, offsets, one_string_each, placed, split_answers, word_atoms, words_of
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsInputs
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task


class Words(NamedTuple):
    """The words of a sentence, and their gold tags if the dataset gives them to adapters."""

    forms: tuple[str, ...]
    tags: tuple[str, ...] | None = None


Sentence = Case[Words, list[str | None]]


class LemmaCounts(NamedTuple):
    """The right lemmas of one sentence, among all its words and among the inflected ones."""

    right: int
    words: int
    inflected_right: int
    inflected: int
    left_out: int


class Lemmas(
    Task[Words, list[str | None], list[str]],
    RecognisesFiles,
    PresentsInputs,
    ShowsMistakes,
    HasLineFormat,
    ReadsPredictions,
    AppliesToText,
):
    """Gives each word of a sentence its lemma. Scored by accuracy, ignoring case."""

    name = "lemmas"
    stage = 70
    summary = "the words of a sentence to their lemmas"
    formats = ("conllu",)
    layers = ("tokens", "lemmas")
    corrections = ("Case is ignored by Unicode's case folding, so İ matches i, and an accent matches however encoded.",)
    unit = "words"
    counts = LemmaCounts
    metrics = (
        percentage("accuracy", "words that get their lemma, ignoring case", "right", "words"),
        percentage("inflected", "the same, of words that are not their own lemma", "inflected_right", "inflected"),
        Metric("left_out", "words with no gold lemma", lambda sums: sums.left_out, better="neither", decimals=0),
    )
    warm_up = (Words(("Warmers", "were", "warming"), ("NOUN", "AUX", "VERB")), Words(("Warmers", "warmed")))

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Sentence]:
        """A case for each sentence of `files`. In the `format` `conllu-tagged`, its words keep their tags."""
        for file in files:
            sentences = list(read_conllu(file))
            if sentences and not any(word.lemma != "_" for each in sentences for word in each.words):
                raise file.error(sentences[0].line, "the LEMMA column is `_` throughout, so there is nothing to score.")
            for each in sentences:
                tags = tuple(word.upos for word in each.words) if format == "conllu-tagged" else None
                gold = [None if word.lemma == "_" != word.form else word.lemma for word in each.words]
                words = Words(tuple(word.form for word in each.words), tags)
                yield Case(words, gold, file.name, each.line, each.starts_document)

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether any word of `file`, which is in `format`, has a lemma."""
        return any(word.lemma != "_" for sentence in read_conllu(file) for word in sentence.words)

    def present(self, input: Words) -> tuple[str, ...]:
        """The words of `input`, each with its tag if it has one."""
        return input.forms if input.tags is None else tuple(map(Tagged, input.forms, input.tags))

    def size(self, case: Sentence) -> int:
        """The number of words in `case`."""
        return len(case.gold)

    def check(self, input: Words, output: object) -> list[str]:
        """`output`, which must have a string for each word of `input`."""
        return one_string_each(input.forms, output)

    def count(self, case: Sentence, output: list[str] | None) -> LemmaCounts:
        """The lemmas of `output` that are those of `case`. Words with no gold lemma are left out."""
        words = sum(lemma is not None for lemma in case.gold)
        inflected = _differing(case.gold, case.input.forms)
        if output is None:
            return LemmaCounts(0, words, 0, len(inflected), len(case.gold) - words)
        wrong = _differing(case.gold, output)
        return LemmaCounts(words - len(wrong), words, len(inflected - wrong), len(inflected), len(case.gold) - words)

    def ideal(self, case: Sentence) -> list[str]:
        """The gold lemmas of `case`, with the word itself where there is none."""
        return [lemma or word for word, lemma in zip(case.input.forms, case.gold, strict=True)]

    def mistakes(self, case: Sentence, output: list[str]) -> list[Mistake]:
        """Each word of `case` that `output` gives a wrong lemma."""
        words, wrong = case.input.forms, sorted(_differing(case.gold, output))
        spans = offsets(words) if wrong else []
        return [Mistake(_kind(fold(words[at]), fold(str(case.gold[at])), fold(output[at])), *spans[at]) for at in wrong]

    def atoms(self, case: Sentence, output: list[str]) -> list[Atom]:
        """The words of `case`, each with its lemma in `output` if that differs."""
        keys = [lemma and fold(found) for lemma, found in zip(case.gold, output, strict=True)]
        return word_atoms(case.input.forms, changes(case.input.forms, output), keys)

    def to_line(self, input: Words) -> str:
        """The words of `input` with spaces between them, and any tags after a slash."""
        words = ["_".join(word.split()) for word in input.forms]
        return " ".join(words if input.tags is None else map("{}/{}".format, words, input.tags))

    def from_line(self, line: str) -> list[str]:
        """The lemmas on `line`."""
        return split_answers(line)

    def from_text(self, text: str) -> Words:
        """The words of `text`, without tags."""
        return Words(words_of(text))

    def pieces(self, text: str, output: list[str]) -> list[Piece]:
        """The lemmas of `output`, each placed at its word in `text`."""
        return placed(text, output)

    def read_outputs(
        self, inputs: Sequence[Words], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[list[str]] | None:
        """The LEMMA column of `file` if its `format` is CoNLL-U. It must have the words of `inputs`."""
        if format != "conllu":
            return None
        sentences = list(read_conllu(file))
        for sentence, expected in zip(sentences, inputs, strict=False):
            if tuple(word.form for word in sentence.words) != expected.forms:
                raise file.error(sentence.line, f"these are not the gold words, {brief(' '.join(expected.forms))}.")
        return [[word.lemma for word in sentence.words] for sentence in sentences]


def _differing(gold: Sequence[str | None], others: Sequence[str]) -> set[int]:
    pairs = enumerate(zip(gold, others, strict=True))
    return {at for at, (lemma, other) in pairs if lemma != other and lemma is not None and not same(lemma, other)}


def _kind(word: str, lemma: str, found: str) -> str:
    if found == word:
        return "left inflected"
    return "changed needlessly" if lemma == word else "another lemma"


TASK = Lemmas()
