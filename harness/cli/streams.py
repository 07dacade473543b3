"""Standard output and standard error, for the commands that work in a pipe."""

import os
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout

from harness.errors import InputError


def write_all(texts: Iterable[str]) -> None:
    """Write each of `texts` as soon as it is made. What is printed meanwhile goes to standard error.

    A pipe or a file gets the texts as they are. A terminal gets no control characters.
    """
    out = sys.stdout
    with redirect_stdout(sys.stderr):
        for text in map(_printable, texts) if out.isatty() else texts:
            try:
                out.write(text)
                out.flush()
            except OSError as error:
                abandon_output()
                if isinstance(error, BrokenPipeError):  # such as `head`, which has had enough
                    return
                raise InputError.from_os("standard output", "write there", error) from None


def tell(message: object) -> None:
    """Write a notice or an error to standard error, without the control characters of any data that it quotes."""
    print(_printable(str(message)), file=sys.stderr)


def _printable(text: str) -> str:
    from harness.report.console import printable  # only now, since it imports Rich

    return printable(text)


def abandon_output() -> None:
    """Discard what could not be written to standard output, or Python would try again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
