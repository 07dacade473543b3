"""Finds the matches of a pattern in a batch: with an automaton if it has one, and otherwise by backtracking."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import regex

from impls.reference.pretrained._automaton import NeedsBacktracking, compile_automaton
from impls.reference.pretrained._batch import LETTER, OPEN, Pieces, Stage, Text, spell
from impls.reference.pretrained._pattern_kernels import Matches, cut, find_and_cut, find_matches
from impls.reference.pretrained._pattern_syntax import Chain, Either, Look, Node, OneOf, Repeat, literal, parse

Finder = Callable[[Text, Pieces], Matches]


def read_pattern(description: Mapping[str, str]) -> Node:
    """The tree of a pattern as a tokenizer.json gives it. "Tiktoken" is our own key, for the pattern of a rank file."""
    match description:
        case {"String": string}:
            return literal(string)
        case {"Regex": pattern}:
            return parse(pattern)
        case {"Tiktoken": pattern}:
            return parse(pattern, tiktoken=True)
    raise ValueError(f'the pattern {description} is neither a "String" nor a "Regex"')


def finder(tree: Node) -> Finder:
    """A function that gives the matches in all the open pieces of a batch, from left to right, without overlaps."""
    try:
        return partial(find_matches, *compile_automaton(tree))
    except NeedsBacktracking:
        return partial(_find_by_backtracking, compile_backtracking(tree))


def cutter(tree: Node, behaviour: int, invert: bool) -> Stage:
    """The stage that cuts pieces at the matches or, with `invert`, at the gaps between them."""
    try:
        kinds, moves = compile_automaton(tree)
    except NeedsBacktracking:
        find = partial(_find_by_backtracking, compile_backtracking(tree))
        return lambda text, pieces: (text, cut(pieces, find(text, pieces), behaviour, invert))
    return lambda text, pieces: (text, find_and_cut(kinds, moves, behaviour, invert, text, pieces))


def compile_backtracking(tree: Node) -> regex.Pattern[str]:
    """The pattern for the `regex` library."""
    return regex.compile(_written(tree))


def spans(pattern: regex.Pattern[str], string: str) -> Iterator[tuple[int, int]]:
    """The matches as Oniguruma counts them: an empty match may not touch the one before it."""
    position, last_end = 0, None
    while string and position <= len(string) and (found := pattern.search(string, position)):
        if found.end() == last_end:
            position += 1
        else:
            yield found.span()
            position = last_end = found.end()


def _find_by_backtracking(pattern: regex.Pattern[str], text: Text, pieces: Pieces) -> Matches:
    letters = spell(text[:, LETTER])
    matches = [
        (start + first, start + last, number)
        for number, (start, end, token) in enumerate(pieces.tolist())
        if token == OPEN
        for first, last in spans(pattern, letters[start:end])
    ]
    return np.array(matches, np.int32).reshape(-1, 3)


def _written(tree: Node) -> str:
    """A tree in the syntax of `regex`. Classes are spelt out as ranges, so that its version of Unicode has no say."""
    match tree:
        case OneOf(members):
            bounds = np.flatnonzero(np.diff(members, prepend=False, append=False)).reshape(-1, 2)
            ranges = "".join(rf"\U{start:08X}-\U{end - 1:08X}" for start, end in bounds.tolist())
            return f"[{ranges}]" if ranges else "(?!)"
        case Chain(parts):
            return "".join(map(_written, parts))
        case Either(choices):
            return f"(?:{'|'.join(map(_written, choices))})"
        case Repeat(body, least, most, manner):
            return f"(?:{_written(body)}){{{least},{'' if most is None else most}}}{manner}"
        case Look(kind, body):
            return f"(?{kind}{_written(body)})"
