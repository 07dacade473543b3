"""SentencePiece's precompiled character map, applied as `tokenizers` applies it: one grapheme at a time."""

import base64
from functools import cache

import numpy as np

from impls.reference._arrays import code_points
from impls.reference.pretrained._automaton import Automaton, compile_automaton
from impls.reference.pretrained._batch import Stage
from impls.reference.pretrained._character_map_kernels import CharacterMap, apply_map
from impls.reference.pretrained._letter_maps import bounds_of
from impls.reference.pretrained._pattern_syntax import Chain, Either, Node, OneOf, Repeat, literal
from impls.reference.pretrained._rewriting_kernels import realign
from impls.reference.pretrained._unicode import RUST, having, listed

# Where later versions of Unicode differ from version 17.
_FORMER_PICTURES = "1F1AE 1F7DA 1F7DB 1F7F1-1F7FF"
_LATER_LINKERS = "1CF5 1CF6 11A3A"


def character_map(encoded: str) -> Stage:
    """The stage for a map in Base64: the size of a trie in four bytes, the trie, and strings that each end in NUL."""
    try:
        content = base64.b64decode(encoded, validate=True)
        size = int.from_bytes(content[:4], "little")
        units, strings = np.frombuffer(content, "<u4", size // 4, 4).astype(np.int64), content[4 + size :]
        letters = code_points(strings.decode() + "\0")
        longest = max(map(len, strings.decode().split("\0")))
        if not len(units):
            raise ValueError
    except ValueError:
        raise ValueError("the precompiled_charsmap of the normaliser Precompiled is damaged") from None
    letter_at_byte = bounds_of(np.frombuffer(strings, np.uint8) & 0xC0 != 0x80)
    table = CharacterMap(units, letters, letter_at_byte, longest, _graphemes())
    return lambda text, pieces: realign(text, pieces, *apply_map(table, text, pieces))


@cache
def _graphemes() -> Automaton:
    """Matches extended grapheme clusters, as Unicode Standard Annex 29 defines them."""

    def of(*values: str, name: str = "Grapheme_Cluster_Break") -> OneOf:
        return OneOf(having("[" + "".join(rf"\p{{{name}={value}}}" for value in values) + "]", RUST))

    def chain(*parts: Node) -> Node:
        return Chain(parts)

    def any_number(body: Node) -> Node:
        return Repeat(body, 0)

    control, lead, vowel, tail = of("Control", "CR", "LF"), of("L"), of("V"), of("T")
    flag, picture = of("Regional_Indicator"), OneOf(having(r"\p{Extended_Pictographic}") | listed(_FORMER_PICTURES))
    consonant, linker, inner = (of(value, name="Indic_Conjunct_Break") for value in ("Consonant", "Linker", "Extend"))
    linker = OneOf(linker.members & ~listed(_LATER_LINKERS))
    syllable = Either((chain(of("V", "LV"), any_number(vowel)), of("LVT")))
    link = chain(any_number(inner), linker, any_number(Either((inner, linker))), consonant)
    core = Either(
        (
            chain(any_number(lead), syllable, any_number(tail)),
            Repeat(lead),
            Repeat(tail),
            chain(flag, flag),
            chain(picture, any_number(chain(any_number(of("Extend")), literal("\u200d"), picture))),
            chain(consonant, Repeat(link)),
            OneOf(~control.members),
        )
    )
    cluster = chain(any_number(of("Prepend")), core, any_number(of("Extend", "ZWJ", "SpacingMark")))
    return compile_automaton(Either((literal("\r\n"), control, cluster)))
