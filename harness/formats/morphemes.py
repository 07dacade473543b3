"""Words with their parts: our own tables, and the files of the SIGMORPHON 2022 shared task."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import regex

from harness.characters import WORD_CHARACTER
from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.parts import part_ends
from harness.formats.tables import WORD, read_table

COMPOUND, SIMPLE = "001", "000"

_COLUMNS = {"word": WORD | {"compound"}, "parts": {"parts", "split", "segmentation", "segments", "morphemes", "gold"}}
_BETWEEN_PARTS = re.compile(r"(?:[\s+|·]|@@)+")


class Analysis(NamedTuple):
    """A word, its parts, and the line that gives them."""

    line: int
    word: str
    parts: list[str]
    category: str | None
    """SIGMORPHON's three digits say whether it is inflected, derived and compounded."""

    @property
    def boundaries(self) -> list[int] | None:
        """Where each part but the first starts; None if the parts do not spell the word, as *easy* + *ly*."""
        ends = part_ends(self.word, self.parts)
        return None if ends is None else ends[:-1]


def split_parts(text: str) -> list[str]:
    """The parts in `text`, which has `+`, `|`, `·`, `@@` or spaces between them."""
    return [part for part in _BETWEEN_PARTS.split(text) if part]


def has_parts(file: TextFile) -> bool:
    """Whether a table marks parts in many of its rows, as a table of stems would not."""
    sample = file.text[:10_000]
    if re.match(r'[^\n]*"(parts|morphemes|segments)"\s*:', sample):
        return True
    return 5 * len(regex.findall(rf"{WORD_CHARACTER}(?:[+·]| @@){WORD_CHARACTER}.*", sample)) > sample.count("\n")


def read_analyses(file: TextFile) -> Iterator[Analysis]:
    """The words of the table `file`, each with its parts."""
    has_categories = re.match(r"\s*[^\t\n]+\t[^\t\n]+\t[01]{3}\s*$", file.text[:1000], re.MULTILINE)
    columns = _COLUMNS | {"category": {"category"}} if has_categories else _COLUMNS
    for line, (word, parts, *category) in read_table(file, columns):
        if not word or not split_parts(parts):
            raise file.error(line, f"expected a word and its parts, found {brief(word)} and {brief(parts)}.")
        yield Analysis(line, word, split_parts(parts), category[0] if category else None)
