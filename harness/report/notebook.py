"""Results that a notebook displays as their scorecard."""

import pandas as pd

from harness.report.console import printable
from harness.report.frames import results_frame
from harness.report.html import render_scorecard
from harness.results.record import Run


def displayed_results(run: Run) -> pd.DataFrame:
    """The `results_frame` of `run`, which a notebook displays as the scorecard for as long as it is not changed.

    It is a plain DataFrame, and no subclass. Only this one object has the method that notebooks look for, so whatever
    is copied, filtered or unpickled from it displays as usual.
    """
    frame = results_frame(run)

    def as_html() -> str | None:
        if frame.equals(results_frame(run)):
            return printable(render_scorecard(run))
        return pd.DataFrame._repr_html_(frame)  # type: ignore[attr-defined, no-any-return]

    object.__setattr__(frame, "_repr_html_", as_html)
    return frame
