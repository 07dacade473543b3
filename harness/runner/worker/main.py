"""One job: load the adapter, fit it, warm it up, get its outputs, and leave a copy to be timed beside the other rows.

It reads the job from a folder, and leaves the outcome there.
"""

import contextlib
import faulthandler
import gc
import os
import pickle
import sys
import time
import traceback
from collections.abc import Sequence, Set
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import msgspec

from harness.adapters.calling import BadBatch, timed_predict
from harness.adapters.loading import wants_examples
from harness.adapters.model import build_with
from harness.adapters.name_clashes import own_this_process, search_first
from harness.adapters.programs import COMMAND
from harness.adapters.targets import find_target, is_pipeline_target
from harness.errors import BadOutput, InputError, describe
from harness.protocol import Adapter, Indexer, Learner, Reporter, Reviewer, Unavailable
from harness.runner.dependencies import DependencyWatcher
from harness.runner.job import Job, Outcome
from harness.runner.messages import JOB, OUTCOME, Report
from harness.runner.worker import standby
from harness.runner.worker.channel import Channel
from harness.runner.worker.first_pass import FirstPass
from harness.runner.worker.memory import peak_mb
from harness.runner.worker.programs import Program
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import presented, training_examples
from harness.tasks.capabilities.reading import SharesData, with_shared
from harness.tasks.capabilities.scoring import AuditsModels
from harness.tasks.task import AnyTask


class HeadStart(NamedTuple):
    """What was done for this process before it had a job."""

    python_seconds: float
    """To start Python."""
    import_seconds: float = 0
    """To import the libraries that it was forked with."""
    modules: Set[str] = frozenset()
    """Those libraries' modules."""


class _Loaded(NamedTuple):
    adapter: Adapter[Any, Any]
    module: str
    options: dict[str, Any]
    load_seconds: float
    fit_seconds: float | None
    learned: bool


def main(folder: Path, head_start: HeadStart) -> NoReturn:
    """Run the job in `folder`. Whatever the adapter raises becomes the outcome."""
    faulthandler.enable()
    own_this_process()
    channel = Channel()
    try:
        _finish(
            folder, _run(msgspec.msgpack.decode((folder / JOB).read_bytes(), type=Job), channel, folder, head_start)
        )
    except Unavailable as error:
        _finish(folder, Outcome(status="unavailable", reason=str(error)))
    except InputError as error:
        _finish(folder, Outcome(status="error", reason=str(error), bad_usage=True))
    except (BadBatch, BadOutput) as error:
        _finish(folder, Outcome(status="error", reason=f"{error}."))
    except BaseException as error:
        traceback.print_exception(error)
        _finish(folder, Outcome(status="error", reason=describe(error)))


def _finish(folder: Path, outcome: Outcome) -> NoReturn:
    draft = folder / "draft"
    draft.write_bytes(msgspec.msgpack.encode(outcome))
    draft.rename(folder / OUTCOME)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)  # without waiting for any thread that the adapter left behind


