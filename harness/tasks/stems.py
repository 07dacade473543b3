"""Stemming: a word to its stem, against a list of the stems that one algorithm should give."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.errors import BadOutput, brief
from harness.formats.files import TextFile
from harness.formats.morphemes import has_parts
from harness.formats.tables import WORD, Row, read_parallel, read_table
from harness.metrics.metric import Metric, percentage
from harness.mistakes.marking import Atom, Mistake
from harness.task import Case, Piece, Task

_COLUMNS = {
    "word": WORD,
    "stem": {"stem", "stems", "stemmed", "root", "gold", "expected", "output", "target"},
}


class StemCounts(NamedTuple):
    right: int
    words: int


class Stems(Task[str, str, str]):
    name = "stems"
    stage = 60
    summary = "a word to its stem"
    formats = ("parallel", "table")
    unit = "words"
    counts = StemCounts
    metrics = (
        percentage("accuracy", "words that get the listed stem", "right", "words"),
        Metric("wrong", "words that do not", lambda sums: sums.words - sums.right, better="lower", decimals=0),
    )
    warm_up = ("rewarmingly", "prewarmed")
    input_type = gold_type = output_type = str
    reads = "words"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[str, str]]:
        if format == "parallel":
            return (_case(files[0], row) for row in read_parallel(files))
        return (_case(file, row) for file in files for row in read_table(file, _COLUMNS))

    def recognises(self, format: str, file: TextFile) -> bool:
        return not has_parts(file)

    def size(self, case: Case[str, str]) -> int:
        return 1

    def check(self, input: str, output: object) -> str:
        if not isinstance(output, str):
            raise BadOutput(f"expected a string, found {brief(output)}")
        return str(output)

    def count(self, case: Case[str, str], output: str | None) -> StemCounts:
        return StemCounts(int(output == case.gold), 1)

    def ideal(self, case: Case[str, str]) -> str:
        return case.gold

    def mistakes(self, case: Case[str, str], output: str) -> list[Mistake]:
        if output == case.gold:
            return []
        if output.startswith(case.gold):
            return [Mistake("too little removed")]
        return [Mistake("too much removed" if case.gold.startswith(output) else "another ending")]

    def atoms(self, case: Case[str, str], output: str) -> list[Atom]:
        return [Atom(f"{case.input} →"), Atom(output, output)]

    def from_line(self, line: str) -> str:
        return line.strip()

    def pieces(self, text: str, output: str) -> list[Piece]:
        return [Piece(output, 0, len(text))]

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[str] | None:
        """A table of words and stems, in the gold order."""
        filled = [line for _, line in file.lines() if line.strip()]
        if 2 * sum(bool(re.search(r"\S[\t,; ]+\S", line)) for line in filled) <= len(filled):
            return None
        rows = list(read_table(file, _COLUMNS))
        for (line, (word, _)), expected in zip(rows, inputs, strict=False):
            if word != expected:
                raise file.error(line, f"found the word {brief(word)} where the gold file has {brief(expected)}.")
        return [stem for _, (_, stem) in rows]


def _case(file: TextFile, row: Row) -> Case[str, str]:
    word, stem = row.cells
    if not word:
        raise file.error(row.line, f"the stem {brief(stem)} has no word.")
    if not stem and len(word) > 1:  # a lone letter can lose itself, as `s` does to Porter
        raise file.error(row.line, f"the word {brief(word)} has no stem.")
    return Case(word, stem, file.name, row.line)


TASK = Stems()
