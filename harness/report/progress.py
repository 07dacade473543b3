"""Progress on standard error: live bars on a terminal, and a line for each job anywhere else."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from harness.report.console import printable
from harness.runner.progress import Listener


class RunProgress:
    """The runner's `Progress`, which shows nothing unless it is `visible`."""

    def __init__(self, visible: bool) -> None:
        self._console = Console(stderr=True, quiet=not visible, markup=False, highlight=False)
        self._bars = Progress(
            TextColumn("{task.description}", markup=False, table_column=Column(ratio=1, no_wrap=True)),
            TextColumn("{task.fields[step]}"),
            BarColumn(12),
            TimeElapsedColumn(),
            console=self._console,
            expand=True,
            transient=True,
            refresh_per_second=2,  # drawing takes time from the job that is being timed
            disable=not (visible and self._console.is_terminal),
        )
        self._jobs, self._done = 0, 0
        self._all = self._bars.add_task("All jobs", step="")

    @contextmanager
    def showing(self, jobs: int) -> Iterator[None]:
        """Keep the bars on the screen, for a run of this many `jobs`."""
        self._jobs = jobs
        self._bars.update(self._all, total=jobs)
        self._bars.start()
        try:
            yield
        finally:
            if not self._bars.disable:
                self._bars.stop()

    @contextmanager
    def running(self, title: str) -> Iterator[Listener]:
        """Show a bar for the job called `title`, which the listener moves."""
        bar = self._bars.add_task(printable(title), total=1.0, step="")
        try:
            yield lambda step, done: self._bars.update(bar, step=step, completed=done)
        finally:
            self._bars.remove_task(bar)

    def finished(self, title: str, how: str) -> None:
        """Count the job called `title` as done. Where there are no bars, print `how` it ended."""
        self._done += 1
        self._bars.update(self._all, completed=self._done, step=f"{self._done}/{self._jobs}")
        if self._bars.disable:
            self._console.print(f"[{self._done}/{self._jobs}] {printable(title)}: {how}", soft_wrap=True)
