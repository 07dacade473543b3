"""Any program as an implementation: it reads an input a line, and writes an output a line.

Most programs hold their output back until their input ends. So one process gets all the inputs at once, and its
start-up is on the clock.
"""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from harness.adapters.programs import split_command
from harness.adapters.stopwatch import Stopwatch
from harness.errors import InputError, JobError
from harness.formats.decoding import decode
from harness.formats.files import TextFile
from harness.results.timings import Batch
from harness.runner.dependencies import hash_file
from harness.runner.job import Dependencies, Outcome
from harness.runner.messages import Order
from harness.runner.predictions import read_predictions
from harness.runner.worker.calibration import calibrate
from harness.tasks.capabilities.lines import line_format
from harness.tasks.task import AnyTask


class Program:
    """The program of the `cmd:` spec `spec`, with the test `inputs` of `task` ready to send to it."""

    def __init__(self, spec: str, task: AnyTask, inputs: Sequence[Any]) -> None:
        self._words, self._task, self._inputs = split_command(spec), task, inputs
        if (path := shutil.which(self._words[0])) is None:
            raise InputError(f"There is no program {self._words[0]!r} on the PATH, or it is not executable.")
        self._path, to_line = path, line_format(task).to_line
        # Some programs also end a line at a form feed or U+2028.
        self._given = "".join(" ".join(to_line(input).splitlines()) + "\n" for input in inputs).encode()

    def outcome(self) -> Outcome:
        """Run it, and check what it writes."""
        try:
            written, batch = self._run()
            outcome = read_predictions(self._task, self._inputs, TextFile("its output", decode(written, "its output")))
        except (InputError, JobError) as error:
            return Outcome(status="error", reason=str(error))
        source = hashlib.sha256("".join(hash_file(Path(word)) for word in (self._path, *self._words[1:])).encode())
        return replace(outcome, batches=[batch], dependencies=Dependencies(source=source.hexdigest()))

    def obey(self, order: Order) -> list[float]:
        """Run it again, whatever the `order`, and return its seconds."""
        return [self._run()[1].seconds]

    def _run(self) -> tuple[bytes, Batch]:
        before, stopwatch = calibrate(), Stopwatch()
        done = subprocess.run(self._words, input=self._given, capture_output=True, env=os.environ | {"PYTHONUTF8": "1"})
        batch = Batch(0, len(self._inputs), stopwatch.seconds(), (before + calibrate()) / 2)
        sys.stderr.buffer.write(done.stderr)
        if done.returncode:
            last = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])[:300]
            raise JobError(f"The program exited with code {done.returncode}. {last}".strip())
        return done.stdout, batch
