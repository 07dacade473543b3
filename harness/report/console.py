"""What all terminal output shares."""

import re

from rich import box
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def printable(text: str) -> str:
    """`text`, with U+FFFD for each control character that a terminal would obey or XML would refuse."""
    return _CONTROL.sub("\ufffd", text)


def plain(text: str, style: str = "") -> Text:
    """`text` in `style`, such that neither Rich nor the terminal takes any of it for an instruction."""
    return Text(printable(text), style)


def new_table() -> Table:
    """An empty table in the style that all commands share."""
    return Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
