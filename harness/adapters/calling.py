"""Calling an adapter's `predict`, with only that call on the clock."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from harness.adapters.stopwatch import Stopwatch
from harness.errors import brief
from harness.protocol import Adapter
from harness.tasks.capabilities.presenting import presented
from harness.tasks.capabilities.scoring import ExaminesOutputs
from harness.tasks.task import AnyTask


class BadBatch(Exception):
    """`predict` did not give one output for each input, so no output can be matched to its example."""


def timed_predict(adapter: Adapter[Any, Any], inputs: list[Any]) -> tuple[list[Any], float]:
    """The adapter's unchecked outputs for `inputs`, which are already presented, and the seconds that they took.

    Lazy results are consumed on the clock, or their work would go untimed.
    """
    size, first = len(inputs), inputs[:1]  # the adapter may empty the list
    stopwatch = Stopwatch()
    returned = adapter.predict(inputs)
    outputs = list(returned) if isinstance(returned, Iterator) else returned
    seconds = stopwatch.seconds()
    if isinstance(outputs, str | Mapping) or not hasattr(outputs, "__len__"):
        raise BadBatch(f"predict returned {brief(outputs)}, and not a list of outputs")
    outputs = list(outputs)
    if len(outputs) != size:
        raise BadBatch(f"predict returned {len(outputs)} outputs for {size} inputs, from {brief(first[0])} on")
    if lazy := [position for position, output in enumerate(outputs) if isinstance(output, Iterator)]:
        stopwatch = Stopwatch()
        for position in lazy:
            outputs[position] = list(outputs[position])
        seconds += stopwatch.seconds()
    return outputs, seconds


def checked_outputs(task: AnyTask, adapter: Adapter[Any, Any], inputs: Sequence[Any]) -> list[Any]:
    """The adapter's outputs for `inputs`, in the task's own form. The first failure is raised."""
    outputs = list(map(task.check, inputs, timed_predict(adapter, presented(task, inputs))[0])) if inputs else []
    return list(map(task.examiner(adapter), inputs, outputs)) if isinstance(task, ExaminesOutputs) else outputs
