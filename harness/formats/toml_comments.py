"""Carrying a user's comments over from a TOML file to the one that replaces it."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

_TOKEN = re.compile(
    r"""(?P<string>"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^\\"])*"|'[^']*')"""
    r"""|(?P<comment>\#[^\n]*)|(?P<opens>[\[{])|(?P<closes>[]}])|(?P<end>\n)|[^"'\#\[\]{}\n]+""",
    re.DOTALL,
)


@dataclass
class _Statement:
    """A table's header or a key with its value. The last of a file has no code, and holds the closing comments."""

    code: str = ""
    above: list[str] = field(default_factory=list)
    beside: list[str] = field(default_factory=list)
    blank_before: bool = False
    row: tuple[object, ...] = ()
    """Which item of an array of tables it is in, by the values that identify the item."""
    table: str = ""
    key: str = ""

    @property
    def place(self) -> tuple[object, ...]:
        return self.row, self.table, self.key


def with_comments_of(old: str, new: str, identifying: Sequence[str]) -> str:
    r"""The TOML text `new`, with each comment of `old` at the key or the table that it was written at.

    Items of an array of tables are matched by the values of their `identifying` keys. A comment whose key is gone
    moves to the head of its item or, if that is gone too, to the end of the file.

    >>> print(with_comments_of("# Why\na = 1  # how\nb = 2 # gone\n", "a = 5\n", ()), end="")
    # Why
    a = 5  # how
    # gone
    """
    statements = _located(new, identifying)
    by_place = {each.place: each for each in statements}
    heads = {each.row: each for each in reversed(statements) if each.row}
    ours = {comment for each in statements for comment in each.above}
    for before in _located(old, identifying):
        above = [comment for comment in before.above if comment not in ours]
        if same := by_place.get(before.place):
            same.above += above
            same.beside += before.beside
        else:
            heads.get(before.row, statements[-1]).above += above + before.beside
    lines = (
        line
        for each in statements
        for line in (*[""] * each.blank_before, *each.above, *filter(None, ["  ".join([each.code, *each.beside])]))
    )
    return "".join(f"{line}\n" for line in lines)


def _located(text: str, identifying: Sequence[str]) -> list[_Statement]:
    statements = list(_statements(text))
    content, seen = tomllib.loads(text), dict[str, int]()
    row: tuple[object, ...] = ()
    table = ""
    for each in statements[:-1]:
        if each.code.startswith("["):
            table = re.sub(r"[\s\[\]\"']", "", each.code)
            if each.code.startswith("[[") and table in content:
                seen[table] = seen.get(table, -1) + 1
                row = (table, *(str(content[table][seen[table]].get(key)) for key in identifying))
            elif row and table.partition(".")[0] != row[0]:
                row = ()
        else:
            each.key = re.sub(r"[\s\"']", "", each.code.partition("=")[0])
        each.row, each.table = row, table
    return statements


def _statements(text: str) -> Iterator[_Statement]:
    current, depth, is_empty_line = _Statement(), 0, True
    for token in _TOKEN.finditer(f"{text}\n"):
        kind = token.lastgroup
        depth += (kind == "opens") - (kind == "closes")
        if kind == "comment":
            (current.beside if current.code.strip() else current.above).append(token[0].rstrip())
        elif kind != "end" or depth:
            current.code += token[0]
        elif current.code.strip():
            current.code = current.code.strip()
            yield current
            current = _Statement()
        elif is_empty_line and not current.above:
            current.blank_before = True
        is_empty_line = kind == "end"
    yield _Statement(above=current.above)
