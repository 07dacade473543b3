"""Edit distances, and the alignments that give them."""

from typing import NamedTuple

__all__ = ["Edit", "align", "damerau", "levenshtein"]


class Edit(NamedTuple):
    """One step of an alignment. An insertion has no `source`, a deletion no `target`, and a match has them equal."""

    source: str
    target: str


def levenshtein(source: str, target: str, substitution: int = 1) -> int:
    """The least cost of turning `source` into `target`, where a substitution costs `substitution` and other edits 1.

    >>> levenshtein("intention", "execution"), levenshtein("intention", "execution", substitution=2)
    (5, 8)
    """
    row = list(range(len(target) + 1))
    for i, letter in enumerate(source, start=1):
        above, row = row, [i]
        for j, other in enumerate(target):
            row.append(min(above[j + 1] + 1, row[j] + 1, above[j] + substitution * (letter != other)))
    return row[-1]


def damerau(source: str, target: str, restricted: bool = True) -> int:
    """The fewest insertions, deletions, substitutions and swaps of neighbours that turn `source` into `target`.

    If `restricted`, as is usual in spelling correction, no letter is edited twice.

    >>> damerau("teh", "the"), damerau("ca", "abc"), damerau("ca", "abc", restricted=False)
    (1, 3, 2)
    """
    return _table(source, target, swaps=True, restricted=restricted)[-1][-1]


def align(source: str, target: str, swaps: bool = True) -> list[Edit]:
    """The steps of a cheapest way from `source` to `target`: by `damerau`, or without `swaps` by `levenshtein`.

    >>> [tuple(edit) for edit in align("form", "froms")]
    [('f', 'f'), ('or', 'ro'), ('m', 'm'), ('', 's')]
    """
    table, edits = _table(source, target, swaps, restricted=True), []
    i, j = len(source), len(target)
    while i or j:
        for back_i, back_j in ((1, 1), (2, 2), (1, 0), (0, 1)):
            if back_i <= i and back_j <= j:
                edit = Edit(source[i - back_i : i], target[j - back_j : j])
                is_allowed = back_i < 2 or (swaps and edit.source == edit.target[::-1])
                if is_allowed and table[i - back_i][j - back_j] + (edit.source != edit.target) == table[i][j]:
                    break
        edits.append(edit)
        i, j = i - len(edit.source), j - len(edit.target)
    return edits[::-1]


def _table(source: str, target: str, swaps: bool, restricted: bool) -> list[list[int]]:
    """The distance from each prefix of `source` to each prefix of `target`, by Lowrance and Wagner's method."""
    table = [list(range(len(target) + 1))]
    last_row: dict[str, int] = {}
    for i, letter in enumerate(source, start=1):
        row, last_column = [i], 0
        for j, other in enumerate(target, start=1):
            best = min(table[-1][j] + 1, row[-1] + 1, table[-1][j - 1] + (letter != other))
            if swaps and last_column and (k := last_row.get(other)):
                between = i - k - 1 + j - last_column - 1
                if not (restricted and between):
                    best = min(best, table[k - 1][last_column - 1] + between + 1)
            last_column = j if letter == other else last_column
            row.append(best)
        table.append(row)
        last_row[letter] = i
    return table
