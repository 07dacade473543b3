"""`check` on a run without gold."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import cli, write

import nlpbench

pytestmark = pytest.mark.usefixtures("here")

TEXT = ["I don't know", "Plain words", "We don't mind", "I don't know"]
OLD, NEW = {"mine": "ref/whitespace"}, {"mine": "ref/treebank"}


def run(impls=OLD, text=TEXT):
    nlpbench.run("tokens", text=text, impls=impls, out="run")


def verdicts(baseline="snapshot.toml", **arguments):
    frame = nlpbench.check("run", baseline, **arguments)
    return {row.impl: (row.state, row.passed) for row in frame.itertuples()}


@pytest.fixture(scope="module")
def committed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("snapshot")
    nlpbench.run("tokens", text=TEXT, impls=OLD, out=folder / "run", fresh=True)
    nlpbench.check(folder / "run", folder / "snapshot.toml", update=True)
    return folder


@pytest.fixture(autouse=True)
def snapshot(here, committed):
    shutil.copytree(committed, here, dirs_exist_ok=True)
    return here / "snapshot.toml"


@pytest.mark.long
def test_a_changed_output_fails_and_is_shown_until_the_snapshot_is_updated(snapshot):
    snapshot.write_text(snapshot.read_text("utf-8") + "# Ours\n", "utf-8")
    assert verdicts() == {"mine": ("same", True)}
    run(NEW)
    done = cli("check", "run", "--baseline", snapshot, "--markdown", "summary.md", "--junit", "junit.xml")
    assert done.returncode == 1
    for shown in (done.stdout, Path("summary.md").read_text("utf-8"), Path("junit.xml").read_text("utf-8")):
        assert "outputs changed on 2 of 3 lines" in shown
        assert "2 times: ⟦don't⟧ is now ⟦do n't⟧" in shown
        assert "We ⟦do n't⟧ mind" in shown
    assert verdicts(update=True) == {"mine": ("changed", True)}
    assert verdicts() == {"mine": ("same", True)}
    assert "# Ours" in snapshot.read_text("utf-8")


@pytest.mark.long
def test_the_pytest_fixture_finds_the_text_beside_the_test():
    write("tests/corpus.txt", "\n".join(TEXT))
    shutil.copy("snapshot.toml", "tests")
    call = 'nlpbench_check("tokens", text="corpus.txt", impls={}, baseline="snapshot.toml")'
    tests = (f"def test_{name}(nlpbench_check): {call.format(impls)}\n" for name, impls in (("old", OLD), ("new", NEW)))
    write("tests/test_tokens.py", "".join(tests))
    done = subprocess.run([sys.executable, "-m", "pytest", "tests"], capture_output=True, encoding="utf-8")
    assert "1 failed, 1 passed" in done.stdout
    assert "outputs changed on 2 of 3 lines" in done.stdout


@pytest.mark.long
def test_an_upgraded_library_is_named():
    nlpbench.run("stems", text=["dying"], impls="nltk/porter", out="run")
    nlpbench.check("run", "stems.json", update=True)
    content = json.loads(Path("stems.json").read_bytes())
    [row] = content["result"]
    installed, row["libraries"]["nltk"] = row["libraries"]["nltk"], "1.0"
    write("stems.json", json.dumps(content))
    assert verdicts("stems.json") == {"nltk/porter": ("same", True)}
    row["outputs"] = dict.fromkeys(row["outputs"], "000000 dying→d")
    write("stems.json", json.dumps(content))
    assert f"nltk 1.0 → {installed}" in nlpbench.check("run", "stems.json").details[0]


def test_the_name_order_and_encoding_of_the_text_do_not_matter():
    Path("renamed.txt").write_text("\r\n".join(sorted(TEXT)), "utf-16")
    run(text="renamed.txt")
    assert verdicts() == {"mine": ("same", True)}


def test_a_changed_text_fails_and_what_remains_of_it_is_still_checked():
    text = ["A new line", "Another", *TEXT[:2]]
    run(text=text)
    [row] = nlpbench.check("run", "snapshot.toml").itertuples()
    assert (row.state, row.passed) == ("incomparable", False)
    assert "2 new lines, 1 gone. The outputs on the other 2 are as they were" in row.details
    run(NEW, text)
    [row] = nlpbench.check("run", "snapshot.toml").itertuples()
    assert row.state == "differs"
    assert "outputs changed on 1 of 2 lines" in row.details


def test_a_change_of_offsets_alone_fails():
    for start, update in ((0, True), (2, False)):
        run({"mine": lambda text, start=start: [(start, start + 1)]}, ["a a"])
        found = verdicts(update=update)
    assert found == {"mine": ("differs", False)}


def test_a_missing_row_an_empty_run_and_a_failed_run_all_fail(snapshot):
    before = snapshot.read_bytes()
    run({"other": "ref/whitespace"})
    assert verdicts() == {"mine": ("missing", False), "other": ("new", True)}

    write("run/run.json", json.dumps(json.loads(Path("run/run.json").read_bytes()) | {"boards": []}))
    assert verdicts() == {"mine": ("missing", False)}
    with pytest.raises(nlpbench.InputError, match="no row with outputs"):
        verdicts(update=True)

    run({"mine": lambda text: 1 / 0})
    assert verdicts() == verdicts(update=True) == {"mine": ("failed", False)}

    run()
    with pytest.raises(nlpbench.InputError, match="no text"):
        run(text=[""])
    assert verdicts() == verdicts(update=True) == {"mine": ("failed", False)}
    assert snapshot.read_bytes() == before


def test_a_snapshot_and_a_gold_baseline_never_replace_each_other(snapshot):
    nlpbench.run("tokens", test=[("a b", ["a", "b"])], impls=OLD, out="gold")
    nlpbench.check("gold", "gold.toml", update=True)
    notes = write("notes.toml", 'title = "mine"\n')
    for folder, baseline in (("gold", snapshot), ("run", Path("gold.toml")), ("run", notes)):
        before = baseline.read_bytes()
        for update in (False, True):
            with pytest.raises(nlpbench.InputError, match="its own"):
                nlpbench.check(folder, baseline, update=update)
        assert baseline.read_bytes() == before


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: text.partition("[result.outputs]")[0], "nothing could fail"),
        (lambda text: text.partition("[[result]]")[0], "nothing could fail"),
        (lambda text: text.replace("version = 1", "version = 9"), "format version 9"),
    ],
)
def test_a_snapshot_that_cannot_be_used_is_refused(snapshot, edit, message):
    snapshot.write_text(edit(snapshot.read_text("utf-8")), "utf-8")
    with pytest.raises(nlpbench.InputError, match=message):
        verdicts()


def test_speed_is_checked_if_it_was_recorded():
    verdicts("timed.json", update=True, speed=True)
    assert verdicts("timed.json", speed=True) == {"mine": ("same", True)}
    content = json.loads(Path("timed.json").read_bytes())
    speed = content["result"][0]["speed"]
    speed |= {"workloads": speed["workloads"] / 3} if "workloads" in speed else {}
    speed["batches"] = {batch: time / 3 for batch, time in speed.get("batches", {}).items()}
    write("timed.json", json.dumps(content))
    assert verdicts("timed.json", speed=True) == {"mine": ("regressed", False)}
    assert verdicts("timed.json", speed=True, tolerance={"slowdown": 4}) == {"mine": ("same", True)}
