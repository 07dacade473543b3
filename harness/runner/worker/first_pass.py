"""The pass that gives a job's outputs: every test input once, in a few batches, each of which is also timed."""

import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import msgspec

from harness.adapters.calling import BadBatch, timed_predict
from harness.errors import BadOutput, describe
from harness.protocol import Adapter, Unavailable
from harness.results.timings import Batch
from harness.runner.worker.calibration import calibrate
from harness.tasks.capabilities.presenting import presented
from harness.tasks.capabilities.scoring import ExaminesOutputs
from harness.tasks.task import AnyTask

_FEWEST_BATCHES, _MOST_BATCHES, _BATCH_SIZE = 10, 20, 32
_TRACEBACKS = 3


@dataclass
class FirstPass:
    """The checked outputs as JSON, the failures by position, and the cost of each batch that did not fail."""

    task: AnyTask
    adapter: Adapter[Any, Any]
    outputs: list[bytes] = field(default_factory=list)
    failures: dict[int, str] = field(default_factory=dict)
    batches: list[Batch] = field(default_factory=list)

    def run(self, inputs: Sequence[Any], progress: Callable[[float], None]) -> None:
        """Predict all `inputs`, and tell `progress` the share that is done after each batch."""
        for start, end in batch_bounds(len(inputs)):
            batch = inputs[start:end]
            before = calibrate()
            try:
                outputs, seconds = timed_predict(self.adapter, presented(self.task, batch))
            except (BadBatch, MemoryError, Unavailable):
                raise
            except Exception:  # Find which inputs cause it. They have been seen now, so they go untimed.
                for each in batch:
                    self._retry(each)
            else:
                self.batches.append(Batch(start, end, seconds, (before + calibrate()) / 2))
                for each, output in zip(batch, outputs, strict=True):
                    self._keep(each, output)
            progress(end / len(inputs))

    def examine(self, inputs: Sequence[Any]) -> None:
        """Add to the output for each of `inputs` whatever else the task asks of the adapter, off the clock."""
        if not isinstance(self.task, ExaminesOutputs):
            return
        examine, decoder = self.task.examiner(self.adapter), msgspec.json.Decoder(self.task.output_type)
        for position, input in enumerate(inputs):
            try:
                if position not in self.failures:
                    self.outputs[position] = msgspec.json.encode(examine(input, decoder.decode(self.outputs[position])))
            except (MemoryError, Unavailable):
                raise
            except Exception as error:
                self.outputs[position], self.failures[position] = b"null", _bad_output(error)

    def _retry(self, input: Any) -> None:
        try:
            [output], _ = timed_predict(self.adapter, presented(self.task, [input]))
        except (BadBatch, MemoryError, Unavailable):
            raise
        except Exception as error:
            if len(self.failures) < _TRACEBACKS:
                traceback.print_exception(error, chain=False)
            self._fail(describe(error))
        else:
            self._keep(input, output)

    def _keep(self, input: Any, output: object) -> None:
        try:
            self.outputs.append(msgspec.json.encode(self.task.check(input, output)))
        except Exception as error:  # merely looking at a strange output can raise anything
            self._fail(_bad_output(error))

    def _fail(self, reason: str) -> None:
        self.failures[len(self.outputs)] = reason
        self.outputs.append(b"null")


def _bad_output(error: Exception) -> str:
    return f"bad output: {error if isinstance(error, BadOutput) else describe(error)}"


def batch_bounds(size: int) -> list[tuple[int, int]]:
    """The start and end of each batch of `size` inputs: enough to take turns, and large enough for batching to pay.

    >>> batch_bounds(3), len(batch_bounds(100)), len(batch_bounds(100_000))
    ([(0, 1), (1, 2), (2, 3)], 10, 20)
    """
    count = min(size, _MOST_BATCHES, max(_FEWEST_BATCHES, size // _BATCH_SIZE))
    return list(pairwise(size * index // count for index in range(count + 1)))
