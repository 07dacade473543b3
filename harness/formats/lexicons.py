"""A user's lexicon: a word or an expression a line, with or without a count, or with its standard form or lemma."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json
from harness.formats.tables import WORD, read_table

_COLUMNS = {"word": WORD | {"expression", "phrase"}, "count": {"count", "counts", "frequency", "freq", "n"}}
REPLACEMENT_COLUMNS = {
    "word": WORD | {"raw", "variant"},
    "standard": {"standard", "norm", "normalised", "normalized", "replacement", "gold", "output", "target"},
}
_LEMMA_COLUMNS = {"word": WORD | {"inflected", "inflection"}, "lemma": {"lemma", "lemmas", "headword", "base"}}
_SEPARATED = re.compile(r"[\t,;]")
_SPACED_COUNT = re.compile(r"(.+?) +(\d+(?:\.\d+)?)(?: +[A-Za-z]+)?")  # jieba's dictionaries add a tag


def read_lexicon(file: TextFile) -> dict[str, float]:
    """The count of each word or expression in `file`. One that has none counts 1.

    >>> read_lexicon(TextFile("words.csv", 'word,count\\n"new york",12\\nyork,3\\n'))
    {'new york': 12.0, 'york': 3.0}
    """
    counts: defaultdict[str, float] = defaultdict(float)
    for line, word, written in _entries(file):
        try:
            count = float(written)
        except ValueError:
            count = math.nan
        if not word or not 0 < count < math.inf:
            raise file.error(line, f"expected a word and a count above 0, found {brief(word)} and {brief(written)}.")
        counts[" ".join(word.split())] += count
    if not counts:
        raise file.error(1, "the lexicon is empty. Expected a word a line, with or without a count.")
    return dict(counts)


def read_replacements(file: TextFile) -> dict[str, str]:
    """A table of variants and their standard forms. An empty form removes the variant."""
    replacements = {}
    for line, (variant, standard) in read_table(file, REPLACEMENT_COLUMNS, required=1):
        if not variant:
            raise file.error(line, f"the standard form {brief(standard)} has no variant.")
        replacements[variant] = standard
    if not any(replacements.values()):
        raise file.error(1, "expected a variant and its standard form on each line, with a tab between them.")
    return replacements


def read_lemmas(file: TextFile) -> dict[str, list[str]]:
    """The lemmas of each word form in `file`, a table with a row for each pair.

    >>> read_lemmas(TextFile("forms.csv", "lemma,form\\nleaf,leaves\\nleave,leaves\\nleave,left\\n"))
    {'leaves': ['leaf', 'leave'], 'left': ['leave']}
    """
    lemmas: defaultdict[str, list[str]] = defaultdict(list)
    for line, (word, lemma) in read_table(file, _LEMMA_COLUMNS):
        if not word or not lemma:
            raise file.error(line, f"expected a word and its lemma, found {brief(word)} and {brief(lemma)}.")
        if lemma not in lemmas[word]:
            lemmas[word].append(lemma)
    if not lemmas:
        raise file.error(
            1, "the lexicon is empty. Expected a word and its lemma on each line, with a tab between them."
        )
    return dict(lemmas)


def _entries(file: TextFile) -> Iterator[tuple[int, str, str]]:
    """Most lines decide whether it is a table, has counts after a space, or has none."""
    lines = [(number, line.strip()) for number, line in file.lines() if line.strip()]
    if is_json(file) or 2 * sum(bool(_SEPARATED.search(line)) for _, line in lines) > len(lines):
        return ((number, word, count) for number, (word, count) in read_table(file, _COLUMNS))
    matches = [_SPACED_COUNT.fullmatch(line) for _, line in lines]
    has_counts = 2 * sum(map(bool, matches)) > len(lines)
    return (
        (number, match[1], match[2]) if has_counts and match else (number, line, "1")
        for (number, line), match in zip(lines, matches, strict=True)
    )
