"""What a pipeline makes of a paragraph, written as text, JSON Lines or CoNLL-U."""

import re
from collections.abc import Iterator, Sequence

import msgspec

from harness.adapters.pipelines.words import Sentence
from harness.formats.passages import Passage
from harness.protocol import Span
from harness.tasks.capabilities.applying import Piece

_NOT_SPACE = re.compile(r"\S+")


def pieces(paragraph: Passage, sentence: Sentence, last_task: str) -> list[Piece]:
    """Offsets are in the whole input or, after a clean stage, in its output."""
    offset = paragraph.offset + sentence.start
    if last_task in ("clean", "sentences"):
        return [Piece(sentence.text, offset, offset + len(sentence.text))]
    spans = sentence.tokens
    return [Piece(form, offset + spans[token].start, offset + spans[token].end) for form, token, _ in sentence.kept()]


def as_text(_: Passage, sentences: Sequence[Sentence], last_task: str) -> str:
    """A line for each sentence. A space inside a word becomes an underscore, or it would read as two."""
    if last_task in ("clean", "sentences"):
        return "".join(" ".join(sentence.text.split()) + "\n" for sentence in sentences)
    return "".join(" ".join(["_".join(word.form.split()) for word in each.kept()]) + "\n" for each in sentences)


def with_lines(paragraph: Passage, sentences: Sequence[Sentence]) -> Iterator[tuple[int, Sentence]]:
    line, position = paragraph.line, 0
    for sentence in sentences:
        line, position = line + paragraph.text.count("\n", position, sentence.start), sentence.start
        yield line, sentence


def as_json(paragraph: Passage, sentences: Sequence[Sentence], last_task: str) -> str:
    records = (
        {"line": line, "pieces": [each._asdict() for each in pieces(paragraph, sentence, last_task)]}
        for line, sentence in with_lines(paragraph, sentences)
    )
    return msgspec.json.Encoder().encode_lines(records).decode()


def as_conllu(_: Passage | None, sentences: Sequence[Sentence], last_task: str = "") -> str:
    """LEMMA is what the stages made of a token. The tree is a placeholder, which the UD tools insist on."""
    lines = ["# newpar"] if sentences else []
    for sentence in sentences:
        lines.append(f"# text = {' '.join(sentence.text.split())}")
        for number, (span, lemma) in enumerate(_every_token(sentence), start=1):
            link = "0\troot" if number == 1 else "1\tdep"
            misc = "SpaceAfter=No" if sentence.text[span.end : span.end + 1].strip() else "_"
            form, lemma = " ".join(span.of(sentence.text).split()), " ".join(lemma.split()) or "_"
            lines.append(f"{number}\t{form}\t{lemma}\t_\t_\t_\t{link}\t_\t{misc}")
        lines.append("")
    return "".join(f"{line}\n" for line in lines)


def _every_token(sentence: Sentence) -> Iterator[tuple[Span, str]]:
    """CoNLL-U may lose no character, so what the tokeniser skipped becomes tokens too."""
    lemmas = [""] * len(sentence.tokens)
    for word in sentence.words:
        lemmas[word.token] += f" {word.form}"
    position = 0
    for span, lemma in zip([*sentence.tokens, Span(len(sentence.text), 0)], [*lemmas, ""], strict=True):
        if span.start > position and not sentence.text[position : span.start].isspace():
            yield from (
                (Span(*each.span()), each[0]) for each in _NOT_SPACE.finditer(sentence.text, position, span.start)
            )
        if span.end:
            yield span, lemma
        position = span.end


WRITERS = {"text": as_text, "jsonl": as_json, "conllu": as_conllu}
