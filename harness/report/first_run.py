"""How the suite `quick` ends: one screen, for someone who has not used nlpbench before."""

import shutil
import sys
from pathlib import Path

from rich.console import Console

from harness.report.console import plain
from harness.report.scorecard_terminal import print_scorecard
from harness.results.record import Run

_NEXT = {
    "Your own text": "run tokens --text corpus.txt",
    "Your own code": "run tokens --impl mine.py:tokenise",
    "Public gold data": "run tokens --dataset ud-ewt",
}


def print_first_run(run: Run, report: Path, console: Console) -> None:
    """Print on `console` the scorecard of `run`, the path of its `report`, and what to try next."""
    print_scorecard(run, console)
    console.print(plain(f"Report: {report}", "bold"), soft_wrap=True)
    for purpose, arguments in _NEXT.items():
        console.print(plain(f"{purpose + ':':18}{_program()} {arguments}"), soft_wrap=True)


def _program() -> str:
    """How to call nlpbench from this shell, in which its environment may not be active."""
    script = Path(sys.executable).with_name("nlpbench")
    if shutil.which("nlpbench") or not script.exists():
        return "nlpbench"
    return str(script.relative_to(Path.cwd()) if script.is_relative_to(Path.cwd()) else script)
