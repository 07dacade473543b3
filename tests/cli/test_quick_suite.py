import os
import re
import tomllib
from importlib.metadata import packages_distributions

import pandas as pd
import pytest
from support import ROOT, cli, write

from harness.runner.plan import plan
from harness.runner.request import Request
from harness.tasks import all_tasks

NO_NETWORK = """
    import sys

    def refuse(event, arguments):
        if event in ("socket.connect", "socket.getaddrinfo"):
            raise SystemExit("the network was used")

    sys.addaudithook(refuse)
"""


def test_it_has_every_task_and_needs_only_what_make_run_installs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["peers"]
    installed, providers = {re.match(r"[\w-]+", each)[0] for each in requirements}, packages_distributions()
    benchmarks = plan(Request(suite="quick"))
    assert [benchmark.task.name for benchmark in benchmarks] == [task.name for task in all_tasks()]
    for module in {module for each in benchmarks for impl in each.impls for module in impl.entry.needs}:
        assert providers[module][0].lower() in installed


@pytest.mark.long
def test_every_row_runs_offline_and_it_ends_with_one_screen(here):
    write("guard/sitecustomize.py", NO_NETWORK)
    bare = {key: value for key, value in os.environ.items() if key not in ("NLPBENCH_DATA", "NLTK_DATA", "SPACY_MODEL")}
    bare["PYTHONPATH"] = os.pathsep.join([str(here / "guard"), *filter(None, [os.environ.get("PYTHONPATH")])])
    done = cli("run", "--suite", "quick", "--out", "out", env=bare)
    frame = pd.read_csv("out/results.csv")
    assert (done.returncode, set(frame.status), frame[frame.metric == "failures"].value.sum()) == (0, {"ok"}, 0)

    lines = done.stdout.splitlines()
    assert [line.split()[0] for line in lines[1:] if "±" in line][:15] == [task.name for task in all_tasks()]
    assert len(lines) <= 30
    assert lines[-4] == "Report: out/report.html"
    write("corpus.txt", "Dr. Li can't come.\n")
    write("mine.py", "def tokenise(text): return text.split()")
    for line in lines[-3:-1]:  # the last one downloads
        assert cli(*line.rpartition("nlpbench ")[2].split(), env=bare).returncode == 0
