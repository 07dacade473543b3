"""Stemming: a word to its stem, against a list of stems, or against groups of words that share a lemma."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.characters import is_letters, lower
from harness.errors import BadOutput, brief
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.languages import expected_language
from harness.formats.morphemes import has_parts
from harness.formats.notes import note
from harness.formats.tables import WORD, Columns, Row, has_corrections, has_header, read_parallel, read_table
from harness.metrics.conflation import pairs_by_word
from harness.metrics.metric import Metric, f_measures, percentage
from harness.tasks._word_by_word import caseless
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.reading import RecognisesFiles
from harness.tasks.capabilities.scoring import ChoosesMetrics, CountsTogether
from harness.tasks.capabilities.showing import FindsMistakesTogether, ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Counts, Task

_COLUMNS = {
    "word": WORD,
    "stem": {"stem", "stems", "stemmed", "root", "gold", "expected", "output", "target"},
}


class Group(NamedTuple):
    """The lemma that a word shares with the words that should get its stem."""

    lemma: str


Word = Case[str, str | Group]


class StemCounts(NamedTuple):
    """What one word adds: whether it got its listed stem, or its share of the pairs of words."""

    right: int = 0
    words: int = 0
    matched: float = 0
    gold: float = 0
    predicted: float = 0
    unrelated: float = 0


_CONFORMANCE = (
    percentage("accuracy", "words that get the listed stem", "right", "words"),
    Metric("wrong", "words that do not", lambda sums: sums.words - sums.right, better="lower", decimals=0),
)
_F1, _PRECISION, _RECALL = f_measures("pairs of words that share a lemma")
_QUALITY = (
    _F1,
    Metric(
        "understemming",
        "Paice's UI: the share of pairs with one lemma that get two stems",
        lambda sums: 1 - sums.matched / sums.gold,
        better="lower",
        decimals=3,
    ),
    Metric(
        "overstemming",
        "Paice's OI: the share of pairs with two lemmas that get one stem",
        lambda sums: (sums.predicted - sums.matched) / sums.unrelated,
        better="lower",
        decimals=6,
    ),
    _PRECISION,
    _RECALL,
)


class Stems(
    Task[str, str | Group, str],
    RecognisesFiles,
    PresentsTargets,
    CountsTogether,
    ChoosesMetrics,
    ShowsMistakes,
    FindsMistakesTogether,
    HasLineFormat,
    ReadsPredictions,
    AppliesToText,
):
    """Gives a word its stem. Scored against listed stems, or by which words come to share one."""

    name = "stems"
    stage = 60
    summary = "a word to its stem"
    formats = ("conllu", "table")
    layers = ("tokens", "lemmas")
    corrections = (
        "Words with vowel signs or other marks are no longer left out, İ keeps its length in lower case, and a header "
        "with one known heading is no longer a word.",
    )
    unit = "words"
    counts = StemCounts
    metrics = (*_CONFORMANCE, *_QUALITY)
    warm_up = ("rewarmingly", "prewarmed")
    reads = "words"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Word]:
        """A case for each row of a table, or each distinct word of a treebank, in `files` of that `format`."""
        if format == "conllu":
            return _grouped(files)
        if format == "parallel":
            return (_case(files[0], row) for row in read_parallel(files))
        return (_case(file, row) for file in files for row in read_table(file, _columns_of(file)))

    def recognises(self, format: str, file: TextFile) -> bool:
        """Whether `file`, in `format`, has lemmas, or is a table of neither parts nor corrections."""
        if format == "conllu":
            return any(word.lemma != "_" for sentence in read_conllu(file) for word in sentence.words)
        return not has_parts(file) and not has_corrections(file)

    def metrics_for(self, cases: Sequence[Word]) -> Sequence[Metric]:
        """The metrics over pairs if `cases` are grouped by lemma, and otherwise accuracy."""
        return _QUALITY if _are_grouped(cases) else _CONFORMANCE

    def target(self, gold: str | Group) -> str:
        """The listed stem or the lemma in `gold`, which learners train on."""
        return gold.lemma if isinstance(gold, Group) else gold

    def size(self, case: Word) -> int:
        """1, since `case` is one word."""
        return 1

    def check(self, input: str, output: object) -> str:
        """`output`, which must be a string, as the stem of `input`."""
        if not isinstance(output, str):
            raise BadOutput(f"expected a string, found {brief(output)}")
        return str(output)

    def count(self, case: Word, output: str | None) -> StemCounts:
        """Whether `output` is the listed stem of `case`."""
        return StemCounts(int(output == case.gold), 1)

    def count_all(self, cases: Sequence[Word], outputs: Sequence[str | None]) -> list[Counts]:
        """The counts of each of `cases`. Those over pairs depend on all the `outputs`."""
        if not _are_grouped(cases):
            return list(map(self.count, cases, outputs))
        return [
            StemCounts(0, 1, *pairs) for pairs in pairs_by_word([self.target(case.gold) for case in cases], outputs)
        ]

    def ideal(self, case: Word) -> str | None:
        """The listed stem of `case`; None if it has only a lemma."""
        return None if isinstance(case.gold, Group) else case.gold

    def mistakes(self, case: Word, output: str) -> list[Mistake]:
        """How `output` differs from the listed stem of `case`, if it does."""
        stem = self.target(case.gold)
        if output == stem:
            return []
        if output.startswith(stem):
            return [Mistake("too little removed")]
        return [Mistake("too much removed" if stem.startswith(output) else "another ending")]

    def mistakes_among(self, cases: Sequence[Word], outputs: Sequence[str | None]) -> list[list[Mistake]] | None:
        """Which of `cases` the `outputs` part from their group or join to another; None for listed stems."""
        if not _are_grouped(cases):
            return None
        return [
            [Mistake("understemmed")] * (pairs.matched < pairs.gold)
            + [Mistake("overstemmed")] * (pairs.matched < pairs.predicted)
            for pairs in pairs_by_word([self.target(case.gold) for case in cases], outputs)
        ]

    def atoms(self, case: Word, output: str) -> list[Atom]:
        """The word of `case`, an arrow and the stem `output`."""
        lemma = f" ({case.gold.lemma})" if isinstance(case.gold, Group) else ""
        return [Atom(f"{case.input}{lemma} →"), Atom(output, output)]

    def from_line(self, line: str) -> str:
        """The stem on `line`."""
        return line.strip()

    def pieces(self, text: str, output: str) -> list[Piece]:
        """The stem `output`, which stands for all of `text`."""
        return [Piece(output, 0, len(text))]

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[str] | None:
        """The stems in `file` if it is a table of words and stems, which must be in the order of `inputs`."""
        filled = [line for _, line in file.lines() if line.strip()]
        if format != "records" and 2 * sum(bool(re.search(r"\S[\t,; ]+\S", line)) for line in filled) <= len(filled):
            return None
        rows = list(read_table(file, _COLUMNS))
        for (line, (word, _)), expected in zip(rows, inputs, strict=False):
            if word != expected:
                raise file.error(line, f"found the word {brief(word)} where the gold file has {brief(expected)}.")
        return [stem for _, (_, stem) in rows]


def _columns_of(file: TextFile) -> Columns:
    """A column of lemmas stands in for the stems if the table has none."""
    with_lemmas = {**_COLUMNS, "stem": {"lemma", "lemmas"}}
    if file.columns or has_header(file, _COLUMNS) or not has_header(file, with_lemmas):
        return _COLUMNS
    note("%s has lemmas and no stems, so a stem counts as right only if it is the lemma.", file.name)
    return with_lemmas


def _are_grouped(cases: Sequence[Word]) -> bool:
    return isinstance(cases[0].gold, Group)


def _grouped(files: Sequence[TextFile]) -> Iterator[Word]:
    """Each word of letters once, in lower case, under its commonest lemma. A group is resampled as one."""
    lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    places: dict[str, tuple[str, int]] = {}
    spellings: dict[str, str] = {}  # of those that differ only in a final sigma or a decomposed accent, the first
    for file in files:
        lang = expected_language(file.name) or ""
        for sentence in read_conllu(file):
            for word in sentence.words:
                if is_letters(word.form) and word.lemma != "_" and "CorrectForm=" not in word.misc:
                    form = spellings.setdefault(caseless(lower(word.form, lang)), lower(word.form, lang))
                    lemmas[form][spellings.setdefault(caseless(lower(word.lemma, lang)), lower(word.lemma, lang))] += 1
                    places.setdefault(form, (file.name, sentence.line))
    previous = None
    for lemma, form in sorted((seen.most_common(1)[0][0], form) for form, seen in lemmas.items()):
        yield Case(form, Group(lemma), *places[form], starts_document=lemma != previous)
        previous = lemma


def _case(file: TextFile, row: Row) -> Word:
    word, stem = row.cells
    if not word:
        raise file.error(row.line, f"the stem {brief(stem)} has no word.")
    if not stem and len(word) > 1:  # a lone letter can lose itself, as `s` does to Porter
        raise file.error(row.line, f"the word {brief(word)} has no stem.")
    return Case(word, stem, file.name, row.line)


TASK = Stems()
