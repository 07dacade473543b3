"""Parses a regular expression, in the dialect of `tokenizers` (Oniguruma's) or of tiktoken, into a tree."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import regex

from impls.reference._arrays import Flags
from impls.reference.pretrained._batch import CODE_POINTS
from impls.reference.pretrained._unicode import PATTERNS, WHITE_SPACE, WORD, characters, having, listed


@dataclass(frozen=True, eq=False)
class OneOf:
    """One letter of a class."""

    members: Flags


@dataclass(frozen=True)
class Chain:
    """Its parts, one after another."""

    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Either:
    """The first of its choices that leads to a match."""

    choices: tuple["Node", ...]


@dataclass(frozen=True)
class Repeat:
    """Its body from `least` to `most` times. The manner is "" for greedy, "?" for lazy and "+" for possessive."""

    body: "Node"
    least: int = 1
    most: int | None = None
    manner: str = ""


@dataclass(frozen=True)
class Look:
    """A look ahead ("=", "!"), a look behind ("<=", "<!") or an atomic group (">")."""

    kind: str
    body: "Node"


Node = OneOf | Chain | Either | Repeat | Look

_CONTROLS = {"a": "\a", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_SHORTHANDS = {"d": r"\p{Nd}", "h": "[0-9A-Fa-f]", "s": WHITE_SPACE, "w": r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]"}
_COUNTS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def literal(string: str) -> Node:
    """The tree that matches exactly this string."""
    return Chain(tuple(OneOf(_only(letter)) for letter in string))


def parse(pattern: str, *, tiktoken: bool = False) -> Node:
    """The tree of a pattern. Syntax that we do not have, such as a back-reference, is a ValueError."""
    parser = _Parser(pattern, tiktoken)
    tree = parser.alternatives(ignore_case=False)
    if parser.position < len(pattern):
        raise parser.refusal()
    return tree


@dataclass
class _Parser:
    """Recursive descent: each method reads one construct, from `position` on."""

    pattern: str
    tiktoken: bool
    position: int = 0

    def take(self, syntax: str) -> re.Match[str] | None:
        if found := re.compile(syntax, re.DOTALL).match(self.pattern, self.position):
            self.position = found.end()
        return found

    def sees(self, syntax: str) -> bool:
        return bool(re.compile(syntax).match(self.pattern, self.position))

    def refusal(self) -> ValueError:
        rest = self.pattern[self.position :]
        cause = f"has syntax that is not supported at '{rest[:12]}'" if rest else "ends before a bracket is closed"
        return ValueError(f"the pattern '{self.pattern}' {cause}")

    def alternatives(self, ignore_case: bool) -> Node:
        choices: list[list[Node]] = [[]]
        while not self.sees(r"\)|\Z"):
            if self.take(r"\|"):
                choices.append([])
            elif self.take(r"\(\?i\)"):
                choices[-1].append(self.alternatives(ignore_case=True))
            else:
                choices[-1].append(self.repeats(self.atom(ignore_case)))
        return _either([parts[0] if len(parts) == 1 else Chain(tuple(parts)) for parts in choices])

    def repeats(self, body: Node) -> Node:
        if found := self.take(r"([?*+])([?+]?)"):
            return self.repeats(Repeat(body, *_COUNTS[found[1]], found[2]))
        if found := self.take(r"\{(?=,?\d)(\d*)(,?)(\d*)\}"):
            least = int(found[1] or 0)
            most = int(found[3]) if found[3] else None if found[2] else least
            # To Oniguruma, the last sign of x{1,3}+ and of x{3}? is a further repeat.
            manner = self.take("[?+]" if self.tiktoken else r"\?") if self.tiktoken or found[2] else None
            return self.repeats(Repeat(body, least, most, manner[0] if manner else ""))
        return body

    def atom(self, ignore_case: bool) -> Node:
        if found := self.take(r"\((?:\?(<?[=!]|>|-?i:|:|<\w+>)|(?!\?))"):
            kind = found[1] or ":"
            body = self.alternatives({"i:": True, "-i:": False}.get(kind, ignore_case))
            if not self.take(r"\)"):
                raise self.refusal()
            return Look(kind, body) if kind in ("=", "!", "<=", "<!", ">") else body
        if found := self.take(r"[$^]|\\[AzZbB]"):
            return self.anchor(found[0])
        if self.take(r"\."):
            return OneOf(~_only("\n"))
        if self.sees("[(?*+]"):
            raise self.refusal()
        if self.sees(r"\["):
            return OneOf(self.bracket(ignore_case))
        if not self.tiktoken and (found := self.take(r"\\([wW])")):
            word = self.lookup(_SHORTHANDS["w"]) | listed("B2 B3 B9 BC-BE")  # outside brackets, Oniguruma adds ² and ½
            return OneOf(word if found[1] == "w" else ~word)
        if (members := self.named_class()) is not None:
            return OneOf(members)
        members = _only(self.letter())
        return OneOf(_in_any_case(members) if ignore_case else members)

    def anchor(self, sign: str) -> Node:
        meanings = {
            "^": r"\A" if self.tiktoken else r"\A|(?<=\n)(?!\z)",
            "$": r"\z" if self.tiktoken else r"(?!.)",
            r"\A": r"(?<![\s\S])",
            r"\z": r"(?![\s\S])",
            r"\Z": r"(?=\n?\z)",
            r"\b": r"(?<=\w)(?!\w)|(?<!\w)(?=\w)",
            r"\B": r"(?!\b)",
        }
        return parse(meanings[sign], tiktoken=self.tiktoken)

    def bracket(self, ignore_case: bool) -> Flags:
        self.take(r"\[")
        negated = self.take(r"\^")
        members, allowed = self.bracket_item(), np.ones(CODE_POINTS, np.bool_)
        while not self.take(r"\]"):
            if self.take("&&"):
                members, allowed = self.bracket_item(), allowed & members
            else:
                members = members | self.bracket_item()
        members = _in_any_case(members & allowed) if ignore_case else members & allowed
        return ~members if negated else members

    def bracket_item(self) -> Flags:
        if found := self.take(r"\[:\^?[a-z]+:\]"):
            return self.lookup(f"[{found[0]}]")
        if self.sees(r"\["):
            return self.bracket(ignore_case=False)
        if (members := self.named_class()) is not None:
            return members
        first = self.letter()
        last = self.letter() if self.take(r"-(?![\]\[]|\\[pPdDsSwW])") else first
        return listed(f"{ord(first):X}-{ord(last):X}")

    def named_class(self) -> Flags | None:
        if found := self.take(r"\\([pP])(?:\{(\^?)([\w =-]+)\}|([A-Z]))"):
            members = self.lookup(rf"\p{{{found[3] or found[4]}}}")
            return ~members if (found[1] == "P") != bool(found[2]) else members
        if found := self.take(r"\\([dhswDHSW])"):
            name = found[1].lower()
            members = self.lookup(WORD if self.tiktoken and name == "w" else _SHORTHANDS[name])
            return ~members if found[1].isupper() else members
        return None

    def lookup(self, character_class: str) -> Flags:
        try:
            return having(character_class, PATTERNS)
        except regex.error:
            raise ValueError(f"the pattern '{self.pattern}' has the unknown class {character_class}") from None

    def letter(self) -> str:
        if found := self.take(
            r"(?a)\\(?:[xu]\{((?:10|0*[\da-fA-F])?[\da-fA-F]{1,4})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))"
        ):
            return chr(int(found[1] or found[2] or found[3], 16))
        if found := self.take(r"\\([aefnrtv]|[^0-9A-Za-z])"):
            return _CONTROLS.get(found[1], found[1])
        if found := self.take(r"[^\\]"):
            return found[0]
        raise self.refusal()


def _either(choices: list[Node]) -> Node:
    return choices[0] if len(choices) == 1 else Either(tuple(choices))


def _only(letter: str) -> Flags:
    return listed(f"{ord(letter):X}")


def _in_any_case(members: Flags) -> Flags:
    folded = {letter.casefold() for letter in _cased() if members[ord(letter)]}
    widened = members.copy()
    widened[[ord(letter) for letter in _cased() if letter.casefold() in folded]] = True
    return widened


@cache
def _cased() -> str:
    return characters(having(r"\p{Cased}", PATTERNS))
