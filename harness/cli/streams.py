"""Standard output, for the commands that work in a pipe."""

import os
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout

from harness.errors import InputError


def write_all(texts: Iterable[str]) -> None:
    """Each text as soon as it is made. What is printed meanwhile is not output, and goes to standard error."""
    out = sys.stdout
    with redirect_stdout(sys.stderr):
        for text in texts:
            try:
                out.write(text)
                out.flush()
            except OSError as error:
                abandon_output()
                if isinstance(error, BrokenPipeError):  # such as `head`, which has had enough
                    return
                raise InputError.from_os("standard output", "write there", error) from None


def abandon_output() -> None:
    """Or Python would try to write it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
