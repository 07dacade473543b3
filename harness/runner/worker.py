"""The process that runs one job: load the adapter, fit it, warm it up, and time it.

It reads the job from a folder and leaves the outcome there. It reports each step to its supervisor on standard
output, and waits for a line on standard input before the timed pass. It imports little, so that its peak memory
is the adapter's.
"""

import contextlib
import faulthandler
import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import Any

import msgspec

from harness.adapters.calling import BadBatch, timed_predict
from harness.adapters.loading import build, wants_examples
from harness.adapters.name_clashes import own_this_process, search_first
from harness.adapters.programs import COMMAND
from harness.adapters.targets import find_target, is_pipeline_target
from harness.errors import BadOutput, InputError, describe
from harness.protocol import Adapter, Indexer, Learner, Reporter, Reviewer, Unavailable
from harness.runner.dependencies import DependencyWatcher
from harness.runner.job import Job, Outcome
from harness.runner.programs import run_command
from harness.runner.timing import TimedPass, peak_mb
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import presented, training_examples
from harness.tasks.capabilities.reading import SharesData, with_shared
from harness.tasks.capabilities.scoring import AuditsModels
from harness.tasks.task import AnyTask

JOB, OUTCOME = "job", "outcome"
READY = "ready"

_PROGRESS_SECONDS = 0.5


class Supervisor:
    """The pipes to the parent. They are moved aside, so that an adapter may print and read what it likes."""

    def __init__(self) -> None:
        self._reports = os.dup(1)
        os.dup2(2, 1)
        orders = os.dup(0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        self._go = threading.Event()
        self._last_progress = 0.0
        threading.Thread(target=self._listen, args=(orders,), daemon=True).start()

    def report(self, step: object) -> None:
        os.write(self._reports, f"{step}\n".encode())

    def wait_for_turn(self) -> None:
        self.report(READY)
        self._go.wait()
        self._last_progress = time.monotonic()

    def report_progress(self, share: float) -> None:
        """Seldom, since waking the parent disturbs the timing of a quick adapter."""
        if time.monotonic() - self._last_progress > _PROGRESS_SECONDS:
            self._last_progress = time.monotonic()
            self.report(share)

    def _listen(self, orders: int) -> None:
        while os.read(orders, 64):
            self._go.set()
        # The parent is gone, even if it was killed outright. Leave nothing running.
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(1)


def run(job: Job, supervisor: Supervisor) -> Outcome:
    task = with_shared(get_task(job.task), msgspec.json.decode(job.shared))
    inputs = msgspec.json.decode(job.inputs, type=list[task.input_type])  # type: ignore[name-defined]
    if job.target.startswith(COMMAND):
        supervisor.wait_for_turn()
        return run_command(job.target, task, inputs)
    if job.search_path:
        search_first(job.search_path, needs_ours=is_pipeline_target(job.target))
        sys.dont_write_bytecode = True  # an edit in the same second could otherwise leave stale code to run
    if job.data_dir:
        os.environ["NLPBENCH_DATA"] = job.data_dir
    watcher = DependencyWatcher(job.variables)

    supervisor.report("loading")
    started = time.perf_counter()
    found = pickle.loads(job.pickled) if job.pickled else find_target(job.target, job.is_built_in)
    adapter, options = build(found, job.options, {"lang": job.lang, "seed": job.seed}, task=job.task)
    load_seconds = time.perf_counter() - started

    supervisor.report("fitting")
    started = time.perf_counter()
    if isinstance(task, SharesData):
        task.share_with(adapter)
    fit_seconds = time.perf_counter() - started if isinstance(adapter, Indexer) else None
    learns = wants_examples(adapter)
    if wants_examples(adapter):
        fit_seconds = (fit_seconds or 0) + _fit(adapter, task, job.train)

    supervisor.report("warming up")
    load_seconds += _warm_up(adapter, task)
    gc.collect()
    gc.freeze()  # what is loaded is there to stay, and is not to be scanned on the clock

    supervisor.wait_for_turn()
    timed = TimedPass(task, adapter)
    timed.run(inputs, supervisor.report_progress)
    peak = peak_mb()
    facts = dict(adapter.facts()) if isinstance(adapter, Reporter) else {}
    supervisor.report("reviewing")
    if isinstance(adapter, Reviewer):
        facts |= adapter.review(presented(task, inputs))
    if isinstance(task, AuditsModels) and len(timed.failures) < len(inputs):
        facts |= task.audit(adapter, inputs)
    return Outcome(
        status="ok",
        outputs=b"[%b]" % b",".join(timed.outputs),
        failures=timed.failures,
        batches=timed.batches,
        load_seconds=load_seconds,
        fit_seconds=fit_seconds,
        learned=learns,
        peak_mb=peak,
        facts={str(name): float(value) for name, value in facts.items()},
        options={name: _plain(value) for name, value in options.items()},
        dependencies=watcher.dependencies(getattr(found, "__module__", None) or "", job.options.values(), job.pickled),
    )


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
        timed_predict(task, adapter, task.warm_up)
    return time.perf_counter() - started


def _plain(value: object) -> object:
    """An option's value for the record, without the address that an object's `repr` may hold."""
    if value is None or isinstance(value, bool | int | str):
        return value
    return str(value) if type(value) in (float, tuple, list) or isinstance(value, Path) else type(value).__name__


def _attempt(job: Job, supervisor: Supervisor) -> Outcome:
    try:
        return run(job, supervisor)
    except Unavailable as error:
        return Outcome(status="unavailable", reason=str(error))
    except InputError as error:
        return Outcome(status="error", reason=str(error), bad_usage=True)
    except (BadBatch, BadOutput) as error:
        return Outcome(status="error", reason=f"{error}.")
    except BaseException as error:
        traceback.print_exception(error)
        return Outcome(status="error", reason=describe(error))


def main(folder: Path) -> None:
    faulthandler.enable()
    own_this_process()
    supervisor = Supervisor()
    outcome = _attempt(msgspec.msgpack.decode((folder / JOB).read_bytes(), type=Job), supervisor)
    draft = folder / "draft"
    draft.write_bytes(msgspec.msgpack.encode(outcome))
    draft.rename(folder / OUTCOME)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)  # without waiting for any thread that the adapter left behind
