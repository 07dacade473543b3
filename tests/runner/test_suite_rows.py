"""Rows that a suite adds or drops: learners trained elsewhere, stored predictions, and `leave_out`."""

from pathlib import Path

import pandas as pd
import pytest
from support import conllu, figures, statuses, write

import nlpbench
from harness.data.fetch import DownloadError
from harness.errors import InputError
from harness.results.store import RunFolder
from harness.runner import plan as planning
from harness.runner.request import Request


def suite(text):
    return str(write("suites/mine.toml", "[[benchmark]]\n" + "\n".join(line.strip() for line in text.splitlines())))


def labels(text, **request):
    [benchmark] = planning.plan(Request(suite=suite(text), **request))
    return [impl.label for impl in benchmark.impls]


def lemmatised(*pairs):
    return "".join(f"1\t{word}\t{lemma}\tNOUN\t_\t_\t0\troot\t_\t_\n\n" for word, lemma in pairs)


AWAY = """
    task = "lemmas"
    test = "test.conllu"
    impls = ["ref/copy", "ref/most-frequent"]
    also_train_on = ["UD_Home"]
"""


@pytest.fixture
def two_domains(here):
    write("suites/test.conllu", lemmatised(("axes", "axis"), ("axes", "axis"), ("axes", "axis"), ("axes", "axe")))
    write("suites/train.conllu", lemmatised(("axes", "axis")))
    write("suites/UD_Home/en_home-ud-train.conllu", lemmatised(("axes", "axe")))
    write("suites/UD_Home/en_home-ud-test.conllu", lemmatised(("axes", "axe")))


@pytest.mark.long
def test_a_learner_has_a_row_for_each_dataset_that_it_learns_from(two_domains):
    frame = nlpbench.run(suite=suite(AWAY + 'train = "train.conllu"\nhome = true'), out="run")
    expected = {"ref/copy": 0, "ref/most-frequent": 75, "ref/most-frequent@train=UD_Home": 25}
    assert figures(frame, "accuracy") == expected
    [benchmark] = RunFolder(Path("run")).load().benchmarks
    assert benchmark.is_home
    assert [result.learned_from for result in benchmark.results] == ["", "", "UD_Home"]


def test_with_no_training_data_of_its_own_a_learner_has_only_the_other_rows(two_domains):
    assert labels(AWAY) == ["ref/copy", "ref/most-frequent@train=UD_Home"]
    assert labels(AWAY, impls=["ref/learned"]) == ["ref/learned@train=UD_Home"]


def test_a_dataset_to_learn_from_that_cannot_be_had_costs_only_its_rows(two_domains, monkeypatch):
    def offline(*arguments):
        raise DownloadError("No network.")

    monkeypatch.setattr(planning, "read_split", offline)
    frame = nlpbench.run(suite=suite(AWAY.replace("UD_Home", "ud-ewt")))
    assert statuses(frame) == {"ref/copy": "ok", "ref/most-frequent@train=ud-ewt": "unavailable"}


def test_leave_out_drops_rows_unless_they_are_asked_for(two_domains):
    both = AWAY + 'train = "train.conllu"\n'
    assert labels(both + 'leave_out = ["*@train=*"]') == ["ref/copy", "ref/most-frequent"]
    assert labels(both + 'leave_out = ["ref/most-frequent"]') == ["ref/copy"]
    assert labels(both + 'leave_out = ["ref/copy"]', impls=["ref/copy"]) == ["ref/copy"]


STORED = """
    task = "tokens"
    test = "gold.conllu"
    impls = ["ref/whitespace"]
    predictions = { theirs = "theirs.txt" }
"""


@pytest.fixture
def predictions(here):
    write("suites/gold.conllu", conllu("We left~ .", "They stayed~ ."))
    write("suites/theirs.txt", "We left .\nThey stayed.\n")


def test_stored_predictions_are_a_row_with_no_speed(predictions):
    frame = nlpbench.run(suite=suite(STORED))
    assert figures(frame, "f1") == pytest.approx({"ref/whitespace": 100 * 4 / 10, "theirs": 100 * 8 / 11})
    speeds = figures(frame, "throughput")
    assert speeds["ref/whitespace"] > 0
    assert pd.isna(speeds["theirs"])


def test_a_limit_takes_the_first_stored_predictions(predictions):
    assert figures(nlpbench.run(suite=suite(STORED.replace('"ref/whitespace"', "")), limit=1), "f1") == {"theirs": 100}


def test_choosing_implementations_drops_stored_rows(predictions):
    assert labels(STORED, impls=["ref/rules"]) == ["ref/rules"]
    assert labels(STORED, impls=["*"]) == ["ref/whitespace", "theirs"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("theirs.txt", "absent.txt", "absent.txt"),
        ("theirs =", '"ref/whitespace" =', "Give the predictions another name"),
        ('{ theirs = "theirs.txt" }', '["theirs"]', "name each row and its file"),
        ("impls", 'also_train_on = ["ud-ewt"]\ntrain_sizes = [1]\nimpls', "cannot go with"),
        ("impls", 'dataset = "ud-ewt"\nalso_train_on = ["ud-ewt"]\nimpls', "other than the benchmark's own"),
        ("impls", 'home = true\n[[benchmark]]\ntask = "tokens"\ntest = "b"\nhome = true\nimpls', "already has"),
    ],
)
def test_a_mistaken_suite_is_refused(predictions, old, new, message):
    with pytest.raises(InputError, match=message):
        labels(STORED.replace(old, new))


def test_predictions_for_other_examples_are_refused_before_anything_runs(predictions):
    write("suites/theirs.txt", "We left .\n")
    with pytest.raises(InputError, match=r"theirs\.txt:1: found 1 lines for 2 examples"):
        labels(STORED)


def test_mctb_brings_its_training_data_and_its_stored_parsers(corpora):
    [benchmark] = planning.plan(Request(dataset="mctb-law", impls=["*/*"], limit=3))
    rows = [impl.label for impl in benchmark.impls]
    assert {"ref/latent@train=ptb-sample", "stored/in-order", "stored/in-order-bert"} <= set(rows)
    assert "ref/latent" not in rows
