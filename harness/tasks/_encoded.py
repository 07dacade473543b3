"""A text's token ids, with all else that their tokeniser can say of them: where they lie, and what they lose."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from msgspec import Struct

from harness.errors import BadOutput, brief
from harness.formats.piece_marks import readings
from harness.metrics.lost_text import lost_bytes, utf8_length
from harness.protocol import Span


class Encoded(Struct, frozen=True, omit_defaults=True):
    """A checked output. None stands for what the tokeniser cannot say."""

    ids: list[int]
    starts: list[int] | None = None
    ends: list[int] | None = None
    """With `starts`, the characters of each token. Tokens overlap if they share the bytes of a character."""
    unknown: list[int] | None = None
    """The positions of the unknown tokens."""
    lost: int | None = None
    """How many bytes of the text the ids do not give back."""
    round_trips: bool | None = None
    vocabulary_size: int | None = None

    @property
    def spans(self) -> list[Span] | None:
        """The characters of each token. One that is only white space has an empty span."""
        return None if self.starts is None or self.ends is None else list(map(Span, self.starts, self.ends))

    def unknown_bytes(self, text: str) -> int | None:
        """How many bytes of `text` the unknown tokens stand for, white space aside."""
        if not self.unknown:
            return None if self.unknown is None else 0
        if self.starts is None or self.ends is None:
            return None
        places = {place for each in self.unknown for place in range(self.starts[each], self.ends[each])}
        return sum(utf8_length(text[place]) for place in places if not text[place].isspace())


class Examiner:
    """Asks a `tokeniser` for whichever parts of `protocol.Encoder` it has."""

    def __init__(self, tokeniser: Any) -> None:
        self._offsets: Callable[[str], Sequence[Span]] | None = getattr(tokeniser, "offsets", None)
        self._decode: Callable[[list[int]], str] | None = getattr(tokeniser, "decode", None)
        self._knows_unknown = hasattr(tokeniser, "unknown_id")
        self._unknown_id = getattr(tokeniser, "unknown_id", None)
        self._size = int(getattr(tokeniser, "vocabulary_size", None) or 0) or None
        self._is_blank = cache(lambda token: self._decode is not None and not self._decode([token]).strip())

    def __call__(self, text: str, output: Encoded) -> Encoded:
        """`output`, the ids of `text`, with the rest filled in. Raises `BadOutput` if the offsets do not fit."""
        ids, (starts, ends) = output.ids, self._place(text, output.ids)
        unknown = [at for at, token in enumerate(ids) if token == self._unknown_id] if self._knows_unknown else None
        if self._decode is None:
            return Encoded(ids, starts, ends, unknown, vocabulary_size=self._size)
        decoded = self._decode(ids)
        known = self._decode([token for token in ids if token != self._unknown_id]) if unknown else decoded
        return Encoded(ids, starts, ends, unknown, _lost(text, known), decoded == text, self._size)

    def _place(self, text: str, ids: list[int]) -> tuple[list[int], list[int]] | tuple[None, None]:
        if self._offsets is None:
            return None, None
        spans = [(int(start), int(end)) for start, end in self._offsets(text)]
        if len(spans) != len(ids):
            raise BadOutput(f"offsets gave {len(spans):,} spans for {len(ids):,} ids")
        if outside := [span for span in spans if not 0 <= span[0] <= span[1] <= len(text)]:
            raise BadOutput(f"the offsets {brief(outside[0])} are not within the text's {len(text):,} characters")
        # A space that the tokeniser adds before a word is given the word's first letter, which is not its own.
        ends = [start if self._is_blank(token) else end for token, (start, end) in zip(ids, spans, strict=True)]
        return [start for start, _ in spans], ends


def _lost(text: str, decoded: str) -> int:
    """A tokeniser with no decoder gives its tokens as they are written, such as `Ã©` for `é`. Those are not lost."""
    if decoded == text or not (lost := lost_bytes(text, decoded)):
        return 0
    spelled = ("".join(filter(None, reading.pieces)) for reading in readings(decoded.split(" ")))
    return min([lost, *(lost_bytes(text, each) for each in spelled)])
