"""`--columns`: the user's word on what the columns of a file hold."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from harness.errors import InputError, brief

GivenColumns = str | Mapping[str, str | int] | Sequence[str]


def columns_text(given: GivenColumns | None) -> str | None:
    """The Python argument `columns` as `--columns` writes it.

    >>> columns_text({"word": "Wort", "stem": 3}), columns_text(["word", "_", "stem"])
    ('word=Wort,stem=3', 'word,_,stem')
    """
    if given is None or isinstance(given, str):
        return given
    if isinstance(given, Mapping):
        return ",".join(f"{role}={column}" for role, column in given.items())
    if not isinstance(given, Iterable):
        raise InputError(f"columns: expected a string, a list or a dictionary, found {type(given).__name__}.")
    return ",".join(map(str, given))


def parse_columns(text: str | None) -> dict[str, str]:
    """For each thing that `text` names, the heading or the number, from 1, of its column.

    >>> parse_columns("word=Wort, stem=3"), parse_columns("word,_,stem")
    ({'word': 'Wort', 'stem': '3'}, {'word': '1', 'stem': '3'})
    """
    columns: dict[str, str] = {}
    for number, item in enumerate(text.split(",") if text else (), start=1):
        role, is_named, column = (part.strip() for part in item.partition("="))
        if (is_named and not (role and column)) or role.lower() in columns:
            raise InputError(f"--columns: expected each name once, as in text=2,tokens=words, found {brief(text)}.")
        if role not in ("", "_", "-"):
            columns[role.lower()] = column or str(number)
    return columns


def chosen_columns(given: Mapping[str, str], names: Mapping[str, Collection[str]], file: str) -> dict[str, str]:
    """The `given` columns under the keys of `names`, which lists the other names of each. Errors name the `file`."""
    chosen = {}
    for name, column in given.items():
        role = name if name in names else next((role for role, others in names.items() if name in others), None)
        if role is None:
            known, example = ", ".join(names), f"{next(reversed(list(names)))}={name}"
            raise InputError(f"{file}: --columns names {name!r}, but this task reads {known}. Write, say, {example}.")
        chosen[role] = column
    return chosen


def position_of(column: str, headings: Sequence[str]) -> int | None:
    """Where `column`, a heading in any case or a number from 1, is among `headings`; None if it is not."""
    for matches in ([each == column for each in headings], [each.casefold() == column.casefold() for each in headings]):
        if any(matches):
            return matches.index(True)
    return int(column) - 1 if column.isdecimal() and len(column) < 9 and 0 < int(column) <= len(headings) else None
