"""The figures of a run without gold, as frames."""

import pandas as pd

from harness.report.frames import results_frame
from harness.results.figures import is_baseline
from harness.results.record import Figure, Run

_PAIR_COLUMNS = ["task", "dataset", "impl", "other", "agreement", "low", "high", "inputs_differing", "inputs"]


def figures_frame(run: Run) -> pd.DataFrame:
    """`results_frame`, with rows for each `impl` against each `other`: their agreement, and disagreements by `kind`."""
    rows = []
    for benchmark in run.benchmarks:
        by_name = {result.impl: result for result in benchmark.results}
        for pair in benchmark.agreement.pairs if benchmark.agreement else ():
            figures = [
                ("agreement", "", pair.agreement),
                ("inputs_differing", "", Figure(pair.differing, n=benchmark.size)),
                *(("disagreements", kind, Figure(places, n=benchmark.size)) for kind, places in pair.kinds.items()),
            ]
            rows += [
                {"task": benchmark.task, "dataset": benchmark.dataset, "impl": impl, "status": "ok", "metric": metric}
                | {"value": figure.value, "low": figure.low, "high": figure.high, "n": figure.n}
                | {"is_baseline": is_baseline(by_name[impl]), "learned_from": "", "is_stored": False}
                | {"other": other, "kind": kind}
                for impl, other in ((pair.a, pair.b), (pair.b, pair.a))
                for metric, kind, figure in figures
            ]
    own = results_frame(run).assign(other="", kind="")
    frame = pd.DataFrame([*own.to_dict("records"), *rows], columns=own.columns).astype(own.dtypes.to_dict())
    for benchmark, result in run.results():
        if result.learned and benchmark.agreement:
            is_its = (frame["task"] == benchmark.task) & (frame["impl"] == result.impl)
            frame.loc[is_its, "learned_from"] = benchmark.agreement.trained_on
    return frame


def pairs_frame(run: Run) -> pd.DataFrame:
    """A row for each cell of the matrices of agreement."""
    rows = [
        (benchmark.task, benchmark.dataset, *names, figure.value, figure.low, figure.high, pair.differing, figure.n)
        for benchmark in run.benchmarks
        for pair in (benchmark.agreement.pairs if benchmark.agreement else ())
        for names, figure in (((pair.a, pair.b), pair.agreement), ((pair.b, pair.a), pair.agreement))
    ]
    return pd.DataFrame(rows, columns=_PAIR_COLUMNS)
