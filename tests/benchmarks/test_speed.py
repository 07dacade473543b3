"""Each reference implementation beside its fastest peer: `make bench`. Otherwise, one pass on the starter data."""

import os

import pytest

from harness.data.datasheets import get_datasheet
from harness.data.examples import read_split
from harness.protocol import Example
from harness.registry import entries
from harness.runner.loading import build, find
from harness.tasks import get_task

# task: its fastest peer, its starter data, its public data, and the rounds that it can afford
CONTESTS = {
    "sentences": ("nltk/punkt", "starter-english", "ud-ewt", 5),
    "tokens": ("nltk/tweet", "starter-english", "ud-ewt", 5),
    "compounds": ("sentencepiece/unigram", "starter-german", "sigmorphon", 1),
    "subwords": ("sentencepiece/unigram", "starter-english", "ud-ewt", 5),
    "stems": ("nltk/snowball", "starter-stems", "snowball-porter", 5),
    "parse": ("nltk/viterbi", "starter-trees-short", "ptb-short", 1),
}
ROWS = [
    entry
    for entry in entries()
    if entry.name.startswith("ref/") or entry.name in (CONTESTS[entry.task][0], "jieba/cut")
]


@pytest.mark.parametrize("entry", ROWS, ids=lambda entry: f"{entry.task} {entry.name}")
def test_predict(benchmark, entry):
    _, starter, public, rounds = CONTESTS[entry.task]
    if "zh" in entry.languages:
        starter, public = "starter-chinese", "ud-gsdsimp"
    task = get_task(entry.task)
    sheet = get_datasheet(public if benchmark.enabled and os.environ.get("NLPBENCH_DATA") else starter)
    inputs = [case.input for case in read_split(task, sheet, "test", None).cases][: None if benchmark.enabled else 3]
    train = read_split(task, sheet, "train", None).cases[: None if benchmark.enabled else 40] if entry.learns else []

    def new_adapter():
        """One for each round, so that no round is timed on inputs that it has cached."""
        adapter, _ = build(find(entry.target), {}, {"lang": sheet.language})
        if entry.learns:
            adapter.fit([Example(case.input, task.target(case.gold)) for case in train])
        adapter.predict(task.warm_up)
        return (adapter,), {}

    benchmark.group = f"{task.name} on {sheet.name}"
    outputs = benchmark.pedantic(lambda adapter: adapter.predict(inputs), setup=new_adapter, rounds=rounds)
    assert len(list(map(task.check, inputs, outputs))) == len(inputs)
