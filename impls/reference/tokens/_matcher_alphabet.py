"""Sorts all characters into the few kinds that a regular expression can tell apart."""

import re
from collections.abc import Iterator
from re import _parser  # type: ignore[attr-defined]
from typing import Any

import numpy as np

from impls.reference._arrays import Flags

Tree = Any
"""A pattern as Python parses it: a sequence of constructs, each with an operator and its arguments."""

_ASCII = 128
_CATEGORIES = {_parser.parse(name)[0][1][0][1]: re.compile(name) for name in r"\d \D \s \S \w \W".split()}

# A character outside ASCII that the pattern does not name goes with the first of these whose class it is in.
_LOOK_ALIKES = {re.compile(r"\s"): "\u3000", re.compile(r"\d"): "\u0660", re.compile(r"\w"): "\u4e00"}
_ANY_OTHER = "\ue000"


class Alphabet:
    """The kinds of character for the pattern `tree`. They are numbered from 1, since 0 is the edge of a sentence."""

    def __init__(self, tree: Tree) -> None:
        named = dict.fromkeys(map(chr, [*range(_ASCII), *_literals(tree)]))
        self._examples = [*named, *_LOOK_ALIKES.values(), _ANY_OTHER]
        self._kinds = {character: kind for kind, character in enumerate(named, start=1)}
        self._classes: dict[tuple[str, bool], Flags] = {}
        self.size = len(self._examples) + 1
        if self.size > np.iinfo(np.uint8).max or len(set(self._examples)) < len(self._examples):
            raise ValueError("The matcher does not support the characters outside ASCII that this pattern names.")

    def kind(self, character: str) -> int:
        """The kind of `character`."""
        if character in self._kinds:
            return self._kinds[character]
        alike = (number for number, each in enumerate(_LOOK_ALIKES) if each.match(character))
        return 1 + len(self._kinds) + next(alike, len(_LOOK_ALIKES))

    def members(self, tree: Tree, ignore_case: bool) -> Flags | None:
        """Whether `tree` matches each kind, if it is a class of single characters. Case is ignored only in ASCII."""
        if len(tree) != 1 or tree[0][0] not in (_parser.LITERAL, _parser.NOT_LITERAL, _parser.ANY, _parser.IN):
            return None
        if (key := (repr(tree[0]), ignore_case)) not in self._classes:
            self._classes[key] = np.array([False, *(_has(tree[0], each, ignore_case) for each in self._examples)])
        return self._classes[key]


def _has(item: Any, character: str, ignore_case: bool) -> bool:
    """Whether a class, or an item between its brackets, has `character`."""
    codes = {ord(character), ord(character.swapcase() if ignore_case and character.isascii() else character)}
    match item:
        case _parser.LITERAL, code:
            return code in codes
        case _parser.NOT_LITERAL, code:
            return code not in codes
        case _parser.ANY, _:
            return character != "\n"
        case _parser.RANGE, (low, high) if high < _ASCII:
            return any(low <= code <= high for code in codes)
        case _parser.CATEGORY, category:
            return bool(_CATEGORIES[category].match(character))
        case _parser.IN, [(_parser.NEGATE, _), *items]:
            return not _has((_parser.IN, items), character, ignore_case)
        case _parser.IN, items:
            return any(_has(each, character, ignore_case) for each in items)
    raise ValueError(f"The matcher does not support {item}.")


def _literals(part: Any) -> Iterator[int]:
    """The code points that a tree, or any part of one, names."""
    if isinstance(part, tuple) and (part[0] is _parser.LITERAL or part[0] is _parser.NOT_LITERAL):
        yield part[1]
    elif isinstance(part, tuple | list | _parser.SubPattern):
        for each in part:
            yield from _literals(each)
