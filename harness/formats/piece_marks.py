"""The marks that subword tokenisers put on their pieces, such as `##` and `Ġ`, read as plain text with spaces."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from harness.protocol import Unknown

UNKNOWN_TOKENS = ("[UNK]", "<unk>", "<UNK>", "[unk]")
_SPECIAL_TOKENS = frozenset("[CLS] [SEP] [PAD] <s> </s> <pad> <bos> <eos> <cls> <sep> <|endoftext|>".split())
_BYTE_FALLBACK = re.compile(r"<0x([0-9A-F]{2})>")

# GPT-2's alphabet: a byte that Latin-1 can print stands for itself, and the others take the letters from U+0100 on.
_PRINTABLE = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
_BYTES = {chr(byte): byte for byte in _PRINTABLE}
_BYTES |= {chr(0x100 + at): byte for at, byte in enumerate(sorted(set(range(256)) - set(_PRINTABLE)))}


class Reading(NamedTuple):
    """What a list of pieces spells, if its marks follow one convention."""

    pieces: list[str | None]
    """Each piece's text, with the spaces that its marks imply. None is a token like `[UNK]`, whose text is lost."""
    marks_joins: bool = False
    """The marks say where a word goes on, as `##` and `@@` do, so that a piece without one is a whole word."""


def readings(pieces: Sequence[str]) -> Iterator[Reading]:
    """Each way to read `pieces` that their marks suggest, the plainest last. Tokens like `[CLS]` are left out.

    >>> next(readings(["[CLS]", "un", "##do", "[UNK]"])).pieces, next(readings(["ĠcafÃ", "©"])).pieces
    ([' un', 'do', None], [' caf', 'é'])
    """
    kept = [None if piece in UNKNOWN_TOKENS else piece for piece in pieces if piece not in _SPECIAL_TOKENS]
    known = [piece for piece in kept if piece is not None]
    if any(piece.startswith("##") for piece in known):
        yield Reading(_each(kept, lambda piece: piece[2:] if piece.startswith("##") else f" {piece}"), True)
    if any(piece.endswith("@@") for piece in known):
        yield Reading(_each(kept, lambda piece: piece[:-2] if piece.endswith("@@") else f"{piece} "), True)
    spaced = _each(kept, lambda piece: re.sub("▁|</w>$", " ", piece))
    if not (joined := "".join(known)).isascii() and _BYTES.keys() >= set(joined):
        yield Reading(_decoded(spaced, lambda piece: bytes(_BYTES.get(character, 0x20) for character in piece)))
    if any(map(_BYTE_FALLBACK.fullmatch, known)):
        yield Reading(_decoded(spaced, _fallback_bytes))
    yield Reading(spaced)


def _each(pieces: Sequence[str | None], change: Callable[[str], str]) -> list[str | None]:
    """An `Unknown` stays one."""
    return [
        None if piece is None else Unknown(change(piece)) if isinstance(piece, Unknown) else change(piece)
        for piece in pieces
    ]


def _decoded(pieces: Sequence[str | None], to_bytes: Callable[[str], bytes]) -> list[str | None]:
    """A character whose bytes are in several pieces goes to the last of them."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    return _each(pieces, lambda piece: decoder.decode(to_bytes(piece)))


def _fallback_bytes(piece: str) -> bytes:
    byte = _BYTE_FALLBACK.fullmatch(piece)
    return bytes.fromhex(byte[1]) if byte else piece.encode(errors="replace")
