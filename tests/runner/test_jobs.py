"""Whatever an adapter does costs its own row and no other."""

import json
import subprocess

import pandas as pd
import pytest
from support import COMMAND, figures, is_gone, statuses, wait_until, write

import nlpbench

pytestmark = pytest.mark.long

ADAPTERS = """
    import ctypes, json, os, subprocess, sys, time
    from pathlib import Path
    from harness.protocol import Unavailable

    def right(word): return word[:-1]
    def segfault(word): ctypes.string_at(0)
    def exits(word): os._exit(0)
    def broken(word): raise KeyError("oops")
    def picky(word): return {"cats": "cat", "dogs": None, "hens": "hen"}[word]

    def hangs(word):
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
        Path("pids").write_text(f"{os.getpid()} {child.pid}")
        time.sleep(60)

    def hog(word, kept=[]):
        kept.append(b"x" * (150 << 20))
        return word

    def noisy(word):
        print("ready", sys.stdin.read())
        os.write(1, b"\\xff\\n")
        return word[:-1]

    class Omits:
        def predict(self, words): return []

    class Absent:
        def __init__(self): raise Unavailable("Run: pip install it")

    class Lazy:
        def __init__(self): time.sleep(0.3)
        def fit(self, examples): time.sleep(0.6)
        def predict(self, words): return (time.sleep(0.05) or word for word in words)

    class Spy:
        def __init__(self, seed: int = -1, lang: str = "", depth: int = 1):
            self.seen = {"options": [seed, lang, depth], "threads": os.environ["OMP_NUM_THREADS"], "inputs": []}
        def fit(self, examples):
            self.seen["train"] = [[each.input, each.target] for each in examples]
        def predict(self, words):
            self.seen["inputs"] += words
            Path("seen.json").write_text(json.dumps(self.seen))
            return words
"""


@pytest.fixture(autouse=True)
def _files(here):
    write("mine.py", ADAPTERS)
    write("test.tsv", "cats\tcat\ndogs\tdog\nhens\then\npigs\tpig\n")
    write("train.tsv", "owls\towl\n")


def run(*names, **options):
    return nlpbench.run("stems", test="test.tsv", impls=[f"mine.py:{name}" for name in names], out="out", **options)


def stored(here):
    return json.loads((here / "out/run.json").read_text())["boards"][0]["results"]


@pytest.mark.parametrize(
    ("name", "status", "reason"),
    [
        ("segfault", "error", "killed by signal 11"),
        ("exits", "error", "exited with code 0"),
        ("broken", "error", "Failed on 4 of 4 examples. The first is test.tsv:1, 'cats': KeyError: 'oops'"),
        ("hog", "error", "more than 200 MB"),
        ("Omits", "error", "returned 0 outputs for 1 inputs"),
        ("Absent", "unavailable", "pip install it"),
        ("Spy", "unavailable", "no train split"),
    ],
)
def test_a_failed_job_has_a_row_and_a_reason_and_no_figure(here, name, status, reason):
    frame = run(name, "right", memory=200)
    assert statuses(frame) == {f"mine.py:{name}": status, "mine.py:right": "ok"}
    assert frame[frame.status != "ok"].value.isna().tolist() == [True]
    assert figures(frame, "accuracy")["mine.py:right"] == 100
    assert reason in stored(here)[0]["reason"]


def test_a_hang_is_stopped_with_its_children(here):
    assert statuses(run("hangs", "right", timeout=3)) == {"mine.py:hangs": "timeout", "mine.py:right": "ok"}
    wait_until(lambda: all(map(is_gone, (here / "pids").read_text().split())))


def test_a_killed_run_keeps_what_finished_and_leaves_no_process(here):
    arguments = "run stems --test test.tsv --impl mine.py:right --impl mine.py:hangs --out out".split()
    with subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: (here / "pids").exists() and (here / "out/results.csv").exists())
        process.kill()
    for frame in (nlpbench.results("out"), pd.read_csv("out/results.csv")):
        assert statuses(frame) == {"mine.py:right": "ok", "mine.py:hangs": "error"}
    wait_until(lambda: all(map(is_gone, (here / "pids").read_text().split())))


def test_failures_on_examples_stay_in_the_denominator(here):
    frame = run("picky")
    assert (figures(frame, "accuracy"), figures(frame, "failures")) == ({"mine.py:picky": 50}, {"mine.py:picky": 2})
    assert "test.tsv:2, 'dogs': bad output: expected a string, found None" in stored(here)[0]["reason"]


def test_an_adapter_may_print_and_read(here):
    assert figures(run("noisy"), "accuracy") == {"mine.py:noisy": 100}
    assert "ready" in (here / "out" / stored(here)[0]["log"]).read_text("utf-8")


def test_an_adapter_sees_the_train_labels_and_each_test_input_once(here):
    run("Spy:depth=3", train="train.tsv", seed=7, lang="de")
    seen = json.loads((here / "seen.json").read_text())
    assert (seen["options"], seen["threads"], seen["train"]) == ([7, "de", 3], "1", [["owls", "owl"]])
    assert sorted(seen["inputs"]) == ["cats", "dogs", "hens", "pigs", "prewarmed", "rewarmingly"]


def test_lazy_work_is_timed_and_so_are_loading_and_fitting():
    """Sleeping gives bounds that no machine can break."""
    found = run("Lazy", train="train.tsv").set_index("metric").value
    assert found["throughput"] <= 25
    assert found["load_seconds"] >= 0.4
    assert found["fit_seconds"] >= 0.6
    assert found["cold_start_seconds"] >= 1


def test_peak_memory_is_the_jobs_and_not_its_parents():
    ballast = b"x" * (400 << 20)
    found = figures(run("right", "hog", limit=1), "peak_mb")
    assert found["mine.py:right"] < 100 < len(ballast) >> 20
    assert found["mine.py:hog"] - found["mine.py:right"] == pytest.approx(3 * 150, abs=10)


def test_the_signature_follows_the_source_the_options_and_the_data(here):
    def signature(name="Spy", **options):
        run(name, train="train.tsv", **options)
        return stored(here)[0]["signature"]

    def changes(after):
        return {key for key in after if after[key] != first[key]}

    first = signature()
    assert changes(signature()) == set()
    assert changes(signature("Spy:depth=2")) == {"options"}
    assert changes(signature(limit=2)) == {"data"}
    write("mine.py", ADAPTERS + "\n    # edited\n")
    write("train.tsv", "emus\temu\n")
    assert changes(signature()) == {"source", "train"}
