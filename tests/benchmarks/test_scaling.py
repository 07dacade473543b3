"""Each reference segmenter on hostile inputs: one short unit, many times over.

`make bench` checks that ten times the input takes about ten times as long, and prints the ratios. The ordinary test run
times nothing, and checks only that no text is lost.
"""

import time
import timeit
from functools import cache, partial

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
UNITS = [
    "Dr. Li can't go. ",
    "a",
    "ab1",
    ".",
    "(",
    ")",
    ". ",
    "a.",
    "a-",
    "a@",
    "'",
    "我们",
    " ",
    "कि",
    ".[1]",
    "। ",
    "a\u200b. ",
    ",00",
    "🇰",
]
ROWS = [entry for entry in entries() if entry.task in STARTER and entry.name.startswith("ref/")]

SMALL, LARGE = 10_000, 100_000
WORST_RATIO = 32  # linear time gives 10, quadratic time 100, and this is their geometric mean
ROUNDS = 3
LEAST_SECONDS = 1e-4  # a shorter time is mostly noise, and would inflate a ratio


@cache
def ready(entry):
    dataset = "starter-chinese" if "zh" in entry.languages else STARTER[entry.task]
    return Setup(impl=entry.name, dataset=dataset if entry.learns else None).prepare(get_task(entry.task))


def hostile(unit, size):
    return "x" + unit * (size // len(unit))


def letters(text):
    return "".join(filter(str.isalnum, text))


def cpu_seconds(task, adapter, unit, size):
    """The least of a few rounds. Each has a text of its own, so that none is answered from a cache."""
    inputs = (task.from_text(hostile(unit, size + number * len(unit))) for number in range(ROUNDS))
    return min(timeit.timeit(partial(adapter.predict, [each]), timer=time.process_time, number=1) for each in inputs)


@pytest.mark.long
@pytest.mark.parametrize("entry", ROWS, ids=lambda entry: f"{entry.task} {entry.name}")
def test_hostile_inputs(entry, pytestconfig, record_property):
    task, adapter = ready(entry)
    texts = [hostile(unit, 100) for unit in UNITS]
    inputs = list(map(task.from_text, texts))
    for text, given, output in zip(texts, inputs, adapter.predict(inputs), strict=True):
        pieces = task.pieces(text, task.check(given, output))
        assert letters("".join(piece.text for piece in pieces)) == letters(text)

    if pytestconfig.getoption("benchmark_enable"):
        seconds = partial(cpu_seconds, task, adapter)
        ratios = {unit: seconds(unit, LARGE) / max(seconds(unit, SMALL), LEAST_SECONDS) for unit in UNITS}
        record_property("scaling", (f"{entry.task} {entry.name}", ratios))
        assert {unit: ratio for unit, ratio in ratios.items() if ratio > WORST_RATIO} == {}
