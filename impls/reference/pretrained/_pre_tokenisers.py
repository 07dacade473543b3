"""The pre-tokenisers of a tokenizer.json, each as the stages that cut a text into words."""

from functools import partial
from typing import Annotated, Literal

from msgspec import Meta

from impls.reference._arrays import Flags, code_points
from impls.reference.pretrained import _pattern_kernels as cutting
from impls.reference.pretrained._batch import Stage
from impls.reference.pretrained._bytes import byte_map
from impls.reference.pretrained._components import Component, read_sequence
from impls.reference.pretrained._pattern_syntax import Either, Node, OneOf, Repeat, literal, parse
from impls.reference.pretrained._patterns import cutter, read_pattern
from impls.reference.pretrained._rewriting_kernels import AT_START_UNLESS_PRESENT, UNLESS_PRESENT, prepend
from impls.reference.pretrained._unicode import CATEGORIES, PATTERNS, RUST, WHITE_SPACE, WORD, having, listed

GPT2_PATTERN = r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+"

Letter = Annotated[str, Meta(min_length=1, max_length=1)]
PrependScheme = Literal["always", "first", "never"]
_Behaviour = Literal["Removed", "Isolated", "MergedWithPrevious", "MergedWithNext", "Contiguous"]

_BEHAVIOURS: dict[_Behaviour, int] = {
    "Removed": cutting.REMOVED,
    "Isolated": cutting.ISOLATED,
    "MergedWithPrevious": cutting.MERGED_WITH_PREVIOUS,
    "MergedWithNext": cutting.MERGED_WITH_NEXT,
    "Contiguous": cutting.CONTIGUOUS,
}


def pre_tokenising_stages(description: object) -> list[Stage]:
    """The stages for the "pre_tokenizer" of a tokenizer.json."""
    pre_tokenisers = read_sequence("pre-tokeniser", _PreTokeniser, description, "pretokenizers")
    return [stage for pre_tokeniser in pre_tokenisers for stage in pre_tokeniser.stages()]


class _PreTokeniser(Component):
    def stages(self) -> list[Stage]:
        raise NotImplementedError


class Split(_PreTokeniser):
    """Cuts at the matches of a pattern."""

    pattern: dict[str, str]
    behavior: _Behaviour
    invert: bool = False

    def stages(self) -> list[Stage]:
        return [_split(read_pattern(self.pattern), self.behavior, self.invert)]


class Whitespace(_PreTokeniser):
    """Keeps runs of word characters, and runs of other characters that are not white space."""

    def stages(self) -> list[Stage]:
        word = having(WORD, PATTERNS)
        return [_keep(Either((Repeat(OneOf(word)), Repeat(OneOf(~word & ~having(WHITE_SPACE))))))]


class WhitespaceSplit(_PreTokeniser):
    """Keeps what lies between white space."""

    def stages(self) -> list[Stage]:
        return [_keep(Repeat(OneOf(~having(WHITE_SPACE))))]


class BertPreTokenizer(_PreTokeniser):
    """Cuts at white space, and makes a word of each punctuation mark."""

    def stages(self) -> list[Stage]:
        marks = _punctuation()
        return [_keep(Either((OneOf(marks), Repeat(OneOf(~marks & ~having(WHITE_SPACE))))))]


class Punctuation(_PreTokeniser):
    """Cuts at each punctuation mark."""

    behavior: _Behaviour = "Isolated"

    def stages(self) -> list[Stage]:
        return [_split(OneOf(_punctuation()), self.behavior)]


class Digits(_PreTokeniser):
    """Makes a word of each number, or of each digit."""

    individual_digits: bool = False

    def stages(self) -> list[Stage]:
        return [_split(OneOf(having(r"\p{N}", RUST)), "Isolated" if self.individual_digits else "Contiguous")]


class CharDelimiterSplit(_PreTokeniser):
    """Keeps what lies between the occurrences of one letter."""

    delimiter: Letter

    def stages(self) -> list[Stage]:
        return [_split(literal(self.delimiter), "Removed")]


class FixedLength(_PreTokeniser):
    """Cuts after every so many letters."""

    length: Annotated[int, Meta(gt=0)] = 5

    def stages(self) -> list[Stage]:
        return [_keep(parse(rf"[\s\S]{{1,{self.length}}}"))]


class ByteLevel(_PreTokeniser):
    """Cuts as GPT-2 does, and writes each word as its bytes. `trim_offsets` counts only in a post-processor."""

    add_prefix_space: bool = True
    trim_offsets: bool = True
    use_regex: bool = True

    def stages(self) -> list[Stage]:
        stages: list[Stage] = []
        if self.add_prefix_space:
            stages.append(partial(prepend, code_points(" "), UNLESS_PRESENT, ord(" ")))
        if self.use_regex:
            stages.append(_split(parse(GPT2_PATTERN), "Isolated"))
        return [*stages, byte_map()]


class Metaspace(_PreTokeniser):
    """Writes spaces as a visible mark, which begins each word. Older files have `add_prefix_space` and `str_rep`."""

    replacement: Letter = "▁"
    prepend_scheme: PrependScheme = "always"
    split: bool = True
    add_prefix_space: bool | None = None
    str_rep: str | None = None

    def stages(self) -> list[Stage]:
        prefix = "" if self.prepend_scheme == "never" or self.add_prefix_space is False else self.replacement
        when = AT_START_UNLESS_PRESENT if self.prepend_scheme == "first" else UNLESS_PRESENT
        mark = partial(prepend, code_points(prefix), when, ord(self.replacement))
        return [mark, _split(literal(self.replacement), "MergedWithNext")] if self.split else [mark]


def _split(delimiter: Node, behaviour: _Behaviour, invert: bool = False) -> Stage:
    return cutter(delimiter, _BEHAVIOURS[behaviour], invert)


def _keep(word: Node) -> Stage:
    return _split(word, "Removed", invert=True)


def _punctuation() -> Flags:
    """Unicode's punctuation, and every sign in ASCII."""
    return having(r"\p{P}", CATEGORIES) | listed("21-2F 3A-40 5B-60 7B-7E")
