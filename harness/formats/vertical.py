"""A token a line, with or without columns of tags, and a blank line after each sentence. CoNLL-2003 is one such."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from statistics import mean
from typing import NamedTuple

import regex

from harness.characters import ends_sentence, fold, is_unspaced, is_word_like
from harness.formats.files import TextFile
from harness.formats.tables import Row, is_delimited, split_cells, table_rows

_SAMPLE = 500
_DOCUMENT = re.compile(r"-DOCSTART-|# ?newdoc\b|#begin document|<(doc|text)( [^<>]*)?>$")
_BREAK = re.compile(r"</?(s|p|doc|text)( [^<>]*)?>$|#end document")
_COMMENT = re.compile(r"# ?[\w.]+ ?=|# [^\t]*\b[a-z]{2}[^\t]*$")
_TEXT = re.compile(r"#\s*text\s*=(.*)")
_ENTITY_TAG = re.compile(r"O|[BIESLU][-_]\S+")
_TAG = re.compile(r"[A-Z][A-Z$+|0-9_:-]{0,11}")
_HEADINGS = ("token", "tokens", "word", "words", "form")
_SLASHED = re.compile(r"(.+)[/_]([A-Za-z$*+-]{1,12}[0-9]?|[.,:;()'`\"$#!?-]{1,2})")


class Block(NamedTuple):
    """The rows of one sentence, its raw text if a comment gives it, and whether it is the first of a document."""

    rows: list[Row]
    text: str | None = None
    starts_document: bool = False


def read_blocks(file: TextFile, most: int | None = None) -> list[Block]:
    """The sentences in `file`, or in its first `most` lines. Tabs, commas, semicolons or spaces part columns."""
    lines = list(islice(file.lines(), most))
    cells = dict(table_rows(file)[0]) if is_delimited(file) else None
    separator = _separator([line.strip() for _, line in lines[:_SAMPLE] if line.strip()])
    blocks, block = [], Block([])
    for number, line in [*lines, (0, "")]:
        line = line.strip()
        found = cells.get(number, []) if cells is not None else split_cells(line, separator)
        is_document = bool(_DOCUMENT.match(line))
        if is_document or not any(found) or _BREAK.match(line):
            if block.rows:
                blocks.append(block)
                block = Block([])
            block = block._replace(starts_document=block.starts_document or is_document)
        elif not block.rows and (text := _TEXT.match(line)):
            block = block._replace(text=text[1].strip())
        elif block.rows or not _COMMENT.match(line):
            block.rows.append(Row(number, [cell.strip() for cell in found]))
    return blocks


def _separator(lines: list[str]) -> str:
    if 2 * sum("\t" in line for line in lines) > len(lines):
        return "\t"
    bare = [line for line in lines if " " not in line]
    return next((each for each in ";," if 10 * sum(each in line[1:-1] for line in bare) > 8 * len(lines)), " ")


def is_vertical(file: TextFile) -> bool:
    """Whether `file` has a token a line, and not a sentence."""
    blocks = read_blocks(file, _SAMPLE)
    rows = [row.cells for block in blocks for row in block.rows]
    if not rows or has_tags(file):
        return bool(rows)
    if 10 * sum(len(cells) == len(rows[0]) and " " not in cells[0] for cells in rows) < 9 * len(rows):
        return False
    at = token_column(blocks)
    forms = [cells[at] for cells in rows if len(cells) > at and cells[at]]
    if 10 * sum(" " in form for form in forms) > len(forms):
        return False
    if len(rows[0]) > 1:
        ends = sum(is_full_stop("".join(block.rows[-1].cells[at : at + 1])) for block in blocks)
        return len(rows) > 2 and (at > 0 or 2 * ends >= len(blocks)) and len(rows) > len(blocks)
    if len(forms) < 3 or 2 * sum(is_word_like(form) and ends_sentence(form) for form in forms) > len(forms):
        return False
    unspaced = [form for form in forms if is_unspaced(form[0])]  # there, a whole sentence has no space either
    longest = 8 if regex.search(r"\p{Line_Break=SA}", "".join(unspaced)) else 3.5
    return 2 * len(unspaced) < len(forms) or mean(map(len, unspaced)) <= longest


def has_tags(file: TextFile) -> bool:
    """Whether `file` has a word a line, with entity or part-of-speech tags in another column."""
    blocks = read_blocks(file, _SAMPLE)
    rows = [row.cells for block in blocks for row in block.rows]
    if re.search(r"(?m)^-DOCSTART-", file.text[:1000]):
        return True
    if len(rows) < 2 or 10 * sum(len(cells) == len(rows[-1]) for cells in rows) < 9 * len(rows):
        return False
    at = token_column(blocks)
    if at == 1 and all(_ENTITY_TAG.fullmatch(cells[0]) for cells in rows):
        return True
    rows = [cells[at:] for cells in rows if len(cells) == len(rows[-1]) and is_word_like(cells[at])]
    if not rows or 10 * sum(" " in cells[0] for cells in rows) > len(rows):
        return False
    rows = rows[1:] if len(rows) > 2 and fold(rows[0][0]) in _HEADINGS else rows
    is_in_capitals = all(cells[0].isupper() for cells in rows)
    return any(
        10 * sum(bool(_ENTITY_TAG.fullmatch(tag) or (_TAG.fullmatch(tag) and not is_in_capitals)) for tag in column)
        >= 9 * len(rows)
        for column in list(zip(*rows, strict=True))[1:]
    )


def token_column(blocks: Sequence[Block]) -> int:
    """The column of `blocks` that has the tokens: the first, unless that or a later one numbers or tags them."""
    width = min((len(row.cells) for block in blocks for row in block.rows), default=0)
    for at in range(min(width - 1, 3)):
        numbers = ([row.cells[at] for row in block.rows] for block in blocks)
        if all(each in (_count(0, len(each)), _count(1, len(each))) for each in numbers):
            return at + 1
    tagged = [
        [_ENTITY_TAG.fullmatch(row.cells[at]) for block in blocks for row in block.rows] for at in range(min(width, 2))
    ]
    return int(width > 1 and all(tagged[0]) and not all(tagged[1]))


def _count(first: int, length: int) -> list[str]:
    return list(map(str, range(first, first + length)))


def is_full_stop(token: str) -> bool:
    """Whether `token` is only punctuation that ends a sentence."""
    return ends_sentence(token) and not is_word_like(token)


def cut_at_full_stops(rows: Sequence[Row], column: int) -> Iterator[Block]:
    """`rows` that have no blank line among them, as sentences that end where the token in `column` is a full stop."""
    start = 0
    for end, row in enumerate(rows, start=1):
        if end == len(rows) or is_full_stop("".join(row.cells[column : column + 1])):
            yield Block(list(rows[start:end]))
            start = end


def slashed_lines(file: TextFile) -> list[tuple[int, Mapping[str, list[str]]]]:
    """The tokens and tags on each line, if `file` writes them as `cat/NN` or `cat_NN`; otherwise nothing."""
    sample = file.text[:10_000].split()[:_SAMPLE]
    if len(sample) < 3 or 10 * sum(bool(_SLASHED.fullmatch(item)) for item in sample) < 9 * len(sample):
        return []
    mark = "/" if 2 * sum("/" in item for item in sample) > len(sample) else "_"
    lines = ((number, [item.rpartition(mark) for item in line.split()]) for number, line in file.lines())
    return [
        (number, {"tokens": [form or tag for form, _, tag in items], "upos": [tag for *_, tag in items]})
        for number, items in lines
        if items
    ]
