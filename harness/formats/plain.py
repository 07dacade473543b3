"""Gold segmentations as plain text: a sentence a line, or tokens with spaces between them."""

import logging
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from harness.errors import BadOutput
from harness.formats.files import TextFile
from harness.formats.spans import to_spans
from harness.protocol import Span

log = logging.getLogger("nlpbench")

_UNSPACED = re.compile(r"[\u0e00-\u0eff\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff00-\uffef]")
_LEANS_LEFT = re.compile(r"[.,;:!?%)\]}”’»…]+|''|n['’]t|['’](?:s|re|ve|ll|d|m)", re.IGNORECASE)
_LEANS_RIGHT = re.compile(r"[(\[{“‘«$£€¿¡]|``")


class Segmented(NamedTuple):
    line: int
    text: str
    spans: list[Span]


def read_sentence_lines(file: TextFile) -> Iterator[Segmented]:
    """Paragraphs, which blank lines separate. If that leaves every sentence alone, they are only spacing."""
    runs = groupby(_lines(file), key=lambda numbered: bool(numbered[1]))
    paragraphs = [list(lines) for is_filled, lines in runs if is_filled]
    if len(paragraphs) > 1 and all(len(lines) == 1 for lines in paragraphs):
        paragraphs = [[line for [line] in paragraphs]]
    for lines in paragraphs:
        sentences = [sentence for _, sentence in lines]
        gaps = [not _UNSPACED.match(sentence[-1]) for sentence in sentences[:-1]]
        yield Segmented(lines[0][0], *_join(sentences, [False, *gaps]))


def read_token_lines(file: TextFile) -> Iterator[Segmented]:
    """A line is a sentence's tokens, after its raw text and a tab if that is known."""
    is_announced = False
    for number, line in _lines(file):
        if "\t" in line:
            text, _, tokens = line.partition("\t")
            try:
                if "".join(text.split()) != "".join(tokens.split()):
                    raise BadOutput("the tokens after the tab do not spell the text before it")
                yield Segmented(number, text.strip(), to_spans(text.strip(), tokens.split()))
            except BadOutput as error:
                raise file.error(number, f"{error}.") from None
        elif line:
            if not is_announced and not _UNSPACED.search(line):
                is_announced = True
                log.warning(
                    "%s has tokens but no raw text, so punctuation and clitics are joined to their words to make it. "
                    "For exact figures, start each line with the raw text and a tab.",
                    file.name,
                )
            yield Segmented(number, *_join(line.split(), list(_spaces_before(line.split()))))


def _lines(file: TextFile) -> Iterator[tuple[int, str]]:
    for number, line in file.lines():
        if line.count("\t") >= 9:
            raise file.error(number, "this line looks like CoNLL-U, but the start of the file does not.")
        yield number, line.strip()


def _spaces_before(tokens: list[str]) -> Iterator[bool]:
    """
    >>> _join(tokens := 'I " ca n\\'t " ( yet ) .'.split(), list(_spaces_before(tokens)))[0]
    'I "can\\'t" (yet).'
    """
    is_quoted, before = False, ""
    for token in tokens:
        after_opening = not before or _LEANS_RIGHT.fullmatch(before) or (before == '"' and is_quoted)
        is_closing = _LEANS_LEFT.fullmatch(token) or (token == '"' and is_quoted)
        yield not (after_opening or is_closing or _UNSPACED.search(before[-1:] + token[0]))
        is_quoted, before = is_quoted ^ (token == '"'), token


def _join(pieces: list[str], spaces_before: list[bool]) -> tuple[str, list[Span]]:
    spans, end = [], 0
    for piece, space in zip(pieces, spaces_before, strict=True):
        spans.append(Span(end + space, end + space + len(piece)))
        end = spans[-1].end
    return "".join(" " * space + piece for piece, space in zip(pieces, spaces_before, strict=True)), spans
