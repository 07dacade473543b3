"""What a release stored must open in every later one. The samples are never regenerated: add a folder instead."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest

import nlpbench
from harness.runner.plan import plan
from harness.runner.request import Request

pytestmark = pytest.mark.parametrize("sample", sorted(Path(__file__).parent.glob("v*")), ids=lambda path: path.name)


@pytest.mark.parametrize("run", ["run", "run-of-words", "run-of-compounds", "run-of-encoders"])
def test_a_run_gives_the_figures_that_it_stored(sample, run):
    reported = pd.read_csv(io.StringIO(nlpbench.report(sample / run, "csv")))
    stored = pd.read_csv(sample / run / "results.csv")
    pd.testing.assert_frame_equal(reported.iloc[:, : len(stored.columns)], stored)  # later releases add columns


def test_a_run_is_still_drawn(sample):
    assert "<svg" in nlpbench.report(sample / "run", "html")


def test_its_examples_and_outputs_score_as_they_did(sample):
    stored = nlpbench.results(sample / "run").set_index(["task", "impl", "metric"]).value
    compared = nlpbench.compare(sample / "run")
    assert set(compared.task) == set(stored.index.get_level_values("task"))
    for row in compared.itertuples():
        assert row.value_b == pytest.approx(stored[row.task, row.b, row.metric])
        assert nlpbench.diff(sample / "run", row.task, row.b).empty == (row.value_b == 100)


@pytest.mark.parametrize("baseline", ["baseline.toml", "baseline.json"])
def test_its_baseline_still_passes_it(sample, baseline):
    assert set(nlpbench.check(sample / "run", sample / baseline, speed=True).state) == {"same"}


def test_its_suite_plans_the_same_rows_on_the_same_data(sample):
    benchmarks = plan(Request(suite=str(sample / "suite.toml")))
    planned = {
        (benchmark.task.name, benchmark.name, impl.label) for benchmark in benchmarks for impl in benchmark.impls
    }
    assert planned == set(nlpbench.results(sample / "run")[["task", "dataset", "impl"]].itertuples(index=False))
    baseline = (sample / "baseline.toml").read_text("utf-8")
    assert all(benchmark.test.checksum[:16] in baseline for benchmark in benchmarks)


def test_its_models_give_what_they_gave(sample):
    expected = json.loads((sample / "model-outputs.json").read_text("utf-8"))
    assert {path.name for path in (sample / "models").iterdir()} == set(expected)
    for name, (task, text, pieces) in expected.items():
        assert nlpbench.apply(task, text, model=sample / "models" / name).text.tolist() == pieces, name


def test_its_grammar_still_parses(sample):
    [tree] = nlpbench.apply("parse", "It works .", impl=f"ref/cky:grammar={sample / 'grammar.txt'}").text
    assert tree == "(TOP (S (NP (PRP It)) (VP (VBZ works)) (. .)))"


def test_its_pipeline_still_runs(sample):
    assert nlpbench.apply(sample / "pipeline.toml", "The cats sat.").text.tolist() == ["cat", "sat", "."]


def test_the_examples_and_outputs_of_its_other_tasks_still_open(sample):
    assert nlpbench.report(sample / "run-of-words", "html").count('class="browser"') == 8  # lm has no figure
    assert nlpbench.report(sample / "run-of-compounds", "html").count('class="browser"') == 1
