"""An adapter run over running text, with each piece of its output placed in that text."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from harness.adapters.calling import checked_outputs
from harness.adapters.setup import Setup
from harness.errors import JobError, brief, describe
from harness.formats.passages import Passage, at_sentence_ends, lines, paragraphs, whole
from harness.formats.wrapping import Unwrapped
from harness.protocol import Adapter, Span
from harness.tasks.capabilities.applying import Piece, applicable
from harness.tasks.task import AnyTask
from harness.tools.apply.language import default_for

log = logging.getLogger("nlpbench")

_WORD_BY_WORD = ("tokens", "subwords", "spelling", "normalise", "stopwords", "lemmas")
"""The tasks that read lines and can take a very long one in parts. A tree, a query or a probability needs it whole."""


class Applied(NamedTuple):
    """A passage, and what the adapter made of it."""

    passage: Passage
    outputs: list[list[Piece]]
    """One for the passage, or one for each of its words. Offsets are from the start of the whole input."""


class _Unit(NamedTuple):
    passage: Passage
    joined: Unwrapped | None
    """The passage with its wrapped lines joined, if it is a paragraph."""
    text: str
    span: Span
    input: Any


def prepare_task(task: AnyTask, setup: Setup) -> tuple[AnyTask, Adapter[Any, Any]]:
    """Like `setup.prepare(task)`, but text that is not English has a default splitter and tokeniser too."""
    if setup.impl is None and (impl := default_for(task.name, setup)):
        log.warning("Using %s, which knows no particular language. Choose another with --impl.", impl)
        setup = replace(setup, impl=impl)
    return setup.prepare(task)


def apply_to(task: AnyTask, adapter: Adapter[Any, Any], texts: Iterable[str], name: str) -> Iterator[list[Applied]]:
    """The outputs of `adapter` as they are made. `texts` are the successive parts of the input called `name`."""
    on_text = applicable(task)

    def run(passages: list[Passage]) -> list[Applied]:
        units = []
        for passage in passages:
            joined = Unwrapped(passage.text) if on_text.reads == "paragraphs" else None
            text = joined.text if joined else passage.text
            units.append([_Unit(passage, joined, span.of(text), span, each) for span, each in on_text.inputs_in(text)])
        outputs = iter(_predict(task, adapter, [unit for each in units for unit in each], name))
        return [Applied(passage, [next(outputs) for _ in each]) for passage, each in zip(passages, units, strict=True)]

    def sentences(passage: Passage) -> list[Span]:
        [applied] = run([passage._replace(offset=0)])
        return [Span(start, end) for output in applied.outputs for _, start, end in output]

    if on_text.reads == "files":
        batches = whole(texts)
    elif on_text.reads == "paragraphs":
        batches = paragraphs(texts, name)
    else:
        batches = lines(texts, name, may_cut=on_text.reads == "words" or task.name in _WORD_BY_WORD)
    return map(run, at_sentence_ends(batches, sentences) if task.name == "sentences" else batches)


def _predict(task: AnyTask, adapter: Adapter[Any, Any], units: Sequence[_Unit], name: str) -> list[list[Piece]]:
    try:
        outputs = checked_outputs(task, adapter, [unit.input for unit in units])
    except MemoryError:
        raise
    except Exception as error:
        if len(units) == 1:
            line, text = units[0].passage.line, units[0].text
            raise JobError(f"{name}:{line}: failed on {brief(text)}: {describe(error)}") from error
        middle = len(units) // 2  # to find the input that causes it
        return _predict(task, adapter, units[:middle], name) + _predict(task, adapter, units[middle:], name)
    placed, on_text = [], applicable(task)
    for (passage, joined, given, span, _), output in zip(units, outputs, strict=True):
        offset, pieces = passage.offset + span.start, on_text.pieces(given, output)
        if joined:
            pieces = [Piece(text, *joined.place(start, end)) for text, start, end in pieces]
        placed.append([Piece(text, offset + start, offset + end) for text, start, end in pieces])
    return placed
