"""Documents in one JSON file, each with its `text` and with its sentences as `annotations` of character offsets."""

import re
from collections.abc import Iterator
from itertools import pairwise

import msgspec
from msgspec import Struct

from harness.formats.conllu import Sentence, Treebank
from harness.formats.files import TextFile
from harness.formats.records import parse_json
from harness.protocol import Span

_LINE_BREAK = re.compile(r"[\r\n]")


class _Offsets(Struct):
    start: int
    end: int


class _Document(Struct):
    text: str
    annotations: list[_Offsets]


def read_offset_documents(file: TextFile) -> dict[str, Treebank]:
    """The documents of `file` by their keys, in its order. They have sentences and paragraphs, but no words.

    Each run of white space becomes one space, a line break between two sentences ends a paragraph, and text that is
    in no sentence is left out.
    """
    try:
        documents = msgspec.convert(parse_json(file), dict[str, _Document])
    except msgspec.ValidationError as error:
        raise file.error(1, f"expected documents that each have `text` and `annotations`. {error}.") from None
    return {
        key: Treebank(f"{file.name}/{key}", each.text, sentences=list(_sentences(each.text, _spans(file, key, each))))
        for key, each in documents.items()
    }


def _spans(file: TextFile, key: str, document: _Document) -> list[Span]:
    """The sentences in order, without the white space at their ends."""
    spans, position = [], 0
    for start, end in sorted((each.start, each.end) for each in document.annotations):
        if not position <= start <= end <= len(document.text):
            raise file.error(1, f"in {key}, the sentence from {start} to {end} overlaps another or leaves the text.")
        written, position = document.text[start:end], end
        if written.strip():
            spans.append(Span(end - len(written.lstrip()), start + len(written.rstrip())))
    return spans


def _sentences(text: str, spans: list[Span]) -> Iterator[Sentence]:
    line = 1
    for before, span in pairwise([Span(0, 0), *spans]):
        line += text.count("\n", before.start, span.start)
        is_first = not before.end
        yield Sentence(
            text=" ".join(span.of(text).split()),
            words=[],
            token_spans=[],
            word_spans=[],
            words_in_token=[],
            line=line,
            starts_document=is_first,
            starts_paragraph=is_first or bool(_LINE_BREAK.search(text, before.end, span.start)),
            space_after=text[span.end : span.end + 1].isspace(),
        )
