"""What must hold of timing on any machine. Sleeping gives bounds that no load can break."""

import json
from collections import defaultdict
from itertools import groupby
from pathlib import Path

import pytest
from support import figures, write

import nlpbench
from harness.runner.job import Job
from harness.runner.process import JobProcess
from harness.runner.starting import Starter

pytestmark = pytest.mark.long

ADAPTERS = """
    import functools, os, subprocess, sys, time
    from concurrent.futures import ThreadPoolExecutor
    from pathlib import Path

    NAP = 0.002

    def logs(word, name: str):
        with open("calls", "a") as file: print(name, os.getpid(), word, file=file)
        return word

    def quick(word): return word
    def sleeps(word): return time.sleep(NAP) or word
    remembers = functools.cache(sleeps)

    def remembers_on_disk(word):
        if not Path("seen", word).exists():
            time.sleep(0.03)
            Path("seen", word).touch()
        return word

    class Threaded:
        def __init__(self): self.pool = ThreadPoolExecutor(1)
        def predict(self, words): return self.pool.map(remembers, words)

    class Server:
        def __init__(self):
            script = f"import time\\nwhile True: word = input(); time.sleep({NAP}); print(word, flush=True)"
            self.child = subprocess.Popen([sys.executable, "-c", script], stdin=-1, stdout=-1, text=True, bufsize=1)
        def predict(self, words):
            return [print(word, file=self.child.stdin) or self.child.stdout.readline().strip() for word in words]

    class Reads:
        def __init__(self): self.file = open("test.tsv", "rb", buffering=0)
        def predict(self, words):
            return [self.file.read(10).decode().split()[1] if word[0] == "w" else word for word in words]

    class CrashesInAFork:
        def __init__(self): self.process = os.getpid()
        def predict(self, words): return words if os.getpid() == self.process else os.abort()

    def quadratic(word): return time.sleep((len(word) / 2000) ** 2) or word
    def linear(word): return time.sleep(len(word) / 5000) or word
"""
WORDS = [f"w{number:03}" for number in range(120)]


@pytest.fixture(autouse=True)
def _files(here):
    write("mine.py", ADAPTERS)
    write("test.tsv", "".join(f"{word}\t{word}\n" for word in WORDS))


def run(*names, **options):
    Path("calls").unlink(missing_ok=True)
    frame = nlpbench.run("stems", test="test.tsv", impls=[f"mine.py:{name}" for name in names], out="out", **options)
    return frame.assign(impl=frame.impl.str.removeprefix("mine.py:"))


def calls():
    return [line.split() for line in Path("calls").read_text().splitlines() if line.split()[2] in WORDS]


def scales():
    return [row["timing"]["scale"] for row in json.loads(Path("out/run.json").read_text())["boards"][0]["results"]]


def test_rows_take_turns_and_no_process_sees_an_input_twice():
    run("logs:name=a", "logs:name=b")
    seen = defaultdict(list)
    for _, process, word in calls():
        seen[process].append(word)
    assert all(sorted(words) == WORDS for words in seen.values())
    assert len(list(groupby(name for name, _, _ in calls()))) > 10


def test_throughput_agrees_with_relative_speed_which_starts_from_the_first_row():
    frame = run("sleeps", "quick")
    relative, rates = figures(frame, "relative_speed"), figures(frame, "throughput")
    assert relative["sleeps"] == 1
    assert relative["quick"] == pytest.approx(rates["quick"] / rates["sleeps"])
    assert nlpbench.compare("out").speed_verdict.tolist() == ["faster"]


def test_waiting_is_not_free_in_a_cache_a_thread_or_a_child():
    frame = run("sleeps", "remembers", "Threaded", "Server").set_index(["metric", "impl"])
    assert frame.value["relative_speed"].notna().all()
    assert frame.value["relative_speed"].between(0.4, 2.5).all()
    assert (frame.value["latency_ms"] >= 1.9).all()


