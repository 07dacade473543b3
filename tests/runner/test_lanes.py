"""Several benchmarks at once."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from support import COMMAND, accuracy_rows, is_gone, wait_until, write

import nlpbench
from harness.runner.lanes import Lane

MINE = """
    import os, time
    from pathlib import Path

    class Meets:
        '''It starts only once the row of the other benchmark has started too.'''
        def __init__(self, name: str, other: str):
            Path(name).write_text(str(os.getpid()))
            while not Path(other).exists():
                time.sleep(0.02)
        def predict(self, words):
            return [word[:4] for word in words]
"""


def suite(**specs):
    write("mine.py", MINE)
    lines = '[[benchmark]]\ntask = "stems"\ndataset = "starter-stems"\nlimit = 20\nname = "{}"\nimpls = ["{}"]\n'
    return write("suite.toml", "".join(lines.format(*each) for each in specs.items()))


@pytest.mark.long
def test_two_lanes_run_at_once_and_give_what_one_gives(here):
    file = suite(a="mine.py:Meets:name=a,other=b", b="mine.py:Meets:name=b,other=a", c="ref/truncate")
    frame = nlpbench.run(suite=file, lanes=2, timeout=30)
    assert set(frame.status) == {"ok"}
    assert list(frame[frame.metric == "relative_speed"].dataset) == ["a", "b", "c"]
    assert accuracy_rows(frame) == accuracy_rows(nlpbench.run(suite=file, fresh=True))


def test_a_bad_spec_in_one_lane_stops_the_other(here):
    file = suite(a="mine.py:Meets:name=a,other=never", b="mine.py:Meets:nome=b")
    with pytest.raises(nlpbench.InputError, match="nome"):
        nlpbench.run(suite=file, lanes=2, timeout=600)
    if Path("a").exists():
        wait_until(lambda: is_gone(int(Path("a").read_text())))


@pytest.mark.long
def test_an_interrupt_ends_every_lane(here):
    file = suite(a="mine.py:Meets:name=a,other=never", b="mine.py:Meets:name=b,other=never")
    command = [*COMMAND, "run", "--suite", file, "--lanes", "2"]
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        wait_until(lambda: all(Path(name).exists() and Path(name).read_text() for name in "ab"))
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    wait_until(lambda: all(is_gone(int(Path(name).read_text())) for name in "ab"))


def test_lanes_share_no_core_unless_there_are_too_few(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {2, 3, 5})
    assert [Lane(number, 2).cores() for number in range(2)] == [[2, 5], [3]]
    assert Lane(3, 4).cores() == [2, 3, 5]
