"""Finding what a program written against one release would miss in another.

A part of the surface has `names`, each a list that may only grow, and `calls`, each a list of parameters written as
in a Python signature: `["text", "/", "lang='en'", "*", "seed=0"]`.
"""

from typing import NamedTuple


class Parameter(NamedTuple):
    name: str
    default: str | None
    position: int | None
    by_keyword: bool


def breaks(released: dict, today: dict) -> list[str]:
    """A message for each thing in `released` that `today` no longer offers. Additions are not reported."""
    found = [f"{key}: is gone" for kind in ("names", "calls") for key in released[kind] if key not in today[kind]]
    for key, names in released["names"].items():
        found += [f"{key}: {name} is gone" for name in names if name not in today["names"].get(key, names)]
    for key, parameters in released["calls"].items():
        found += [f"{key}: {change}" for change in _call_breaks(parameters, today["calls"].get(key, parameters))]
    return found


def _call_breaks(released: list[str], today: list[str]) -> list[str]:
    found, unmatched = [], _parse(today)
    for old in _parse(released):
        new = next((each for each in unmatched if _stands_for(each, old)), None)
        if new is None:
            found.append(f"{old.name} is gone")
            continue
        unmatched.remove(new)
        if old.position is not None and new.position != old.position:
            found.append(f"{old.name} is no longer at position {old.position + 1}")
        if old.by_keyword and not new.by_keyword:
            found.append(f"{old.name} can no longer be given by keyword")
        if old.default is not None and new.default != old.default:
            found.append(f"the default of {old.name} was {old.default}, and is {new.default or 'gone'}")
    required = (new for new in unmatched if new.default is None and not new.name.startswith("*"))
    return found + [f"{new.name} is new and required" for new in required]


def _stands_for(new: Parameter, old: Parameter) -> bool:
    """Callers know a parameter by its name only if they can give it by keyword."""
    if old.name.startswith("*"):
        return new.name.count("*") == old.name.count("*")
    return new.name == old.name if old.by_keyword else new.position == old.position


def _parse(written: list[str]) -> list[Parameter]:
    parameters: list[Parameter] = []
    by_position, by_keyword = True, "/" not in written
    for item in written:
        name, equals, default = item.partition("=")
        by_keyword |= item == "/"
        if item not in ("/", "*"):
            position = len(parameters) if by_position and not name.startswith("**") else None
            parameters.append(Parameter(name, default if equals else None, position, by_keyword and name[0] != "*"))
        by_position &= not item.startswith("*")
    return parameters
