"""The machine that a run was timed on."""

import contextlib
import hashlib
import platform
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

import psutil

from harness.results.record import Environment


def this_environment() -> Environment:
    """This machine, and the versions of Python and nlpbench."""
    return Environment(
        nlpbench=version("nlpbench"),
        python=f"{platform.python_implementation()} {platform.python_version()}",
        system=f"{platform.system()} {platform.machine()}",
        processor=_processor(),
        cores=psutil.cpu_count() or 1,
        memory_mb=psutil.virtual_memory().total >> 20,
        host=this_host(),
    )


@cache
def this_host() -> str:
    """A name for this machine that tells it from others without publishing its real one."""
    return f"{_processor()} [{hashlib.sha256(platform.node().encode()).hexdigest()[:6]}]"


def _processor() -> str:
    with contextlib.suppress(OSError):  # on Linux, `platform` knows only the architecture
        if model := re.search(r"^model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return model[1]
    return platform.processor() or platform.machine()
