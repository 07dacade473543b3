"""Each reference implementation beside its fastest peer.

`make bench` prints the ratio of their times. The ordinary test run times nothing, and checks the outputs for a few
starter examples.
"""

import os

import pytest

from harness.adapters.loading import build, wants_examples
from harness.adapters.registry import entries
from harness.adapters.targets import find_target
from harness.data.datasheets import get_datasheet
from harness.data.examples import read_split
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import presented, training_examples
from harness.tasks.capabilities.reading import SharesData, learn_shared, with_shared

pytestmark = pytest.mark.long

# task: its fastest peer, its starter data, its public data, and the rounds that it can afford
CONTESTS = {
    "sentences": ("sentencex/rules", "starter-english", "ud-ewt", 5),
    "tokens": ("icu/words", "starter-english", "ud-ewt", 5),
    "compounds": ("sentencepiece/unigram", "starter-german", "sigmorphon", 1),
    "subwords": ("sentencepiece/unigram", "starter-english", "ud-ewt", 5),
    "stems": ("pystemmer/porter", "starter-stems", "snowball-porter", 5),
    "clean": ("resiliparse/extract", "starter-pages", "articles", 3),
    "lemmas": ("simplemma/lookup", "starter-english", "ud-ewt", 3),
    "spelling": ("symspellpy/lookup", "starter-misspellings", "toefl-spell", 3),
    "normalise": ("spacy/norm", "starter-messages", "lexnorm2015", 3),
    "stopwords": ("spacy/list", "starter-english", "ud-ewt", 5),
    "retrieval": ("bm25s/bm25", "starter-collection", "cranfield", 5),
    "lm": ("nltk/lidstone", "starter-english", "ud-ewt", 3),
    "pipeline": ("", "starter-english", "ud-ewt", 1),  # its peers need models
    "parse": ("nltk/viterbi", "starter-trees-short", "ptb-short", 1),
}
CHINESE_PEER = "rjieba/cut"
FASTEST = {"symspellpy/lookup": {"verbosity": "top"}}
ROWS = [
    entry
    for entry in entries()
    if entry.task != "encode"  # which has `encoder_speed.py`
    if entry.name.startswith("ref/") or entry.name in (CONTESTS[entry.task][0], CHINESE_PEER)
]


@pytest.mark.parametrize("entry", ROWS, ids=lambda entry: f"{entry.task} {entry.name}")
def test_predict(benchmark, entry, record_property):
    peer, starter, public, rounds = CONTESTS[entry.task]
    if "zh" in entry.languages:
        peer, starter, public = CHINESE_PEER, "starter-chinese", "ud-gsdsimp"
    task = get_task(entry.task)
    sheet = get_datasheet(public if benchmark.enabled and os.environ.get("NLPBENCH_DATA") else starter)
    test = read_split(task, sheet, "test", None).first(None if benchmark.enabled else 3)
    train = read_split(task, sheet, "train", None).cases[: None if benchmark.enabled else 40] if entry.learns else []
    task = with_shared(task, test.shared or learn_shared(task, train))
    inputs = [case.input for case in test.cases]
    given = presented(task, inputs)

    def new_adapter():
        """One for each round, so that no round is timed on inputs that it has cached."""
        adapter, _ = build(find_target(entry.target), FASTEST.get(entry.name, {}), {"lang": sheet.language})
        if isinstance(task, SharesData):
            task.share_with(adapter)
        if wants_examples(adapter):
            adapter.fit(training_examples(task, [(case.input, case.gold) for case in train]))
        adapter.predict(presented(task, task.warm_up))
        return (adapter,), {}

    benchmark.group = f"{task.name} on {sheet.name}"
    adapter, outputs = benchmark.pedantic(lambda new: (new, new.predict(given)), setup=new_adapter, rounds=rounds)
    if benchmark.enabled:
        record_property("speed", (benchmark.group, entry.name, peer, benchmark.stats["median"]))

    # What was timed is valid, and is what each input would get alone.
    checked = [task.check(each, output) for each, output in zip(inputs, outputs, strict=True)]
    assert checked
    assert checked[:3] == [task.check(each, *adapter.predict(presented(task, [each]))) for each in inputs[:3]]
