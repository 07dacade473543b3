"""An adapter run over running text, with each piece of its output placed in that text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from harness.applying.passages import Passage, lines, paragraphs
from harness.errors import JobError, brief
from harness.protocol import Adapter
from harness.runner.timing import describe, timed_predict
from harness.task import Piece
from harness.tasks import AnyTask


class Applied(NamedTuple):
    passage: Passage
    outputs: list[list[Piece]]
    """One for the passage, or one for each of its words. Offsets are from the start of the whole input."""


def apply_to(
    task: AnyTask, adapter: Adapter[Any, Any], batches: Iterable[list[str]], name: str
) -> Iterator[list[Applied]]:
    for passages in (paragraphs if task.reads == "paragraphs" else lines)(batches):
        units = [_units(task, passage) for passage in passages]
        outputs = iter(_predict(task, adapter, [unit for each in units for unit in each], name))
        yield [Applied(passage, [next(outputs) for _ in each]) for passage, each in zip(passages, units, strict=True)]


def _units(task: AnyTask, passage: Passage) -> list[Passage]:
    if task.reads == "words":
        return [
            Passage(word[0], passage.line, passage.offset + word.start()) for word in re.finditer(r"\S+", passage.text)
        ]
    return [passage] if passage.text.strip() else []


def _predict(task: AnyTask, adapter: Adapter[Any, Any], units: Sequence[Passage], name: str) -> list[list[Piece]]:
    inputs = [task.from_text(unit.text) for unit in units]
    try:
        outputs = list(map(task.check, inputs, timed_predict(adapter, inputs)[0])) if inputs else []
    except Exception as error:
        if len(units) == 1:
            raise JobError(f"{name}:{units[0].line}: failed on {brief(units[0].text)}: {describe(error)}") from error
        middle = len(units) // 2  # to find the input that causes it
        return _predict(task, adapter, units[:middle], name) + _predict(task, adapter, units[middle:], name)
    return [
        [Piece(text, unit.offset + start, unit.offset + end) for text, start, end in task.pieces(unit.text, output)]
        for unit, output in zip(units, outputs, strict=True)
    ]
