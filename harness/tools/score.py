"""`score`: a run whose one row is a file of predictions that were made elsewhere."""

import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path

from harness.adapters.registry import Entry
from harness.adapters.specs import Impl
from harness.data.datasheets import dataset_names
from harness.errors import readable
from harness.formats.files import read_file
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.runner.plan import plan_data
from harness.runner.predictions import read_predictions
from harness.runner.recorder import Recorder
from harness.runner.request import Request
from harness.tools.run import write_reports


def score_file(
    task: str, gold: str, predicted: Path, name: str | None, encoding: str | None, data_dir: Path | None, out: RunFolder
) -> Run:
    """`gold` is a path or, failing that, the name of a dataset."""
    is_dataset = gold in dataset_names() and not Path(gold).is_file()
    request = Request(tasks=[task], encoding=encoding, data_dir=data_dir)
    request = replace(request, dataset=gold) if is_dataset else replace(request, test=Path(gold))
    impl = Impl(Entry(task, name or predicted.name, ""), named=True)
    benchmark = replace(plan_data(request), impls=[impl])
    inputs = [case.input for case in benchmark.test.cases]
    outcome = read_predictions(benchmark.task, inputs, read_file(predicted, encoding))
    with out.claim([predicted, *benchmark.files]):
        command = readable(shlex.join(["nlpbench", "score", task, gold, str(predicted)]))
        recorder = Recorder([benchmark], command, out, partial(write_reports, out))
        recorder.add(benchmark, impl, outcome)
        return recorder.finish()
