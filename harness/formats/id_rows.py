"""What TREC's judgements and runs share: rows of ids and numbers, and query ids that may have leading zeros."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice

from harness.formats.files import TextFile
from harness.formats.tables import Row

_SAMPLE = 200
_NOT_A_ROW = re.compile(r'\s*#|[\s,;"]*$|"?sep=."?$')
_ITERATION = re.compile(r"Q?[\d.]+", re.IGNORECASE)


def id_rows(file: TextFile, fewest: int) -> Iterator[Row]:
    """The cells of each line of `file`, leaving out blank lines and comments. A row should have `fewest` cells or more.

    White space separates the cells, as in trec_eval, unless the file is plainly a spreadsheet's table.
    """
    sample = [line for _, line in islice(_lines(file), _SAMPLE)]
    is_trec = all(len(cells := line.split()) >= 4 and _ITERATION.fullmatch(cells[1]) for line in sample)
    fitting = (each for each in "\t;," if 2 * sum(len(_cells(line, each)) >= fewest for line in sample) > len(sample))
    separator = None if is_trec else next(fitting, None)
    return (Row(number, _cells(line, separator)) for number, line in _lines(file))


def match_ids(ids: Collection[str], known: Collection[str]) -> dict[str, str]:
    """For each of `ids`, the one in `known` that is the same or, failing that, differs only in leading zeros.

    >>> match_ids(["51", "7", "x"], {"051", "7", "007"})
    {'51': '051', '7': '7'}
    """
    free = [each for each in known if each not in ids]
    by_number, uses = {_unpadded(each): each for each in free}, Counter(map(_unpadded, free))
    claims = Counter(_unpadded(each) for each in ids if each not in known)
    return {
        each: each if each in known else by_number[_unpadded(each)]
        for each in ids
        if each in known or uses[_unpadded(each)] == claims[_unpadded(each)] == 1
    }


def _unpadded(name: str) -> str:
    return (name.lstrip("0") or "0") if name.isdecimal() else name


def _lines(file: TextFile) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in file.lines() if not _NOT_A_ROW.match(line))


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return [cell[1:-1] if cell[0] == cell[-1] == '"' else cell for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells if cell.strip()]
