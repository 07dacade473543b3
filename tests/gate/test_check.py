import json
import shutil
import tomllib
from xml.etree import ElementTree

import pytest
from support import cli, write

import nlpbench
from harness.tasks import get_task

pytestmark = pytest.mark.long

GOOD = {"cats": "cat", "dogs": "dog", "geese": "gees", "<b>hens": "<b>hen"}


@pytest.fixture(autouse=True)
def _baseline(here):
    write("gold.tsv", "cats\tcat\ndogs\tdog\ngeese\tgoose\n<b>hens\t<b>hen\n")
    run()
    nlpbench.check("out", "baseline.toml", update=True)


def run(changes=(), name="mine", **options):
    nlpbench.run("stems", test="gold.tsv", impls={name: (GOOD | dict(changes)).get}, out="out", **options)


def check(**options):
    return nlpbench.check("out", "baseline.toml", **options).iloc[0]


def edit_run(here, change):
    content = json.loads((here / "out/run.json").read_text())
    change(content)
    write("out/run.json", json.dumps(content))


def test_the_same_run_passes_and_updating_changes_no_byte(here):
    before = (here / "baseline.toml").read_text()
    run(fresh=True)
    assert (check().state, check().passed) == ("same", True)
    check(update=True)
    assert (here / "baseline.toml").read_text() == before
    [row] = tomllib.loads(before)["result"]
    assert row["metrics"] == {"accuracy": 75, "wrong": 1, "failures": 0}
    assert list(row["misses"]) == ["3"]


def test_a_regression_is_named_with_its_example_in_every_summary(here):
    run({"<b>hens": "<b>\x01"})
    done = cli("check", "out", "--baseline", "baseline.toml", "--markdown", "pr.md", "--junit", "junit.xml")
    assert done.returncode == 1
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("1", "1", "0")
    for text in (done.stdout, (here / "pr.md").read_text("utf-8"), suite.find("testcase/failure").text):
        assert "accuracy fell from 75 to 50" in text
        assert "gold.tsv:4 (worse)" in text
        assert "<b>hens → ⟦<b>hen⟧" in text


def test_tolerances_come_from_the_file_or_the_flag_and_survive_an_update():
    run({"cats": "ca"})
    assert not check(tolerance={"accuracy": 24.9, "wrong": 1}).passed
    assert check(tolerance={"stems/accuracy": 25, "wrong": 1}).passed
    run()
    check(update=True, tolerance={"accuracy": 25, "wrong": 1})
    check(update=True)
    run({"cats": "ca"})
    assert (check().state, check().passed) == ("changed", True)
    with pytest.raises(nlpbench.InputError, match="Did you mean accuracy"):
        check(tolerance={"acuracy": 1})


@pytest.mark.parametrize(
    ("changes", "state", "text"),
    [
        ({"geese": "gee"}, "changed", "1 different with the same score"),
        ({"geese": "goose", "cats": "ca"}, "changed", "1 worse, 1 better"),
        ({"geese": "goose"}, "improved", "accuracy rose from 75 to 100"),
    ],
)
def test_other_changes_pass_and_are_reported(changes, state, text):
    run(changes)
    verdict = check()
    assert (verdict.state, verdict.passed) == (state, True)
    assert text in verdict.details
    assert ("was   geese → ⟦gees⟧") in verdict.details


def test_a_new_failure_on_an_example_that_was_wrong_anyway_is_a_regression():
    run({"geese": None})
    assert "failures rose from 0 to 1" in check().details


def test_a_missing_row_an_empty_run_and_other_data_never_pass(here):
    run(name="renamed")
    assert nlpbench.check("out", "baseline.toml").state.tolist() == ["missing", "new"]
    run(limit=2)
    assert (check().state, check(tolerance={"accuracy": 100}).passed) == ("incomparable", False)
    edit_run(here, lambda content: content["boards"].clear())
    assert cli("check", "out", "--baseline", "baseline.toml").returncode == 1
    with pytest.raises(nlpbench.InputError, match="no row with figures"):
        check(update=True)


def test_a_failed_job_gives_exit_code_3_and_cannot_become_the_baseline(here):
    before = (here / "baseline.toml").read_text()
    run(dict.fromkeys(GOOD))
    assert cli("check", "out", "--baseline", "baseline.toml").returncode == 3
    assert cli("check", "out", "--baseline", "baseline.toml", "--update").returncode == 3
    assert (here / "baseline.toml").read_text() == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 2\n\n[tol", "version = 9\n\n[tol", "has format version 9"),
        ("accuracy = 75.0", "accuracy = nan", "not a number"),
        ("accuracy = 75.0", "<<<<<<< HEAD", r"baseline.toml:\d+: this is not valid TOML"),
        ("[[result]]", "[[results]]", "Did you mean result"),
    ],
)
def test_a_bad_baseline_is_refused_and_not_overwritten(here, old, new, message):
    write("baseline.toml", (here / "baseline.toml").read_text().replace(old, new))
    for update in (False, True):
        with pytest.raises(nlpbench.InputError, match=message):
            check(update=update)


