"""Finding an adapter's strings in the text that they came from, though they may have been rewritten."""

import contextlib
import html
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, groupby, pairwise

import regex

from harness.characters import fold
from harness.errors import BadOutput, brief
from harness.formats.piece_marks import readings
from harness.protocol import Span

_DOUBLE_QUOTES = ('"', "''", "``", "“", "”", "„", "«", "»")
_REWRITTEN = {
    "``": _DOUBLE_QUOTES,
    "''": _DOUBLE_QUOTES,
    '"': _DOUBLE_QUOTES,
    "`": ("'", "‘"),
    "-LRB-": ("(",),
    "-RRB-": (")",),
    "-LSB-": ("[",),
    "-RSB-": ("]",),
    "-LCB-": ("{",),
    "-RCB-": ("}",),
    "@-@": ("-",),
    "@/@": ("/",),
    "@,@": (",",),
    "@.@": (".",),
    "&bar;": ("|",),
    "&bra;": ("[",),
    "&ket;": ("]",),
}
"""What Treebank-style tokenisers and Moses write, and what it may stand for in the input."""
_DROPPED_BY_NORMALISERS = regex.compile(r"[\p{Mn}\p{Cf}\p{Cc}\s▁]")

_Key = Callable[[str], str]


def align(text: str, strings: Sequence[str]) -> list[Span]:
    """Where `strings` are in `text`, in order. Raises `BadOutput` if one is not there.

    White space is ignored on both sides. Only if the strings cannot be found as they are written are they read as
    marked pieces, and compared without case, accents and compatibility forms. Then a span may be empty, or untrimmed.

    >>> [span.of("Große Straße").strip() for span in align("Große Straße", ["GROSSE", "stras", "##se"])]
    ['Große', 'Straß', 'e']
    """
    try:
        return _align_as_written(text, strings)
    except BadOutput:
        candidates = [reading.pieces for reading in readings(strings)]
        for pieces in candidates:
            if (spans := tile(text, pieces)) is not None:
                return spans
        for pieces in candidates:
            if None not in pieces:
                with contextlib.suppress(BadOutput):
                    return _align_loosely(text, [piece.strip() for piece in pieces if piece])
        raise


def tile(text: str, pieces: Sequence[str | None]) -> list[Span] | None:
    """A span for each of `pieces`, if together they are all of `text`. A piece that is None stands for any text.

    Spaces, case, accents and compatibility forms may differ. Each span runs up to the next, and may be empty.
    """
    for key in (_as_written, _loosely):
        whole, origins = _keyed(text, key)
        ends = piece_ends(whole, [piece and "".join(map(key, piece)) for piece in pieces])
        if ends is not None:
            return [Span(*each) for each in pairwise([0, *(_cut_before(origins, end) for end in ends)])]
    return None


def piece_ends(text: str, pieces: Sequence[str | None]) -> list[int] | None:
    """Where each of `pieces` ends, if they spell exactly `text`. A run of None stands for one character or more.

    >>> piece_ends("abcde", ["a", None, "de"]), piece_ends("abcde", ["a", "de"])
    ([1, 3, 5], None)
    """
    ends: list[int] = []
    position = gaps = 0
    for is_gap, group in groupby(pieces, key=lambda piece: piece is None):
        run = [piece or "" for piece in group]
        if is_gap:
            gaps = len(run)
            continue
        known = "".join(run)
        if gaps:
            is_last = len(ends) + gaps + len(run) == len(pieces)
            position = text.find(known, max(position + 1, len(text) - len(known) if is_last else 0))
        if position < 0 or not text.startswith(known, position):
            return None
        ends += [position] * gaps + [position + size for size in accumulate(map(len, run))]
        position, gaps = ends[-1], 0
    return ends + [len(text)] * gaps if (position < len(text)) == bool(gaps) else None


def _align_as_written(text: str, strings: Sequence[str]) -> list[Span]:
    offsets = [offset for offset, character in enumerate(text) if not character.isspace()]
    squeezed = "".join(text.split())
    pieces = [piece for string in strings if (piece := "".join(string.split()))]
    if "".join(pieces) == squeezed:
        found = list(pairwise(accumulate(map(len, pieces), initial=0)))
    else:
        found = list(_search(squeezed, pieces, str))
    return [Span(offsets[start], offsets[end - 1] + 1) for start, end in found]


def _align_loosely(text: str, pieces: Sequence[str]) -> list[Span]:
    whole, origins = _keyed(text, _loosely)
    found = _search(whole, pieces, lambda piece: "".join(map(_loosely, piece)))
    return [Span(_cut_before(origins, start), _cut_before(origins, end)) for start, end in found]


def _search(text: str, pieces: Sequence[str], key: _Key) -> Iterator[tuple[int, int]]:
    """Find the `key` of each piece after the one before it. Text may be left out, and a piece may be rewritten."""
    position = 0
    for piece in pieces:
        if text.startswith(wanted := key(piece), position):
            start, position = position, position + len(wanted)
        else:
            escaped = html.escape(piece)
            entities = [html.unescape(piece), escaped, escaped.replace("&#x27;", "&#39;")]
            forms = [piece, *_REWRITTEN.get(piece, ()), *entities]
            pattern = "|".join(map(re.escape, dict.fromkeys(filter(None, map(key, forms)))))
            match = re.compile(pattern, re.IGNORECASE).search(text, position)
            if match is None:
                raise BadOutput(f"{brief(piece)} is not in the rest of the input, {brief(text[position:])}")
            start, position = match.span()
        yield start, position


def _keyed(text: str, key: _Key) -> tuple[str, list[int]]:
    """The keys of the characters of `text`, joined, and the offset in `text` of each character of that, and its end."""
    keys = list(map(key, text))
    return "".join(keys), [offset for offset, each in enumerate(keys) for _ in each] + [len(text)]


def _cut_before(origins: Sequence[int], position: int) -> int:
    """A cut inside one character's key, as between the letters of `ﬁ`, moves to after that character."""
    return origins[position] + (position > 0 and origins[position - 1] == origins[position])


def _as_written(character: str) -> str:
    return "" if character.isspace() or character == "▁" else character


@lru_cache(1 << 14)
def _loosely(character: str) -> str:
    folded = unicodedata.normalize("NFKD", fold(unicodedata.normalize("NFKD", character)))
    return _DROPPED_BY_NORMALISERS.sub("", folded).replace("ı", "i")
