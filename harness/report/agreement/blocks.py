"""The parts that a report without gold is made of, in plain text for each format to escape."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from harness.tasks.mistakes.marking import CLOSE, OPEN

_MARKED = re.compile(f"{OPEN}([^{OPEN}{CLOSE}]*){CLOSE}")


class Heading(NamedTuple):
    """Level 2 starts a task, and level 3 a part of it."""

    text: str
    level: int = 3


class Paragraph(NamedTuple):
    """Some sentences, and how much they should stand out."""

    text: str
    style: Literal["plain", "quiet", "warning"] = "plain"


class Grid(NamedTuple):
    """A table. Its first `text_columns` are set to the left, and the rest, as figures, to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    shades: Sequence[Sequence[float]] = ()
    """For each cell, if any: how deep its colour is, from 0 to 1."""


class Example(NamedTuple):
    """A title, and lines that each have a label and a text with marks."""

    title: str
    lines: Sequence[tuple[str, str]]


Block = Heading | Paragraph | Grid | Example


def marked_parts(text: str) -> list[tuple[str, bool]]:
    """`text` in parts, each with whether it stood between marks.

    >>> marked_parts("I ⟦do⟧ go")
    [('I ', False), ('do', True), (' go', False)]
    """
    return [(part, bool(at % 2)) for at, part in enumerate(_MARKED.split(text)) if part]
