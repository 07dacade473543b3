"""Running text, cut into what a task takes at once: lines, paragraphs between blank lines, or all of it.

So that memory stays bounded, a very long line or paragraph comes as several passages, which together spell it exactly.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from itertools import chain
from typing import NamedTuple

import regex

from harness.characters import MARK, SENTENCE_TERMINAL, UNSPACED, ends_sentence
from harness.formats import decoding
from harness.protocol import Span

LONGEST = 100_000
"""About how many characters a passage may have, if there is a place to cut it."""

_CUTS = [
    regex.compile(rf"(?r){pattern}")
    for pattern in (
        rf"\p{{Ll}}{{5}}{SENTENCE_TERMINAL} (?=\p{{Lu}})",
        r"[^\P{Sentence_Terminal}.．] ?(?=\p{Lo})",
        r"\s(?=\S)",
        rf"{UNSPACED}{MARK}*(?={UNSPACED})(?!{MARK})",
    )
]
"""What a cut may follow, best first: a sentence's end, with and without case; a space; an unspaced letter."""


class Cut(Enum):
    """Where a passage was cut from the rest of its line or paragraph."""

    BETWEEN_SENTENCES = "between sentences"
    BETWEEN_WORDS = "between words"


class Passage(NamedTuple):
    """Some of the input, with the number of the line on which it starts."""

    text: str
    line: int
    offset: int
    """In characters from the start of the input, counting each line ending as one."""
    cut: Cut | None = None
    """Set if the next passage goes on with the same line or paragraph."""


def lines(texts: Iterable[str], name: str, may_cut: bool = True) -> Iterator[list[Passage]]:
    """The lines that have ended in each of `texts`, the successive parts of the input called `name`.

    Unless `may_cut` is false, a very long line is cut between words.
    """
    line = _OpenLine(name, may_cut)
    for text in texts:
        *ended, rest = text.split("\n")
        yield [*chain.from_iterable(map(line.end, ended)), *line.add(rest)]
    if line.size:
        yield line.end("")


def paragraphs(texts: Iterable[str], name: str) -> Iterator[list[Passage]]:
    """Like `lines`, for the paragraphs between blank lines. A very long one is cut, at a line's end if it can be."""
    held: list[Passage] = []
    for batch in lines(texts, name):
        closed = []
        for line in batch:
            is_in_a_line = line.cut or (held and held[-1].cut)
            if not is_in_a_line and not line.text.strip():
                closed += [_join(held)] if held else []
                held = []
                continue
            if held and line.text.strip() and _is_long_enough(held[0], held[-1]):
                closed.append(_join(held, Cut.BETWEEN_WORDS))
                held = []
            held.append(line)
        yield closed
    if held:
        yield [_join(held)]


def whole(texts: Iterable[str]) -> Iterator[list[Passage]]:
    """All of `texts` as one passage."""
    yield [Passage("".join(texts), 1, 0)]


def at_sentence_ends(
    batches: Iterable[list[Passage]], split: Callable[[Passage], Sequence[Span]]
) -> Iterator[list[Passage]]:
    """The passages in `batches`, with each cut moved back to the start of the last sentence that `split` finds."""
    carried: Passage | None = None
    for batch in batches:
        moved = []
        for passage in batch:
            if carried:
                passage, carried = carried._replace(text=carried.text + passage.text, cut=passage.cut), None
            if passage.cut and len(spans := split(passage)) > 1:
                text, line, offset, _ = passage
                start = spans[-1].start
                carried = Passage(text[start:], line + text.count("\n", 0, start), offset + start)
                passage = Passage(text[:start], line, offset, Cut.BETWEEN_SENTENCES)
            moved.append(passage)
        yield moved


class _OpenLine:
    """The line that is being read. Where it is cut does not depend on how its text arrives."""

    def __init__(self, name: str, may_cut: bool) -> None:
        self._name, self._may_cut = name, may_cut
        self._number, self._offset = 1, 0
        self._uncut: list[str] = []
        self._rest = ""
        self.size = 0

    def add(self, text: str) -> list[Passage]:
        """Take in more of the line. Returns the passages that can be cut from it."""
        rest, start, passages = self._rest + text, 0, []
        self.size += len(text)
        while len(rest) - start > LONGEST:
            cut = _last_cut(rest, start + LONGEST // 2, start + LONGEST + 1) if self._may_cut else None
            end = cut or start + max(1, LONGEST // 2)
            self._uncut.append(rest[start:end])
            start = end
            if cut:
                passages.append(self._take(Cut.BETWEEN_WORDS))
        self._rest = rest[start:]
        if self.size > decoding.MAX_LINE:
            raise decoding.too_long(self._name, self._number)
        return passages

    def end(self, text: str) -> list[Passage]:
        """Take in the last of the line. Returns all of it that has not been returned."""
        passages = self.add(text)
        self._uncut.append(self._rest)
        passages.append(self._take(None))
        self._rest, self._number, self._offset = "", self._number + 1, self._offset + 1
        return passages

    def _take(self, cut: Cut | None) -> Passage:
        passage = Passage("".join(self._uncut), self._number, self._offset, cut)
        self._uncut.clear()
        self._offset, self.size = self._offset + len(passage.text), self.size - len(passage.text)
        return passage


def _last_cut(text: str, start: int, end: int) -> int | None:
    return next((found.end() for pattern in _CUTS if (found := pattern.search(text, start, end))), None)


def _is_long_enough(first: Passage, last: Passage) -> bool:
    size = last.offset + len(last.text) - first.offset
    return bool(last.cut) or size > 2 * LONGEST or (size > LONGEST and ends_sentence(last.text[-20:]))


def _join(passages: list[Passage], cut: Cut | None = None) -> Passage:
    text = "".join(passage.text if passage.cut else f"{passage.text}\n" for passage in passages)
    return passages[0]._replace(text=text if cut else text.removesuffix("\n"), cut=cut)
