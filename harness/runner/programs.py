"""Any program as an implementation: it reads an input a line, and writes an output a line.

Most programs hold their output back until their input ends. So one process gets all the inputs at once, and its
start-up is on the clock.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from harness.adapters.programs import split_command
from harness.errors import InputError
from harness.formats.decoding import decode
from harness.formats.files import TextFile
from harness.results.timings import Batch
from harness.runner.calibration import calibrate
from harness.runner.dependencies import hash_file
from harness.runner.job import Dependencies, Outcome
from harness.runner.predictions import read_predictions
from harness.tasks.capabilities.lines import line_format
from harness.tasks.task import AnyTask


def run_command(spec: str, task: AnyTask, inputs: Sequence[Any]) -> Outcome:
    words = split_command(spec)
    if (program := shutil.which(words[0])) is None:
        raise InputError(f"There is no program {words[0]!r} on the PATH, or it is not executable.")
    to_line = line_format(task).to_line
    # Some programs also end a line at a form feed or U+2028.
    given = "".join(" ".join(to_line(input).splitlines()) + "\n" for input in inputs).encode()
    before, started = calibrate(), time.perf_counter()
    done = subprocess.run(words, input=given, capture_output=True, env={**os.environ, "PYTHONUTF8": "1"})
    batch = Batch(0, len(inputs), time.perf_counter() - started, (before + calibrate()) / 2)
    sys.stderr.buffer.write(done.stderr)
    if done.returncode:
        last = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])[:300]
        return Outcome(status="error", reason=f"The program exited with code {done.returncode}. {last}".strip())
    try:
        outcome = read_predictions(task, inputs, TextFile("its output", decode(done.stdout, "its output")))
    except InputError as error:
        return Outcome(status="error", reason=str(error))
    source = hashlib.sha256("".join(hash_file(Path(word)) for word in (program, *words[1:])).encode())
    return replace(outcome, batches=[batch], dependencies=Dependencies(source=source.hexdigest()))
