"""Runs on raw text (version 2) and their snapshots (version 1), as they were first written. Never rewrite them."""

from pathlib import Path

import pytest

import nlpbench
from harness.results.outputs import TASKS

SAMPLES = Path(__file__).with_name("without-gold")
SNAPSHOTS = sorted([*SAMPLES.glob("*.toml"), *SAMPLES.glob("*.json")])


def test_every_task_that_takes_raw_text_is_in_a_sample():
    assert {task for path in SNAPSHOTS for task in nlpbench.results(SAMPLES / path.stem).task} == set(TASKS)


@pytest.mark.parametrize("snapshot", SNAPSHOTS, ids=lambda path: path.name)
def test_the_run_opens_and_its_outputs_are_still_spelled_as_in_its_snapshot(snapshot):
    assert set(nlpbench.check(SAMPLES / snapshot.stem, snapshot).state) == {"same"}
    assert "no gold labels" in nlpbench.report(SAMPLES / snapshot.stem, "html")


def test_a_stored_run_can_be_compared_diffed_and_sampled(here):
    # Of "The cats weren't walking." and "Dr. Okoro left", with 4 + 3 and 6 + 3 tokens, both have 2 + 3.
    pairs = nlpbench.compare(SAMPLES / "words")
    assert list(pairs[pairs.task == "tokens"].agreement) == [pytest.approx(200 * 5 / 16)]
    found = nlpbench.diff(SAMPLES / "words", "tokens", "ref/whitespace", "ref/treebank")
    assert list(found.kind) == ["clitic", "full stop after a word"]
    assert list(nlpbench.sample(SAMPLES / "words", "tokens")["where"]) == ["text.txt:1"]
