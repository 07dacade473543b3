"""Hostile inputs at two sizes, for each reference segmenter: `make bench`. Ten times the input, ten times the time."""

from functools import cache

import pytest

from harness.adapters.registry import entries
from harness.adapters.setup import Setup
from harness.tasks import get_task

STARTER = {
    "sentences": "starter-english",
    "tokens": "starter-english",
    "subwords": "starter-english",
    "compounds": None,
}
UNITS = ["Dr. Li can't go. ", "a", "ab1", ".", "(", ")", ". ", "a.", "a-", "a@", "'", "我们", " "]
ROWS = [entry for entry in entries() if entry.task in STARTER and entry.name.startswith("ref/")]


@cache
def ready(entry):
    dataset = "starter-chinese" if "zh" in entry.languages else STARTER[entry.task]
    return Setup(impl=entry.name, dataset=dataset if entry.learns else None).prepare(get_task(entry.task))


@pytest.mark.parametrize("size", [10_000, 100_000])
@pytest.mark.parametrize("entry", ROWS, ids=lambda entry: f"{entry.task} {entry.name}")
def test_hostile_inputs(benchmark, entry, size):
    task, adapter = ready(entry)
    inputs = [
        task.from_text("x" + unit * ((size if benchmark.enabled else size // 1000) // len(unit))) for unit in UNITS
    ]
    benchmark.group = f"{entry.task} {entry.name}"
    outputs = benchmark.pedantic(adapter.predict, (inputs,), rounds=1)
    assert len(list(map(task.check, inputs, outputs))) == len(UNITS)
