"""Building a run's record, outcome by outcome, and keeping its folder up to date."""

import contextlib
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import partial

import numpy as np

from harness.formats.records import write_atomically
from harness.metrics.intervals import Array, by_unit, resamples_documents
from harness.metrics.significance import holm, paired_test
from harness.report.formats import render
from harness.report.frames import ranked, value
from harness.report.subject import Subject
from harness.runner.collector import uncollected
from harness.runner.contest import Contest
from harness.runner.environment import this_environment
from harness.runner.job import Outcome
from harness.runner.record import Board, MetricInfo, Provenance, Result, Run
from harness.runner.scoring import on_sums, score
from harness.runner.specs import Impl
from harness.runner.store import REPORTS, RunFolder, StoredExample, StoredPrediction

_NOT_RUN = "The run stopped before this job finished."
_USUAL_REPEATS = 0.25  # real corpora repeat some inputs, such as "Thanks."


class Recorder:
    def __init__(self, contests: Sequence[Contest], command: str, folder: RunFolder) -> None:
        self._contests, self._folder = list(contests), folder
        self._boards = {id(contest): _board(contest, folder) for contest in contests}
        self._units: dict[tuple[int, str], Array] = {}
        self._run = Run(
            started=_now(),
            command=command,
            seed=contests[0].seed,
            environment=this_environment(),
            boards=list(self._boards.values()),
        )

    @uncollected()
    def add(self, contest: Contest, impl: Impl, outcome: Outcome) -> Result:
        result, outputs, counts = score(contest, impl, outcome)
        title = f"{contest.task.name}.{contest.name}.{impl.label}"
        if result.status == "ok":
            lines = (
                StoredPrediction(output, list(row), outcome.failures.get(position))
                for position, (output, row) in enumerate(zip(outputs, counts, strict=True))
            )
            result.predictions = self._folder.add_lines("predictions", title, lines)
            self._units[id(contest), impl.label] = by_unit(np.array(counts, np.float64), contest.test.documents)
        if outcome.log.strip():
            result.log = self._folder.add_log(title, outcome.log)
        board = self._boards[id(contest)]
        board.results[contest.impls.index(impl)] = result
        board.caveats = _caveats(contest, board)
        return result

    def save(self, *reports: str) -> None:
        """A report that is not rewritten is removed, lest it be taken for this run's."""
        self._folder.save(self._run)
        for format, name in REPORTS.items():
            if format in ("csv", *reports):
                write_atomically(self._folder.path / name, render(Subject([self._run], [self._folder]), format))
            else:
                with contextlib.suppress(OSError):
                    (self._folder.path / name).unlink()

    @uncollected()
    def finish(self) -> Run:
        for contest in self._contests:
            self._test_against_the_best(contest)
        self._run.finished = _now()
        self.save(*REPORTS if self._folder.is_kept else ())
        self._folder.drop_leftovers(self._run)
        return self._run

    def _test_against_the_best(self, contest: Contest) -> None:
        headline = contest.metrics[0]
        rows = [each for each in ranked(self._boards[id(contest)]) if value(each, headline.name) is not None]
        units = [self._units[id(contest), each.impl] for each in rows]
        formula = partial(on_sums, contest.task, headline)
        p_values = holm([paired_test(units[0], other, formula, contest.seed) for other in units[1:]])
        for result, p_value in zip(rows[1:], p_values, strict=True):
            result.p_holm = p_value


def _board(contest: Contest, folder: RunFolder) -> Board:
    task, test, sheet = contest.task, contest.test, contest.sheet
    lines = (
        StoredExample(case.file, case.line, document, case.input, case.gold)
        for case, document in zip(test.cases, test.documents, strict=True)
    )
    if sheet:
        provenance = Provenance(
            title=sheet.title, labels=sheet.labels, credit=sheet.credit, terms=sheet.terms, source=sheet.source
        )
    else:
        provenance = Provenance(title="Files given to this run", labels="user's own")
    return Board(
        task=task.name,
        dataset=contest.name,
        split=contest.split,
        lang=contest.lang,
        provenance=provenance,
        checksum=test.checksum,
        size=len(test.cases),
        units=sum(map(task.size, test.cases)),
        unit=task.unit,
        resampled="documents" if resamples_documents(test.documents) else "examples",
        metrics=[MetricInfo(each.name, each.meaning, each.better, each.decimals) for each in contest.metrics],
        metric_version=task.version,
        counts=list(task.counts._fields),
        examples=folder.add_lines("examples", f"{task.name}.{contest.name}", lines),
        results=[Result(impl=impl.label, status="error", reason=_NOT_RUN, named=impl.named) for impl in contest.impls],
    )


def _caveats(contest: Contest, board: Board) -> list[str]:
    points: dict[str, dict[str, dict[str, float]]] = {}  # rows at different points of a sweep are meant to differ
    for result in board.results:
        figures = {name: figure.value for name, figure in result.figures.items() if figure.value is not None}
        points.setdefault(repr(result.sweep), {})[result.impl] = figures
    caveats = [contest.sheet.caveat] if contest.sheet and contest.sheet.caveat else []
    if any(result.learned for result in board.results) and contest.leaked > _USUAL_REPEATS:
        caveats.append(f"{contest.leaked:.0%} of the test inputs are in the training data, which flatters learners.")
    return caveats + [caveat for rows in points.values() for caveat in contest.task.caveats(rows)]


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