def test_a_cache_on_disk_is_noticed_and_gains_nothing():
    Path("seen").mkdir()
    frame = run("quick", "remembers_on_disk", limit=30).set_index(["metric", "impl"]).value
    assert frame["throughput", "remembers_on_disk"] <= 35
    assert frame["relative_speed"].isna().tolist() == [False, True]
    assert "it must keep a cache outside its process" in nlpbench.report("out")


def test_a_crash_while_being_timed_costs_only_that_rows_relative_speed():
    frame = run("CrashesInAFork", "Reads", "quick")
    assert set(figures(frame, "accuracy").values()) == {100}
    assert frame[frame.metric == "relative_speed"].value.isna().tolist() == [True, False, False]
    assert "CrashesInAFork was not timed beside the other rows" in nlpbench.report("out")


def test_a_new_row_is_timed_beside_one_cached_row_and_a_cached_run_starts_none():
    before = figures(run("logs:name=a", "logs:name=b"), "relative_speed")
    after = figures(run("logs:name=a", "logs:name=b", "logs:name=c"), "relative_speed")
    assert len({name for name, _, _ in calls()} - {"c"}) == 1
    assert before.items() <= after.items()
    assert len(set(scales())) == 1
    assert figures(run("logs:name=a", "logs:name=b", "logs:name=c"), "relative_speed") == after
    assert not Path("calls").exists()


def test_rows_that_do_not_fit_in_memory_together_share_an_anchor(monkeypatch):
    monkeypatch.setenv("NLPBENCH_TIMING_MB", "1")
    run(*(f"logs:name={name}" for name in "abcd"))
    names = [name for name, _, _ in calls()]
    assert min(len(names) - names[::-1].index(name) for name in "ab") <= names.index("c")  # one of them is gone by then
    assert len(set(scales())) == 1


def test_growth_tells_a_quadratic_from_a_linear_implementation():
    assert "growth_exponent" not in set(run("quadratic", limit=10).metric)
    growth = figures(run("quadratic", "linear", limit=10, growth=True), "growth_exponent")
    assert growth == pytest.approx({"quadratic": 2, "linear": 1}, abs=0.35)
    assert "The time of mine.py:quadratic grows as the power" in nlpbench.report("out")


def test_sharing_imports_leaves_the_memory_and_the_libraries_of_a_fresh_process(here):
    job = Job(
        task="stems", target="impls.nltk.stems:Porter", is_built_in=True, options={}, pickled=None, folder=str(here),
        search_path=[], variables=[], lang="en", seed=0, inputs=b'["cats"]', train=None, timeout=300, memory_mb=4096,
    )  # fmt: skip

    def outcome(starter):
        process = JobProcess(job, starter)
        try:
            return process.outcome(lambda step, done: None)
        finally:
            process.close()

    with Starter() as sharing:
        first, second, fresh = outcome(sharing), outcome(sharing), outcome(Starter(shares_imports=False))
        assert [launcher.works() for launcher in sharing._launchers.values()] == [True]
    assert second.peak_mb == pytest.approx(fresh.peak_mb, rel=0.04)
    assert second.dependencies.libraries == fresh.dependencies.libraries
    assert second.dependencies.source == fresh.dependencies.source
    assert second.load_seconds > 0.8 * first.load_seconds  # both are charged the one import


def test_a_cached_anchor_that_no_longer_starts_costs_no_accuracy():
    write("flag.py", "import os\nassert 'stop' not in os.listdir()\ndef stem(word): return word")
    nlpbench.run("stems", test="test.tsv", impls="flag.py:stem")
    write("stop", "")
    frame = nlpbench.run("stems", test="test.tsv", impls=["flag.py:stem", "mine.py:quick"], out="out")
    assert list(figures(frame, "accuracy").values()) == [100, 100]
    assert "it did not start again" in nlpbench.report("out")
