"""`score`: a run whose one row is a file of predictions that were made elsewhere."""

import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path

from harness.adapters.registry import Entry
from harness.adapters.specs import Impl
from harness.data.datasheets import dataset_names
from harness.errors import readable
from harness.formats.files import TextFile, read_file
from harness.formats.languages import expecting
from harness.results.record import Run
from harness.results.store import RunFolder
from harness.runner.plan import plan_data
from harness.runner.predictions import as_predictions, read_predictions
from harness.runner.recorder import Recorder
from harness.runner.request import Request
from harness.tools.run import write_reports


def score_file(
    task: str,
    gold: str | TextFile,
    predicted: Path,
    name: str | None,
    encoding: str | None,
    data_dir: Path | None,
    out: RunFolder,
    lang: str | None = None,
    columns: str | None = None,
) -> Run:
    """Score the file `predicted` on `task`, as a row called `name`, and store the run in `out`.

    `gold` is a path, the name of a dataset in `data_dir`, or data from Python. `encoding` and `lang` are of both files
    if they are known, and `columns` says what those of `gold` hold.
    """
    if isinstance(gold, str) and gold in dataset_names() and not Path(gold).is_file():
        request = Request(dataset=gold, columns=columns)
    else:
        request = Request(test=Path(gold) if isinstance(gold, str) else gold, columns=columns)
    request = replace(request, tasks=[task], encoding=encoding, data_dir=data_dir, lang=lang)
    impl = Impl(Entry(task, name or predicted.name, ""), named=True, predictions=predicted)
    benchmark = replace(plan_data(request), impls=[impl])
    inputs = [case.input for case in benchmark.test.cases]
    with expecting(None if benchmark.lang_source == "assumed" else benchmark.lang):
        file = as_predictions(benchmark.task, read_file(predicted, encoding), len(inputs))
    outcome = read_predictions(benchmark.task, inputs, file)
    with out.claim(benchmark.files):
        words = ["nlpbench", "score", task, gold if isinstance(gold, str) else gold.name, str(predicted)]
        words += [word for flag, value in (("--lang", lang), ("--columns", columns)) if value for word in (flag, value)]
        command = readable(shlex.join(words))
        recorder = Recorder([benchmark], command, out, partial(write_reports, out))
        recorder.add(benchmark, impl, outcome)
        return recorder.finish()
