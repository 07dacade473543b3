"""The errors that users see, and the wording that their messages share."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Self


class InputError(Exception):
    """Bad usage or bad input. The message names the place, the cause and the way out."""

    @classmethod
    def at(cls, file: object, line: int, cause: str) -> Self:
        """The error for a `cause` at a `line` of a `file`."""
        return cls(f"{file}:{line}: {cause}")

    @classmethod
    def from_os(cls, path: object, action: str, error: OSError) -> Self:
        """The error for an `action` on `path`, such as "read it", that the system refused with `error`."""
        return cls(f"{path}: cannot {action}: {error.strerror or error}.")

    @classmethod
    def unknown(cls, kind: str, name: str, known: Iterable[str]) -> Self:
        """The error for a `name` that is none of the `known` ones of its `kind`. It suggests those that are close.

        >>> print(InputError.unknown("task", "token", ["tokens", "stems"]))
        There is no task 'token'. Did you mean tokens?
        """
        names = list(dict.fromkeys(known))
        same_ending = [other for other in names if other.lower().endswith(f"/{name.lower()}")]
        by_lower_case = {other.lower(): other for other in names}
        similar = [by_lower_case[match] for match in get_close_matches(name.lower(), by_lower_case, n=2)]
        if close := same_ending or similar:
            advice = f"Did you mean {' or '.join(close)}?"
        else:
            advice = f"Choose from {', '.join(names)}." if names else "There are none to choose from."
        return cls(f"There is no {kind} {name!r}. {advice}")


class JobError(Exception):
    """An implementation that was asked for is unavailable, or failed, where there is no row to say so."""


class BadOutput(Exception):
    """An adapter's output for one example breaks the protocol. It counts as a failure on that example."""


def readable(name: object) -> str:
    """A path or an argument as text that can be stored, even if its bytes were not in the system's encoding."""
    return str(name).encode(errors="surrogateescape").decode(errors="replace")


def brief(value: object, width: int = 60) -> str:
    """A value as Python would write it, cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= width else f"{text[: width - 1]}…"


def type_name(value: object) -> str:
    """The type of `value`, with its module unless it is built in."""
    return f"{type(value).__module__}.{type(value).__qualname__}".removeprefix("builtins.")


def describe(error: BaseException) -> str:
    """An exception on one line, in text that can be stored."""
    text = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")
    return text[:400].encode(errors="replace").decode()
