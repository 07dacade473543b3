"""What many tests share: tiny gold files, and short ways to run things."""

import subprocess
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
import psutil

from harness.data.locations import BUNDLED
from harness.formats.detect import detect
from harness.formats.files import TextFile
from harness.results.figures import COSTS
from harness.tasks import get_task
from harness.tasks.capabilities.scoring import count_all, metrics_for

ROOT = Path(__file__).parent.parent
STARTER = BUNDLED / "starter"


def row(identifier, form, misc="_"):
    return "\t".join([str(identifier), form, *"_" * 7, misc]) + "\n"


def conllu(*sentences):
    """Each sentence is its tokens with spaces between them, and a `~` after one that no space follows."""
    blocks = [
        "".join(
            row(number, token.removesuffix("~"), "SpaceAfter=No" if token.endswith("~") else "_")
            for number, token in enumerate(sentence.split(), start=1)
        )
        for sentence in sentences
    ]
    return "\n".join(blocks) + "\n"


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text), encoding="utf-8")
    return path


def cases(task, text, format=None):
    task = get_task(task)
    file = TextFile("gold", text)
    return list(task.read(format or ("conllu" if detect(file) == "conllu" else task.formats[-1]), [file]))


def scores(task, examples, outputs):
    """Every metric, for outputs as an adapter would give them."""
    task = get_task(task)
    checked = [task.check(case.input, output) for case, output in zip(examples, outputs, strict=True)]
    sums = task.counts(*np.sum(count_all(task, examples, checked), axis=0, dtype=float))
    with np.errstate(all="ignore"):
        return {metric.name: metric.formula(sums) for metric in metrics_for(task, examples)}


def figures(frame, metric):
    rows = frame[frame.metric == metric]
    return dict(zip(rows.impl, rows.value, strict=True))


def statuses(frame):
    return dict(zip(frame.impl, frame.status, strict=True))


def strings(splitter, text):
    return [span.of(text) for span in splitter.split(text)]


COMMAND = [sys.executable, "-P", "-m", "nlpbench"]


def cli(*arguments, **options):
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_gone(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def accuracy_rows(frame):
    """The figures that do not depend on the clock."""
    timed = ["reused", *(metric.name for metric in COSTS)]
    return frame[~frame.metric.isin(timed)].to_csv(index=False)
