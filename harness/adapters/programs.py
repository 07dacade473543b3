"""A program as an implementation: the spec `cmd:perl tokenizer.perl -l en`."""

import os
import shlex

from harness.errors import InputError

COMMAND = "cmd:"


def split_command(spec: str) -> list[str]:
    """The program in `spec`, and its arguments. Quotes group words as in a shell, but nothing else is special."""
    text = spec.removeprefix(COMMAND)
    try:
        words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"{spec}: {str(error).lower()}.") from None
    if not words:
        raise InputError(f"Name a program after {COMMAND}")
    return words
