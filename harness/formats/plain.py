"""Gold segmentations as plain text: a sentence a line, or tokens with spaces between them."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import regex

from harness.characters import is_unspaced
from harness.errors import BadOutput
from harness.formats.blocks import as_paragraphs
from harness.formats.files import TextFile
from harness.formats.notes import note
from harness.formats.spans import to_spans
from harness.protocol import Span

_SPACE_AFTER_SENTENCE = regex.compile(r"\p{Line_Break=SA}")  # Thai and its neighbours, unlike Chinese and Japanese
_ENDS_CLAUSE = regex.compile(r"[\p{Terminal_Punctuation}--\p{ASCII}]+", regex.V1)
_LEANS_LEFT = re.compile(r"[.,;:!?%)\]}”’»…]+|''|n['’]t|['’](?:s|re|ve|ll|d|m)", re.IGNORECASE)
_LEANS_RIGHT = re.compile(r"[(\[{“‘«$£€¿¡]|``")


class Segmented(NamedTuple):
    """A text, the spans of its sentences or tokens, and the line that it starts on."""

    line: int
    text: str
    spans: list[Span]


def read_sentence_lines(file: TextFile, files: int = 1) -> Iterator[Segmented]:
    """The paragraphs of `file`, which is one of `files`. Blank lines part them, unless one follows every sentence."""
    runs = groupby(_lines(file), key=lambda numbered: bool(numbered[1]))
    paragraphs = [list(lines) for is_filled, lines in runs if is_filled]
    if len(paragraphs) > 1 and all(len(lines) == 1 for lines in paragraphs):
        paragraphs = [[line for [line] in paragraphs]]
    for lines in as_paragraphs(paragraphs, file.name, files):
        sentences = [sentence for _, sentence in lines]
        yield Segmented(lines[0][0], *join_pieces(sentences, sentence_gaps(sentences)))


def sentence_gaps(sentences: list[str]) -> list[bool]:
    """Whether a space comes before each of `sentences` when they are joined."""
    lasts = [(sentence.rstrip("”’\"')") or sentence)[-1] for sentence in sentences[:-1]]
    return [False, *(not is_unspaced(last) or bool(_SPACE_AFTER_SENTENCE.match(last)) for last in lasts)][
        : len(sentences)
    ]


def read_token_lines(file: TextFile) -> Iterator[Segmented]:
    """The sentences of `file`. Each line has one's tokens, after its raw text and a tab if that is known."""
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
            is_announced = is_announced or announce_rebuilt(file.name, line)
            yield Segmented(number, *join_pieces(line.split(), list(spaces_before(line.split()))))


def announce_rebuilt(name: str, text: str) -> bool:
    """Say that the raw text of the file `name` is a guess, unless the script of `text` has no spaces. True if said."""
    if not text.isascii() and any(map(is_unspaced, text)):
        return False
    note(
        "%s has tokens but no raw text, so punctuation and clitics are joined to their words to make it. "
        "For exact figures, give the raw text too: in a column `text`, or before a tab on each line.",
        name,
    )
    return True


def _lines(file: TextFile) -> Iterator[tuple[int, str]]:
    for number, line in file.lines():
        if line.count("\t") >= 9:
            raise file.error(number, "this line looks like CoNLL-U, but the start of the file does not.")
        yield number, line.strip()


def spaces_before(tokens: list[str]) -> Iterator[bool]:
    """Whether a writer would put a space before each of `tokens`.

    >>> join_pieces(tokens := 'I " ca n\\'t " ( yet ) .'.split(), list(spaces_before(tokens)))[0]
    'I "can\\'t" (yet).'
    """
    is_quoted, before = False, ""
    for token in tokens:
        after_opening = not before or _LEANS_RIGHT.fullmatch(before) or (before == '"' and is_quoted)
        is_closing = _LEANS_LEFT.fullmatch(token) or _ENDS_CLAUSE.fullmatch(token) or (token == '"' and is_quoted)
        yield not (after_opening or is_closing or any(map(is_unspaced, before[-1:] + token[0])))
        is_quoted, before = is_quoted ^ (token == '"'), token


def join_pieces(pieces: list[str], spaced: list[bool]) -> tuple[str, list[Span]]:
    """The text of `pieces`, with a space before those that are `spaced`, and the span of each."""
    spans, end = [], 0
    for piece, space in zip(pieces, spaced, strict=True):
        spans.append(Span(end + space, end + space + len(piece)))
        end = spans[-1].end
    return "".join(" " * space + piece for piece, space in zip(pieces, spaced, strict=True)), spans