def test_a_baseline_may_be_json(here):
    nlpbench.check("out", "baseline.json", update=True)
    assert json.loads((here / "baseline.json").read_text("utf-8"))["version"] == 2
    assert nlpbench.check("out", "baseline.json").passed.all()


@pytest.mark.parametrize(
    ("seconds", "calibration", "passes"),
    [([1, 1, 1, 9], 1, True), ([2, 2, 2, 2], 1, False), ([2, 2, 2, 2], 2, True), ([1, 1, 1, 1], 0.5, False)],
)
def test_without_paired_timings_the_speed_gate_compares_each_batch(here, seconds, calibration, passes):
    def time_as(seconds, calibration, host):
        batches = [[index, index + 1, each, calibration] for index, each in enumerate(seconds)]
        edit_run(
            here, lambda content: content["boards"][0]["results"][0].update(batches=batches, host=host, timing=None)
        )

    with pytest.raises(nlpbench.InputError, match="has no timings"):
        check(speed=True)
    time_as([1] * 4, 1, "laptop")
    check(update=True, speed=True)
    time_as(seconds, calibration, "server")
    assert check(speed=True).passed == passes
    assert "timed on server, but the baseline on laptop" in check(speed=True).details
    assert check().passed


@pytest.mark.parametrize(
    ("workloads", "growth", "passes"), [(105, 1, True), (50, 1.2, True), (125, 1, False), (100, 2, False)]
)
def test_the_speed_gate_catches_a_quarter_more_time_and_a_steeper_growth(here, workloads, growth, passes):
    def time_as(workloads, growth):
        def change(content):
            [result] = content["boards"][0]["results"]
            result["timing"]["workloads"], result["figures"]["growth_exponent"] = workloads, {"value": growth}

        edit_run(here, change)

    time_as(100, 1)
    check(update=True, speed=True)
    time_as(workloads, growth)
    assert check(speed=True).passed == passes


def test_an_adapter_that_is_not_repeatable_is_named_as_such_and_its_spread_can_be_recorded(here):
    """Its outputs hang on a folder's listing, which no signature covers."""
    write("moody.py", "import os\ndef stem(word): return word[:-1] if word[0] in os.listdir('mood') else word")

    def run_in_mood(*letters):
        shutil.rmtree("mood", ignore_errors=True)
        for letter in ("x", *letters):
            write(f"mood/{letter}", "")
        nlpbench.run("stems", test="gold.tsv", impls="moody.py:stem", out="out", fresh=True)

    run_in_mood("c", "d", "<")
    check(update=True)
    run_in_mood("c", "d")
    assert (check().state, check().passed) == ("incomparable", False)
    assert "The code and the data are the same, so the adapter is not repeatable" in check().details
    run_in_mood("c", "d", "<")
    check(update=True)
    assert "spread" not in (here / "baseline.toml").read_text()
    for letters in (("c", "d"), ("c", "d", "<")):
        run_in_mood(*letters)
        check(update=True)
    run_in_mood("c", "<")
    assert check().passed
    run_in_mood()
    assert not check().passed


@pytest.mark.parametrize(
    ("edit", "state"),
    [
        ({}, "same"),
        ({"data": "0" * 16}, "changed"),
        ({"metrics": {"accuracy": 50}}, "changed"),
        ({"metrics": {"accuracy": 80}}, "incomparable"),
        ({"metrics": {"accuracy": 50}, "data": "0" * 16}, "incomparable"),
    ],
)
def test_after_a_correction_a_baseline_passes_if_its_figures_hold_and_otherwise_says_why(
    here, monkeypatch, edit, state
):
    nlpbench.check("out", "baseline.json", update=True)
    baseline = json.loads((here / "baseline.json").read_text("utf-8"))
    baseline["result"][0] |= edit
    write("baseline.json", json.dumps(baseline))
    task = type(get_task("stems"))
    monkeypatch.setattr(task, "corrections", (*task.corrections, "Geese now count twice."))
    run()
    [verdict] = nlpbench.check("out", "baseline.json").itertuples()
    assert (verdict.state, "Geese now count twice." in verdict.details) == (state, bool(edit))


def test_a_baseline_of_a_public_corpus_quotes_none_of_it(corpora, here):
    nlpbench.run("tokens", dataset="ud-ewt", impls="ref/whitespace", limit=20, out="ewt")
    nlpbench.check("ewt", "ewt.toml", update=True)
    misses = tomllib.loads((here / "ewt.toml").read_text())["result"][0]["misses"]
    assert {len(miss.split()) for miss in misses.values()} == {2}
