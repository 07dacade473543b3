"""`score`: a run whose one row is a file of predictions that were made elsewhere."""

import shlex
from dataclasses import replace
from pathlib import Path

from harness.data.datasheets import dataset_names
from harness.errors import readable
from harness.formats.files import read_file
from harness.registry import Entry
from harness.runner.plan import plan_data
from harness.runner.predictions import read_predictions
from harness.runner.record import Run
from harness.runner.recorder import Recorder
from harness.runner.request import Request
from harness.runner.specs import Impl
from harness.runner.store import RunFolder


def score_file(
    task: str, gold: str, predicted: Path, name: str | None, encoding: str | None, data_dir: Path | None, out: RunFolder
) -> Run:
    """`gold` is a path or, failing that, the name of a dataset."""
    is_dataset = gold in dataset_names() and not Path(gold).is_file()
    request = Request(tasks=[task], encoding=encoding, data_dir=data_dir)
    request = replace(request, dataset=gold) if is_dataset else replace(request, test=Path(gold))
    impl = Impl(Entry(task, name or predicted.name, ""), named=True)
    contest = replace(plan_data(request), impls=[impl])
    inputs = [case.input for case in contest.test.cases]
    outcome = read_predictions(contest.task, inputs, read_file(predicted, encoding))
    with out.claim():
        recorder = Recorder([contest], readable(shlex.join(["nlpbench", "score", task, gold, str(predicted)])), out)
        recorder.add(contest, impl, outcome)
        return recorder.finish()
