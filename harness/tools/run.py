"""`run`: plan the jobs, run them, and keep the reports in the run's folder up to date."""

from functools import partial

from harness.report.agreement.formats import render_agreement
from harness.report.formats import render
from harness.report.progress import RunProgress
from harness.report.runs import ReportedRuns
from harness.results.record import Run
from harness.results.store import REPORTS, RunFolder
from harness.runner.execution import run_benchmarks
from harness.runner.plan import plan
from harness.runner.request import Request


def run_request(request: Request, folder: RunFolder, show_progress: bool) -> Run:
    """Do what `request` asks, and store the run and its reports in `folder`."""
    return run_benchmarks(plan(request), request, folder, RunProgress(show_progress), partial(write_reports, folder))


def write_reports(folder: RunFolder, run: Run) -> None:
    """Write the CSV of `run` as it stands and, once it has finished, the other reports, if `folder` is kept."""
    for format, name in REPORTS.items():
        if folder.is_kept and (format == "csv" or run.finished):
            folder.reports.write(name, report_in(ReportedRuns([run], [folder]), format))


def report_in(reported: ReportedRuns, format: str) -> str:
    """The report of `reported` in `format`, whether its latest run has gold or not."""
    if reported.run.has_gold:
        return render(reported, format)
    return render_agreement(reported.run, format, reported.excerpts)
