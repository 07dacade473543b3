import contextlib
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import psutil
import pytest
from support import accuracy_rows, wait_until, write

import nlpbench

pytestmark = pytest.mark.long

SLOW = """
    import os, time

    class Slow:
        def __init__(self, cut: int):
            self.cut = cut
        def predict(self, words):
            if len(words) > 2:
                started = time.time()
                with open("supervisors", "a") as file: print(os.getppid(), file=file)
                time.sleep(0.02)
                with open("passes", "a") as file: print(started, time.time(), file=file)
            return [word[:self.cut] for word in words]
"""


@pytest.fixture(autouse=True)
def _adapter(here):
    write("slow.py", SLOW)


def run(**options):
    impls = ["ref/porter", *(f"slow.py:Slow:cut={cut}" for cut in (4, 5, 6))]
    return nlpbench.run("stems", dataset="starter-stems", impls=impls, limit=100, fresh=True, **options)


def assert_comparable(frame):
    _, *slow = frame[frame.metric == "relative_speed"].value
    assert len(slow) == 3
    assert max(slow) < 2 * min(slow) < 1


def assert_no_overlap(here):
    passes = sorted(tuple(map(float, line.split())) for line in (here / "passes").read_text().splitlines())
    assert len(passes) >= 30
    assert all(first[1] <= second[0] for first, second in pairwise(passes))


def test_two_jobs_at_once_give_the_same_scores_and_take_turns_to_be_timed(here):
    frame = run(jobs=2)
    assert_no_overlap(here)
    assert_comparable(frame)
    assert accuracy_rows(frame) == accuracy_rows(run())


@pytest.fixture
def cluster(here):
    """A real scheduler and two workers, on loopback."""
    dask = [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    file = here / "scheduler.json"
    with contextlib.ExitStack() as stack:

        def start(*arguments):
            process = stack.enter_context(subprocess.Popen([*dask, *arguments, *local], stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().strip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        yield address, [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]


def test_a_cluster_that_loses_a_worker_mid_run_gives_the_same_scores(here, cluster):
    address, workers = cluster
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(run, scheduler=address)
        wait_until(lambda: running.done() or ((here / "supervisors").exists() and (here / "supervisors").read_text()))
        assert not running.done(), running.result()
        victim = int((here / "supervisors").read_text().split()[0])
        assert victim in [worker.pid for worker in workers]
        psutil.Process(victim).kill()
        frame = running.result(timeout=120)
    assert set(frame.status) == {"ok"}
    assert_comparable(frame)
    assert accuracy_rows(frame) == accuracy_rows(run())


def test_a_bad_scheduler_address_is_explained():
    with pytest.raises(nlpbench.InputError, match="no Dask scheduler answers there"):
        run(scheduler="nonsense://127.0.0.1:1")
