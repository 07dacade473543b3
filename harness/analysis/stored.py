"""A stored run's examples and outputs, read back as the task's own types."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import msgspec
import numpy as np

from harness.errors import InputError
from harness.metrics.intervals import Array, by_unit
from harness.mistakes.marking import NO_OUTPUT, Atom, Mistake
from harness.runner.record import Board, Result
from harness.runner.store import RunFolder, StoredExample, StoredPrediction
from harness.task import Case
from harness.tasks import get_task


class StoredBoard:
    def __init__(self, folder: RunFolder, board: Board) -> None:
        self.board, self.task = board, get_task(board.task)
        self._folder = folder
        self._predictions: dict[str, list[StoredPrediction[Any]]] = {}
        self._mistakes: dict[str, list[list[Mistake]] | None] = {}

    @cached_property
    def _examples(self) -> list[StoredExample[Any, Any]]:
        return self._lines(self.board.examples, StoredExample[self.task.input_type, self.task.gold_type])  # type: ignore[name-defined]

    @cached_property
    def cases(self) -> list[Case[Any, Any]]:
        return [Case(each.input, each.gold, each.file, each.line) for each in self._examples]

    def result(self, impl: str) -> Result:
        """A name without options will do, if only one row has it."""
        by_name = {result.impl: result for result in self.board.results}
        similar = [name for name in by_name if name.startswith((f"{impl}:", f"{impl}@"))]
        if impl not in by_name and len(similar) != 1:
            raise InputError.unknown(
                f"row of {self.board.task} on {self.board.dataset} called", impl, similar or by_name
            )
        result = by_name.get(impl) or by_name[similar[0]]
        if result.status != "ok":
            raise InputError(f"{result.impl} has no outputs ({result.status}): {result.reason}")
        return result

    def predictions(self, result: Result) -> list[StoredPrediction[Any]]:
        if result.impl not in self._predictions:
            kind = StoredPrediction[self.task.output_type | None]  # type: ignore[name-defined]
            self._predictions[result.impl] = self._lines(result.predictions or "", kind)
        return self._predictions[result.impl]

    def units(self, result: Result) -> Array:
        """Counted afresh, so that runs of different releases are compared by one scorer."""
        counts = self.task.count_all(self.cases, [each.output for each in self.predictions(result)])
        return by_unit(np.array(counts, np.float64), [each.document for each in self._examples])

    def mistakes(self, result: Result, position: int) -> list[Mistake]:
        output = self.predictions(result)[position].output
        if output is None:
            return [Mistake(NO_OUTPUT)]
        if result.impl not in self._mistakes:
            outputs = [each.output for each in self.predictions(result)]
            self._mistakes[result.impl] = self.task.mistakes_among(self.cases, outputs)
        among = self._mistakes[result.impl]
        return among[position] if among else self.task.mistakes(self.cases[position], output)

    def atoms(self, result: Result, position: int) -> list[Atom]:
        prediction = self.predictions(result)[position]
        if prediction.output is None:
            return [Atom(f"(failed: {prediction.failure})")]
        return self.task.atoms(self.cases[position], prediction.output)

    def gold_atoms(self, position: int) -> list[Atom] | None:
        ideal = self.task.ideal(self.cases[position])
        return None if ideal is None else self.task.atoms(self.cases[position], ideal)

    def _lines(self, name: str, kind: Any) -> list[Any]:
        path = self._folder.path / name
        try:
            lines = msgspec.json.Decoder(kind).decode_lines(path.read_bytes())
        except OSError as error:
            raise InputError.from_os(path, "read this part of the run", error) from None
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise InputError(f"{path}: this part of the run is damaged: {error}.") from None
        if len(lines) != self.board.size:
            raise InputError(f"{path}: has {len(lines):,} lines, and the run has {self.board.size:,} examples.")
        return lines


def loss(mistakes: Sequence[Mistake]) -> float:
    """How bad an output is, to tell which way an example moved."""
    return math.inf if any(mistake.kind == NO_OUTPUT for mistake in mistakes) else len(mistakes)


def open_boards(folder: RunFolder) -> list[StoredBoard]:
    return [StoredBoard(folder, board) for board in folder.load().boards]
