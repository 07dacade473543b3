"""Words with their parts: our own tables, and the files of the SIGMORPHON 2022 shared task."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.tables import WORD, read_table

COMPOUND, SIMPLE = "001", "000"

_COLUMNS = {"word": WORD | {"compound"}, "parts": {"parts", "split", "segmentation", "segments", "morphemes", "gold"}}
_BETWEEN_PARTS = re.compile(r"(?:[\s+|·]|@@)+")


class Analysis(NamedTuple):
    line: int
    word: str
    parts: list[str]
    category: str | None
    """SIGMORPHON's three digits say whether it is inflected, derived and compounded."""

    @property
    def boundaries(self) -> list[int] | None:
        """Where each part but the first starts; None if the parts do not spell the word, as *easy* + *ly*."""
        if "".join(self.parts).lower() != self.word.lower():
            return None
        return list(accumulate(map(len, self.parts[:-1])))


def split_parts(text: str) -> list[str]:
    return [part for part in _BETWEEN_PARTS.split(text) if part]


def has_parts(file: TextFile) -> bool:
    """Whether a table marks parts in many of its rows, as a table of stems would not."""
    sample = file.text[:10_000]
    return 5 * len(re.findall(r"\w(?:[+·]| @@)\w.*", sample)) > sample.count("\n")


def read_analyses(file: TextFile) -> Iterator[Analysis]:
    has_categories = re.match(r"\s*[^\t\n]+\t[^\t\n]+\t[01]{3}\s*$", file.text[:1000], re.MULTILINE)
    columns = _COLUMNS | {"category": {"category"}} if has_categories else _COLUMNS
    for line, (word, parts, *category) in read_table(file, columns):
        if not word or not split_parts(parts):
            raise file.error(line, f"expected a word and its parts, found {brief(word)} and {brief(parts)}.")
        yield Analysis(line, word, split_parts(parts), category[0] if category else None)
