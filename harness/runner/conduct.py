"""Carrying out a plan, with each result on disk as soon as it is known."""

import contextlib
from datetime import UTC, datetime

from harness.errors import InputError
from harness.formats.records import write_atomically
from harness.metrics.intervals import resamples_documents
from harness.protocol import Unavailable
from harness.report.formats import render
from harness.runner.environment import this_environment
from harness.runner.job import Outcome
from harness.runner.plan import Contest
from harness.runner.progress import RunProgress
from harness.runner.record import Board, MetricInfo, Provenance, Result, Run
from harness.runner.scoring import score
from harness.runner.specs import Impl
from harness.runner.store import REPORTS, RunFolder, StoredExample, StoredPrediction
from harness.runner.supervisor import Listener, execute

_NOT_RUN = "The run stopped before this job finished."
_USUAL_REPEATS = 0.25  # real corpora repeat some inputs, such as "Thanks."


def conduct(contests: list[Contest], folder: RunFolder, command: str, show_progress: bool) -> Run:
    with folder.claim(), RunProgress(sum(len(each.impls) for each in contests), show_progress) as progress:
        run = Run(
            started=_now(),
            command=command,
            seed=contests[0].seed,
            environment=this_environment(),
            boards=[_board(contest, folder) for contest in contests],
        )
        for contest, board in zip(contests, run.boards, strict=True):
            for position, impl in enumerate(contest.impls):
                with progress.job(f"{board.task} · {board.dataset} · {impl.label}") as listener:
                    board.results[position] = _result(contest, impl, _outcome(contest, impl, listener), folder)
                board.caveats = _caveats(contest, board)
                _save(run, folder, "csv")
        run.finished = _now()
        _save(run, folder, *REPORTS)
        folder.drop_leftovers(run)
    return run


def _outcome(contest: Contest, impl: Impl, listener: Listener) -> Outcome:
    try:
        outcome = execute(contest.job(impl), listener)
    except Unavailable as reason:
        return Outcome(status="unavailable", reason=str(reason))
    if outcome.bad_usage:
        raise InputError(f"{impl.label}: {outcome.reason}")
    return outcome


def _result(contest: Contest, impl: Impl, outcome: Outcome, folder: RunFolder) -> Result:
    result, outputs, counts = score(contest, impl, outcome)
    title = f"{contest.task.name}.{contest.name}.{impl.label}"
    if result.status == "ok":
        lines = (
            StoredPrediction(output, list(row), outcome.failures.get(position))
            for position, (output, row) in enumerate(zip(outputs, counts, strict=True))
        )
        result.predictions = folder.add_lines("predictions", title, lines)
    if outcome.log.strip():
        result.log = folder.add_log(title, outcome.log)
    return result


def _save(run: Run, folder: RunFolder, *formats: str) -> None:
    """A report that is not rewritten is removed, lest it be taken for this run's."""
    folder.save(run)
    for format, name in REPORTS.items():
        if format in formats:
            write_atomically(folder.path / name, render(run, format))
        else:
            with contextlib.suppress(OSError):
                (folder.path / name).unlink()


def _board(contest: Contest, folder: RunFolder) -> Board:
    task, test, sheet = contest.task, contest.test, contest.sheet
    lines = (
        StoredExample(case.where, document, case.input, case.gold)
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
        metrics=[MetricInfo(each.name, each.meaning, each.better, each.decimals) for each in task.metrics],
        counts=list(task.counts._fields),
        examples=folder.add_lines("examples", f"{task.name}.{contest.name}", lines),
        results=[Result(impl=impl.label, status="error", reason=_NOT_RUN, named=impl.named) for impl in contest.impls],
    )


def _caveats(contest: Contest, board: Board) -> list[str]:
    figures = {
        result.impl: {name: figure.value for name, figure in result.figures.items() if figure.value is not None}
        for result in board.results
    }
    caveats = [contest.sheet.caveat] if contest.sheet and contest.sheet.caveat else []
    if any(result.learned for result in board.results) and contest.leaked > _USUAL_REPEATS:
        caveats.append(f"{contest.leaked:.0%} of the test inputs are in the training data, which flatters learners.")
    return caveats + contest.task.caveats(figures)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
