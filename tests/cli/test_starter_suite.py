import os

import pandas as pd
import pytest
from support import cli

from harness.adapters.registry import entries
from harness.runner.plan import plan
from harness.runner.request import Request


def test_the_starter_suite_has_every_implementation_and_needs_no_outside_data(monkeypatch):
    monkeypatch.delenv("NLPBENCH_DATA", raising=False)
    benchmarks = plan(Request(suite="starter"))
    planned = {(benchmark.task.name, impl.entry.name) for benchmark in benchmarks for impl in benchmark.impls}
    assert planned == {(entry.task, entry.name) for entry in entries()}
    assert all(benchmark.name.startswith("starter-") for benchmark in benchmarks)


@pytest.mark.slow
def test_the_starter_suite_runs_every_implementation_with_no_outside_data(here):
    bare = {
        name: value for name, value in os.environ.items() if name not in ("NLPBENCH_DATA", "NLTK_DATA", "SPACY_MODEL")
    }
    done = cli("run", "--jobs", 2, "--out", "out", env=bare)
    frame = pd.read_csv(here / "out/results.csv")
    assert done.returncode == 0
    assert "model-labelled" in done.stdout
    assert (here / "out/report.html").read_text("utf-8").count('class="browser"') == frame.groupby(
        ["task", "dataset"]
    ).ngroups
    excused = {entry.name for entry in entries() if entry.environment or entry.learns_slowly}
    excused |= {"spacy/pkuseg", "spacy/rule", "nltk/edit-distance", "kenlm/lmplz"}
    assert set(frame[frame.status != "ok"].impl) <= excused
    assert set(frame.status) == {"ok", "unavailable"}
    assert max(len(line) for line in done.stdout.splitlines() if "(unavailable)" not in line) <= 80
    ran = set(zip(frame.task, frame.impl.str.partition(":")[0], strict=True))
    assert ran == {(entry.task, entry.name) for entry in entries()}
    assert frame[frame.metric == "failures"].value.sum() == 0
