"""What a pipeline makes of its paragraphs, written as text or as JSON Lines."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec

from harness.adapters.pipelines.words import Sentence
from harness.formats.passages import Cut, Passage
from harness.tasks.capabilities.applying import Piece

_WHOLE_SENTENCES = ("clean", "sentences")


class Processed(NamedTuple):
    """A paragraph, or a part of a very long one, and its sentences."""

    paragraph: Passage
    sentences: list[Sentence]

    @property
    def ends_in_a_sentence(self) -> bool:
        """Whether its last sentence goes on in the next part."""
        return bool(self.sentences) and self.paragraph.cut is Cut.BETWEEN_WORDS


def pieces(paragraph: Passage, sentence: Sentence, last_task: str) -> list[Piece]:
    """The words that are left of a `sentence` of `paragraph`; or all of it, if `last_task` comes before tokens.

    Offsets are in the whole input or, after a clean stage, in its output.
    """
    if last_task in _WHOLE_SENTENCES:
        found = [(sentence.text, sentence.place(0, len(sentence.text)))]
    else:
        found = [(word.form, sentence.place(*sentence.tokens[word.token])) for word in sentence.kept()]
    return [Piece(text, paragraph.offset + start, paragraph.offset + end) for text, (start, end) in found]


def with_lines(paragraph: Passage, sentences: Iterable[Sentence]) -> Iterator[tuple[int, Sentence]]:
    """Each of the `sentences` of `paragraph`, after the number of the line on which it starts."""
    line, position = paragraph.line, 0
    for sentence in sentences:
        start = sentence.place(0, 1).start
        line, position = line + paragraph.text.count("\n", position, start), start
        yield line, sentence


def as_text(batches: Iterable[list[Processed]], last_task: str) -> Iterator[str]:
    """The text for each of `batches`, with a line for each sentence. `last_task` is that of the last stage."""
    gap = ""
    for batch in batches:
        parts = []
        for each in batch:
            for sentence in each.sentences:
                if text := _line(sentence, last_task):
                    parts += [gap, text]
                    gap = " " if last_task not in _WHOLE_SENTENCES or each.paragraph.text[-1].isspace() else ""
                if not (each.ends_in_a_sentence and sentence is each.sentences[-1]):
                    parts.append("\n")
                    gap = ""
        yield "".join(parts)


def as_json(batches: Iterable[list[Processed]], last_task: str) -> Iterator[str]:
    """The JSON Lines for each of `batches`, with a record for each sentence. `last_task` is that of the last stage."""
    for batch in batches:
        records = (
            {"line": line, "pieces": [each._asdict() for each in pieces(paragraph, sentence, last_task)]}
            for paragraph, sentences in batch
            for line, sentence in with_lines(paragraph, sentences)
        )
        yield msgspec.json.Encoder().encode_lines(records).decode()


def _line(sentence: Sentence, last_task: str) -> str:
    """A space inside a word becomes an underscore, or it would read as two."""
    if last_task in _WHOLE_SENTENCES:
        return " ".join(sentence.text.split())
    return " ".join(["_".join(word.form.split()) for word in sentence.kept()])
