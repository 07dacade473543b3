"""Standard input and output, for the commands that work in a pipe."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path

from harness.errors import InputError, readable
from harness.formats.streaming import stream_lines


@contextmanager
def open_lines(file: Path | None, encoding: str | None) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """The name and the lines of a file, or of standard input for none or `-`."""
    with ExitStack() as stack:
        if file is None or file == Path("-"):
            name, source = "standard input", sys.stdin.buffer
        else:
            try:
                name, source = readable(file), stack.enter_context(file.open("rb"))
            except OSError as error:
                raise InputError.from_os(file, "read it", error) from None
        yield name, stream_lines(source, name, encoding)  # type: ignore[arg-type]


def write_all(texts: Iterable[str]) -> None:
    """Each text as soon as it is made. What is printed meanwhile is not output, and goes to standard error."""
    out = sys.stdout
    with redirect_stdout(sys.stderr):
        for text in texts:
            try:
                out.write(text)
                out.flush()
            except OSError as error:
                os.dup2(os.open(os.devnull, os.O_WRONLY), out.fileno())  # or Python would try again as it exits
                if isinstance(error, BrokenPipeError):  # such as `head`, which has had enough
                    return
                raise InputError.from_os("standard output", "write there", error) from None
