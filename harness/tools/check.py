"""`check`: hold a run to a baseline or update it, and write the summaries that were asked for."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from harness.analysis.gate.check import check_run, update_baseline
from harness.analysis.gate.snapshot import is_snapshot
from harness.analysis.gate.snapshot_check import check_snapshot, update_snapshot
from harness.analysis.gate.verdicts import Verdict
from harness.errors import InputError
from harness.formats.writing import is_stamped, require_replaceable, stamped, write_atomically
from harness.report.verdicts import to_junit, to_markdown
from harness.results.store import RunFolder

_UNSTAMPED = re.compile(
    rb'## nlpbench check\s+\*\*(Passed|Failed)|<\?xml[^>]*>\s*<testsuites>\s*<testsuite name="nlpbench"'
)


def check_or_update(
    run: Path,
    baseline: Path,
    update: bool,
    tolerance: Mapping[str, float],
    speed: bool,
    examples: int,
    markdown: Path | None,
    junit: Path | None,
) -> list[Verdict]:
    """A verdict for each row. The arguments are those of `nlpbench.check`."""
    files = [path.resolve() for path in (baseline, markdown, junit) if path and (path.is_file() or not path.exists())]
    if len(set(files)) < len(files):
        raise InputError("--baseline, --markdown and --junit must be different files, or one would replace another.")
    for flag, path in (("--markdown", markdown), ("--junit", junit)):
        if path:
            require_replaceable(path, partial(is_stamped, unstamped=_UNSTAMPED), flag, inputs=[baseline])
    folder = RunFolder(run)
    has_gold = folder.has_gold and not is_snapshot(baseline)
    if update:
        verdicts = (update_baseline if has_gold else update_snapshot)(folder, baseline, tolerance, speed)
    else:
        verdicts = (check_run if has_gold else check_snapshot)(folder, baseline, tolerance, speed, examples)
    for path, summarise in ((markdown, to_markdown), (junit, to_junit)):
        if path:
            write_atomically(path, stamped(summarise(verdicts)))
    return verdicts
