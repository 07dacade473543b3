"""CoNLL-U: sentences with their text, and two layers of spans: surface tokens and syntactic words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from harness.errors import brief
from harness.formats.files import TextFile
from harness.formats.parts import part_ends
from harness.protocol import Span

_COMMENT = re.compile(r"#\s*(newdoc|newpar|text(?=\s*=))\b\s*=?(.*)")
_DECLARED = re.compile(r"#\s*global\.columns\s*=(.*)")
_COLUMNS = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC".split()
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")


class Word(NamedTuple):
    """The columns of a syntactic word that the tasks use."""

    form: str
    lemma: str
    upos: str
    misc: str


@dataclass(frozen=True)
class Sentence:
    """A sentence's text and words, with the spans of its surface tokens and of its syntactic words.

    `word_spans` has one span for a multiword token that its words don't spell, such as German *zum*.
    """

    text: str
    words: list[Word]
    token_spans: list[Span]
    word_spans: list[Span]
    line: int
    starts_document: bool
    starts_paragraph: bool
    space_after: bool
    words_in_token: list[int]
    gap: str | None = None
    """The white space after it, where the file gives a whole paragraph's text."""

    @property
    def spacing(self) -> str:
        """What stands between it and the next sentence of its paragraph."""
        return " " * self.space_after if self.gap is None else self.gap

    def tokens(self) -> Iterator[tuple[Span, list[Word]]]:
        """Each surface token, with its words."""
        words = iter(self.words)
        for span, count in zip(self.token_spans, self.words_in_token, strict=True):
            yield span, list(islice(words, count))


@dataclass(frozen=True, kw_only=True)
class Treebank(TextFile):
    """A file in another layout whose `sentences` are already read. `read_conllu` gives them as they are."""

    sentences: list[Sentence]


class _Token(NamedTuple):
    form: str
    misc: str
    line: int
    parts: list[str]

    @property
    def space_after(self) -> bool:
        return "SpaceAfter=No" not in self.misc.split("|")


@dataclass
class _Block:
    """The lines of one sentence, as they are read."""

    line: int = 0
    comments: dict[str, str] = field(default_factory=dict)
    tokens: list[_Token] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    range_end: int = 0
    last_id: int = 0


def read_conllu(file: TextFile) -> Iterator[Sentence]:
    """The sentences of `file`, which may be CoNLL-U Plus. The first one always starts a document."""
    if isinstance(file, Treebank):
        yield from file.sentences
        return
    block, declared = _Block(comments={"newdoc": ""}), _COLUMNS
    for number, line in file.lines():
        if not line or line.isspace():
            if block.tokens:
                yield _sentence(file, block)
                block = _Block()
            elif block.last_id:  # a sentence of white space
                block = _Block(comments={key: "" for key in block.comments if key != "text"})
        elif line[0] == "#" and (declared[0] != "FORM" or line.count("\t") < max(1, len(declared) - 1)):
            if names := _DECLARED.match(line):
                declared = names[1].upper().split()
                if "FORM" not in declared:
                    raise file.error(number, "`# global.columns` names no FORM column.")
            _add_comment(file, block, number, line)
        else:
            _add_row(file, block, number, line, declared)
    if block.tokens:
        yield _sentence(file, block)
    elif "text" in block.comments and not block.last_id:
        raise file.error(block.line, "this sentence has no words. The file may be cut off.")


def _add_comment(file: TextFile, block: _Block, number: int, line: str) -> None:
    if not (comment := _COMMENT.match(line)):
        return
    if block.tokens:
        raise file.error(number, "a sentence starts here, but no blank line ends the one before it.")
    if comment[1] == "text":
        if "text" in block.comments:
            raise file.error(block.line, "this sentence has no words.")
        block.line = number
    block.comments[comment[1]] = comment[2].strip()


def _add_row(file: TextFile, block: _Block, number: int, line: str, declared: list[str]) -> None:
    columns, width, expected = line.split("\t"), len(declared), block.last_id + 1
    if len(columns) != width and (len(columns) < width or "".join(columns[width:]).strip()):
        hint = " The line has spaces where CoNLL-U has tabs." if len(line.split()) >= width > len(columns) else ""
        raise file.error(number, f"expected {width} tab-separated columns, found {len(columns)}.{hint}")
    if declared is not _COLUMNS:
        cells = {"ID": str(expected)} | dict(zip(declared, columns, strict=False))
        columns = [cells.get(name, "_") for name in _COLUMNS]
    identifier, form, misc = columns[0].strip(), columns[1].strip(), columns[9].strip()
    block.line = block.line or number
    if not form:
        if not columns[1] or identifier != str(expected) or expected <= block.range_end:
            raise file.error(number, "the FORM column is empty.")
        block.last_id = expected  # spaCy makes tokens of white space, which is scored for no one
        block.tokens[-1:] = [token._replace(misc="_") for token in block.tokens[-1:]]
    elif identifier == str(expected):
        block.last_id = expected
        block.words.append(Word(form, columns[2], columns[3], misc))
        if expected <= block.range_end:
            block.tokens[-1].parts.append(form)
        else:
            block.tokens.append(_Token(form, misc, number, []))
    elif (ids := _RANGE.fullmatch(identifier)) and block.range_end < expected == int(ids[1]) < int(ids[2]):
        block.range_end = int(ids[2])
        block.tokens.append(_Token(form, misc, number, []))
    elif not _EMPTY_NODE.fullmatch(identifier):
        hint = " A blank line must come between sentences." if identifier == "1" else ""
        raise file.error(number, f"expected ID {expected}, found {brief(identifier)}.{hint}")


def _sentence(file: TextFile, block: _Block) -> Sentence:
    if block.range_end > block.last_id:
        raise file.error(block.tokens[-1].line, f"the sentence ends before word {block.range_end} of this token.")
    text = block.comments.get("text") or _spell(block.tokens)
    token_spans: list[Span] = []
    word_spans: list[Span] = []
    position = 0
    for token in block.tokens:
        span = _locate(token.form, text, position)
        if span is None:
            rest = brief(text[position:].lstrip(), 30)
            raise file.error(token.line, f"the form {brief(token.form)} is not next in `# text`, which has {rest}.")
        token_spans.append(span)
        word_spans += divide(span, token.parts, text) if token.parts else (span,)
        position = span.end
    if position < len(text):
        raise file.error(block.line, f"`# text` goes on after the last word: {brief(text[position:].lstrip())}.")
    starts_document = "newdoc" in block.comments
    starts_paragraph = starts_document or "newpar" in block.comments
    space_after = block.tokens[-1].space_after
    counts = [len(token.parts) or 1 for token in block.tokens]
    return Sentence(
        text, block.words, token_spans, word_spans, block.line, starts_document, starts_paragraph, space_after, counts
    )


def _spell(tokens: list[_Token]) -> str:
    return "".join(token.form + " " * token.space_after for token in tokens).rstrip()


def _locate(form: str, text: str, start: int) -> Span | None:
    while text[start : start + 1].isspace():
        start += 1
    if text.startswith(form, start):
        return Span(start, start + len(form))
    # A form may hold white space of another kind or amount than the text does.
    match = re.compile(r"\s*".join(map(re.escape, form.split()))).match(text, start)
    return Span(*match.span()) if match else None


def divide(token: Span, parts: list[str], text: str) -> list[Span]:
    """The spans of the words `parts` within the `token` of `text`; the token's own if they do not spell it."""
    ends = part_ends(token.of(text), parts)
    return [Span(token.start + start, token.start + end) for start, end in pairwise([0, *ends])] if ends else [token]
