"""Turns the JSON object that describes a component of a tokeniser into a checked value, or refuses it by name."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import msgspec

Description = Mapping[str, Any]


class Component(msgspec.Struct, forbid_unknown_fields=True):
    """A subclass has the name that a tokenizer.json gives the component, and a field for each of its options."""


_Component = TypeVar("_Component", bound=Component)


def read_component(role: str, family: type[_Component], description: object) -> _Component:
    """The subclass of `family` that the description's "type" names, with its options. `role` is for messages."""
    if not isinstance(description, Mapping) or not isinstance(name := description.get("type"), str):
        raise ValueError(f'the {role} must be a JSON object with a "type"')
    kinds = {kind.__name__: kind for kind in family.__subclasses__()}
    if name not in kinds:
        raise ValueError(f"the {role} {name} is not supported. Supported: {', '.join(sorted(kinds))}")
    options = {option: value for option, value in description.items() if option != "type"}
    return read_options(f"{role} {name}", kinds[name], options)


def read_options(name: str, kind: type[_Component], options: object) -> _Component:
    """Check the options of a component whose kind is known."""
    if isinstance(options, Mapping) and (unknown := options.keys() - kind.__struct_fields__):
        raise ValueError(f"the option {min(unknown)} of the {name} is not supported")
    try:
        return msgspec.convert(options, kind)
    except msgspec.ValidationError as error:
        raise ValueError(f"the {name} is not valid: {str(error).replace('$.', '')}") from None


def read_sequence(role: str, family: type[_Component], description: object, key: str) -> Iterator[_Component]:
    """The components in order: none for null, and for a Sequence those that it lists under `key`."""
    if isinstance(description, Mapping) and description.get("type") == "Sequence":
        if not isinstance(members := description.get(key), list):
            raise ValueError(f'the {role} Sequence has no list of "{key}"')
        for member in members:
            yield from read_sequence(role, family, member, key)
    elif description is not None:
        yield read_component(role, family, description)