def _run(job: Job, channel: Channel, folder: Path, head_start: HeadStart) -> Outcome:
    task = with_shared(get_task(job.task), msgspec.json.decode(job.shared))
    inputs = msgspec.json.decode(job.inputs, type=list[task.input_type])  # type: ignore[name-defined]
    if job.target.startswith(COMMAND):
        program = Program(job.target, task, inputs)
        if job.has_outputs:
            standby.stand_by(channel, program.obey, repeats_itself=True)
        _wait_for_turn(channel)
        return program.outcome()
    if job.search_path:
        search_first(job.search_path, needs_ours=is_pipeline_target(job.target))
        sys.dont_write_bytecode = True  # an edit in the same second could otherwise leave stale code to run
    if job.data_dir:
        os.environ["NLPBENCH_DATA"] = job.data_dir
    watcher = DependencyWatcher(job.variables, head_start.modules)
    loaded = _load(job, task, channel)
    gc.collect()
    gc.freeze()  # what is loaded is there to stay, and is not to be scanned on the clock

    obey = standby.timer(task, loaded.adapter, inputs)
    if job.has_outputs:
        standby.stand_by(channel, obey)
    copy = standby.leave_a_copy(channel, obey, folder) if job.stays and standby.can_fork() else None
    _wait_for_turn(channel, copy)
    first = FirstPass(task, loaded.adapter)
    first.run(inputs, channel.progress)
    peak = peak_mb()
    if copy:
        standby.note_written_pages(folder)

    channel.step("reviewing")
    first.examine(inputs)
    facts = _facts(task, loaded.adapter, inputs, has_outputs=len(first.failures) < len(inputs))
    load_seconds = head_start.import_seconds + loaded.load_seconds
    return Outcome(
        status="ok",
        outputs=b"[%b]" % b",".join(first.outputs),
        failures=first.failures,
        batches=first.batches,
        load_seconds=load_seconds,
        fit_seconds=loaded.fit_seconds,
        cold_start_seconds=head_start.python_seconds + load_seconds + (loaded.fit_seconds or 0),
        learned=loaded.learned,
        peak_mb=peak,
        facts=facts,
        options={name: _plain(value) for name, value in loaded.options.items()}
        | (job.model.signature if job.model else {}),
        dependencies=watcher.dependencies(loaded.module, job.options.values(), job.pickled),
    )


def _wait_for_turn(channel: Channel, copy: int | None = None) -> None:
    channel.send(Report("ready", numbers=[copy] if copy else []))
    channel.receive()
    channel.step("predicting")


def _load(job: Job, task: AnyTask, channel: Channel) -> _Loaded:
    channel.step("loading")
    started = time.perf_counter()
    found = pickle.loads(job.pickled) if job.pickled else find_target(job.target, job.is_built_in)
    adapter, options = build_with(job.model, found, job.options, {"lang": job.lang, "seed": job.seed}, job.task)
    load_seconds = time.perf_counter() - started

    channel.step("fitting")
    started = time.perf_counter()
    if isinstance(task, SharesData):
        task.share_with(adapter)
    fit_seconds = time.perf_counter() - started if isinstance(adapter, Indexer) else None
    learned = wants_examples(adapter)
    if wants_examples(adapter):
        fit_seconds = (fit_seconds or 0) + _fit(adapter, task, job.train)

    channel.step("warming up")
    load_seconds += _warm_up(adapter, task)
    return _Loaded(adapter, getattr(found, "__module__", None) or "", options, load_seconds, fit_seconds, learned)


def _facts(task: AnyTask, adapter: Adapter[Any, Any], inputs: Sequence[Any], has_outputs: bool) -> dict[str, float]:
    facts = dict(adapter.facts()) if isinstance(adapter, Reporter) else {}
    if isinstance(adapter, Reviewer):
        facts |= adapter.review(presented(task, inputs))
    if isinstance(task, AuditsModels) and has_outputs:
        facts |= task.audit(adapter, inputs)
    return {str(name): float(value) for name, value in facts.items()}


def _fit(learner: Learner[Any, Any], task: AnyTask, train: bytes | None) -> float:
    if train is None:
        raise Unavailable("It learns from examples, and there is no train split. Give --train or --dataset.")
    pairs = msgspec.json.decode(train, type=list[tuple[task.input_type, task.gold_type]])  # type: ignore[name-defined]
    examples = training_examples(task, pairs)
    started = time.perf_counter()
    learner.fit(examples)
    return time.perf_counter() - started


def _warm_up(adapter: Adapter[Any, Any], task: AnyTask) -> float:
    started = time.perf_counter()
    with contextlib.suppress(Exception):  # only failures on real examples count
        timed_predict(adapter, presented(task, task.warm_up))
    return time.perf_counter() - started


def _plain(value: object) -> object:
    """An option's value for the record, without the address that an object's `repr` may hold."""
    if value is None or isinstance(value, bool | int | str):
        return value
    return str(value) if type(value) in (float, tuple, list) or isinstance(value, Path) else type(value).__name__
