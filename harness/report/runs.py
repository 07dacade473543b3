"""What a report is about: a run, and perhaps the runs before it."""

import contextlib
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from msgspec import structs

from harness.analysis.fragments import Fragments, fragments_of
from harness.errors import InputError
from harness.report.examples import Mistakes, mistakes_of
from harness.report.history import in_order
from harness.results.figures import scored
from harness.results.record import BenchmarkRecord, Run
from harness.results.store import RunFolder
from harness.results.stored import StoredBenchmark

log = logging.getLogger("nlpbench")

_CUT_EXAMPLES = 2


@dataclass
class ReportedRuns:
    """The runs that a report is about, and the folders that hold their examples."""

    runs: Sequence[Run]
    """Oldest first."""
    folders: Sequence[RunFolder] = ()
    excerpts: bool = True
    """Without them, a report quotes nothing of the data."""

    @classmethod
    def read(cls, paths: Sequence[Path], excerpts: bool) -> Self:
        """The runs at `paths`, each a run's folder or a folder of them; without their quotations, unless `excerpts`."""
        if not paths:
            raise InputError("Name at least one run.")
        folders, runs = zip(*in_order(paths), strict=True)
        return cls(runs if excerpts else list(map(_without_excerpts, runs)), folders, excerpts)

    @property
    def run(self) -> Run:
        """The latest, which the others are only the history of."""
        return self.runs[-1]

    def mistakes(self, benchmark: BenchmarkRecord) -> Mistakes | None:
        """The mistakes of `benchmark`; None if its examples are not at hand, since its figures are worth showing even
        so.
        """
        try:
            return mistakes_of(StoredBenchmark(self.folders[-1], benchmark), self.excerpts) if self.folders else None
        except InputError as error:
            log.warning("The report has no examples of %s: %s", benchmark.task, error)
            return None

    def fragments(self, benchmark: BenchmarkRecord) -> Fragments | None:
        """How the rows of `benchmark` cut its text; None if its task has no cuts, or the text cannot be quoted."""
        with contextlib.suppress(InputError):  # `mistakes` tells of it
            if self.folders and self.excerpts:
                return fragments_of(StoredBenchmark(self.folders[-1], benchmark), scored(benchmark), _CUT_EXAMPLES)
        return None


def _without_excerpts(run: Run) -> Run:
    benchmarks = [
        structs.replace(
            benchmark,
            results=[
                structs.replace(result, exhibits=[], log=None, reason=result.reason.partition(" The first is ")[0])
                for result in benchmark.results
            ],
        )
        for benchmark in run.benchmarks
    ]
    return structs.replace(run, benchmarks=benchmarks)
