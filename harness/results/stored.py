"""A stored run's examples and outputs, read back as the task's own types."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import msgspec
import numpy as np

from harness.errors import InputError
from harness.metrics.intervals import Array, by_unit
from harness.results.record import BenchmarkRecord, Result
from harness.results.store import RunFolder, StoredExample, StoredPrediction
from harness.tasks import get_task
from harness.tasks.capabilities.scoring import count_all
from harness.tasks.capabilities.showing import BreaksDown, FindsMistakesTogether, HasExactOutputs, ShowsMistakes
from harness.tasks.mistakes.marking import NO_OUTPUT, Atom, Mistake
from harness.tasks.task import AnyCase, Case


class StoredBenchmark:
    """The benchmark `record` of the run in `folder`, whose examples and outputs are read when first asked for."""

    def __init__(self, folder: RunFolder, record: BenchmarkRecord) -> None:
        self.record, self.task = record, get_task(record.task)
        self._folder = folder
        self._showing = self.task if isinstance(self.task, ShowsMistakes) else None
        self._grouping = self.task if isinstance(self.task, BreaksDown) else None
        self._predictions: dict[str, list[StoredPrediction[Any]]] = {}
        self._mistakes: dict[str, list[list[Mistake]] | None] = {}

    @cached_property
    def _examples(self) -> list[StoredExample[Any, Any]]:
        gold_type = None if self.record.agreement else self.task.gold_type
        return self._lines(self.record.examples, StoredExample[self.task.input_type, gold_type])  # type: ignore[name-defined, valid-type]

    @cached_property
    def documents(self) -> list[int]:
        """The number of the document that each example is in."""
        return [each.document for each in self._examples]

    @cached_property
    def cases(self) -> list[AnyCase]:
        """Its test examples."""
        pairs = zip(self._examples, [None, *(each.document for each in self._examples)], strict=False)
        return [Case(each.input, each.gold, each.file, each.line, each.document != before) for each, before in pairs]

    def result(self, impl: str) -> Result:
        """The row called `impl`, which must have outputs. A name without options will do, if only one row has it."""
        by_name = {result.impl: result for result in self.record.results}
        similar = [name for name in by_name if name.startswith((f"{impl}:", f"{impl}@"))]
        if impl not in by_name and len(similar) != 1:
            raise InputError.unknown(
                f"row of {self.record.task} on {self.record.dataset} called", impl, similar or by_name
            )
        result = by_name.get(impl) or by_name[similar[0]]
        if result.status != "ok":
            raise InputError(f"{result.impl} has no outputs ({result.status}): {result.reason}")
        return result

    def predictions(self, result: Result) -> list[StoredPrediction[Any]]:
        """The stored output of the row `result` for each example."""
        if result.impl not in self._predictions:
            kind = StoredPrediction[self.task.output_type | None]  # type: ignore[name-defined]
            self._predictions[result.impl] = self._lines(result.predictions or "", kind)
        return self._predictions[result.impl]

    def units(self, result: Result) -> Array:
        """The counts of the row `result`, by unit of resampling. They are counted afresh, so one scorer serves all
        releases.
        """
        counts = count_all(self.task, self.cases, [each.output for each in self.predictions(result)])
        return by_unit(np.array(counts, np.float64), self.documents)

    @property
    def shows_mistakes(self) -> bool:
        """Whether the task can say what is wrong with an output."""
        return self._showing is not None

    def mistakes(self, result: Result, position: int) -> list[Mistake]:
        """What is wrong with a row's output for the example at `position`. Without `shows_mistakes`, only a failure."""
        output = self.predictions(result)[position].output
        if output is None:
            return [Mistake(NO_OUTPUT)]
        if result.impl not in self._mistakes:
            task, outputs = self.task, [each.output for each in self.predictions(result)]
            together = isinstance(task, FindsMistakesTogether) and task.mistakes_among(self.cases, outputs)
            self._mistakes[result.impl] = together or None
        if among := self._mistakes[result.impl]:
            return among[position]
        return self._showing.mistakes(self.cases[position], output) if self._showing else []

    def atoms(self, result: Result, position: int) -> list[Atom]:
        """A row's output for the example at `position`, as it is shown. Without `shows_mistakes`, that is its JSON."""
        prediction = self.predictions(result)[position]
        if prediction.output is None:
            return [Atom(f"(failed: {prediction.failure})")]
        if self._showing is None:
            return [Atom(msgspec.json.encode(prediction.output).decode())]
        return self._showing.atoms(self.cases[position], prediction.output)

    def exact(self, result: Result, position: int) -> str | None:
        """All of a row's output for the example at `position` that must not change; None if any of it may."""
        output = self.predictions(result)[position].output
        return self.task.exact(output) if isinstance(self.task, HasExactOutputs) and output is not None else None

    def gold_atoms(self, position: int) -> list[Atom] | None:
        """The gold labels of the example at `position`, shown like an output; None if they cannot be."""
        if self._showing is None or (ideal := self._showing.ideal(self.cases[position])) is None:
            return None
        return self._showing.atoms(self.cases[position], ideal)

    def band(self, position: int) -> str | None:
        """The group that the example at `position` is in, if the task groups its examples."""
        return self._grouping.band(self.cases[position]) if self._grouping else None

    def _lines(self, name: str, kind: Any) -> list[Any]:
        path = self._folder.path / name
        try:
            lines = msgspec.json.Decoder(kind).decode_lines(path.read_bytes())
        except OSError as error:
            raise InputError.from_os(path, "read this part of the run", error) from None
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise InputError(f"{path}: this part of the run is damaged: {error}.") from None
        if len(lines) != self.record.size:
            raise InputError(f"{path}: has {len(lines):,} lines, and the run has {self.record.size:,} examples.")
        return lines


def loss(mistakes: Sequence[Mistake]) -> float:
    """How bad an output with these `mistakes` is, to tell which way an example moved."""
    return math.inf if any(mistake.kind == NO_OUTPUT for mistake in mistakes) else len(mistakes)


def open_benchmarks(folder: RunFolder) -> list[StoredBenchmark]:
    """Each benchmark of the run in `folder`."""
    return [StoredBenchmark(folder, record) for record in folder.load().benchmarks]
