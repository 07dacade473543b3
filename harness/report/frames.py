"""The frames that every report is made from."""

from decimal import Decimal

import pandas as pd

from harness.metrics.significance import ALPHA
from harness.results.figures import (
    COSTS,
    FAILURES,
    INEQUALITY,
    LANGUAGE_COST,
    RELATIVE_SPEED,
    THROUGHPUT,
    eligible,
    is_baseline,
    ranked,
    value,
)
from harness.results.record import BenchmarkRecord, Figure, MetricInfo, Result, Run
from harness.results.speeds import is_faster, speed_ratio

COLUMNS = ["task", "dataset", "impl", "status", "metric", "value", "low", "high", "n"]
_ABOUT_THE_ROW = ["is_baseline", "learned_from", "is_stored"]

_PARALLEL = (LANGUAGE_COST, INEQUALITY)

REUSED, BARRED = "*", "†"
IMPL, ABOUT = "implementation", "kind"
SIGNIFICANCE, SPEED_RANK = "against the best", "against the fastest"


def results_frame(run: Run) -> pd.DataFrame:
    """One row a metric. A job without figures has one, with an empty headline metric."""
    rows = [
        (
            benchmark.task,
            benchmark.dataset,
            result.impl,
            result.status,
            metric,
            figure.value,
            figure.low,
            figure.high,
            figure.n,
            is_baseline(result),
            result.learned_from,
            result.is_stored,
        )
        for benchmark, result in run.results()
        for metric, figure in (result.figures or {benchmark.metrics[0].name: Figure()}).items()
    ]
    frame = pd.DataFrame(rows, columns=COLUMNS + _ABOUT_THE_ROW)
    return frame.astype({"value": float, "low": float, "high": float, "n": "Int64"})


def shown_metrics(benchmark: BenchmarkRecord) -> list[MetricInfo]:
    """The headline, the costs, the other metrics, and what adapters report of themselves, if any row has them."""
    known = {"reused", *(metric.name for metric in (*benchmark.metrics, FAILURES, *COSTS, *_PARALLEL))}
    reported = dict.fromkeys(name for result in benchmark.results for name in result.figures if name not in known)
    facts = [
        MetricInfo(name, "reported by the implementation", "neither", _decimals(benchmark, name)) for name in reported
    ]
    failures = [FAILURES] if any(value(result, FAILURES.name) for result in benchmark.results) else []
    others = [*failures, *COSTS, *benchmark.metrics[1:], *_PARALLEL, *facts]
    return [
        benchmark.metrics[0],
        *(each for each in others if any(value(r, each.name) is not None for r in benchmark.results)),
    ]


def _decimals(benchmark: BenchmarkRecord, name: str) -> int:
    return 0 if all(float(value(result, name) or 0).is_integer() for result in benchmark.results) else 3


def benchmark_frame(benchmark: BenchmarkRecord) -> pd.DataFrame:
    """A benchmark as text, best row first. The headline and the speed have their 95% intervals beside them."""
    metrics = shown_metrics(benchmark)
    timed = [result for result in benchmark.results if result.timing and not is_baseline(result)]
    contenders, rows = eligible(benchmark), []
    for result in ranked(benchmark):
        row = {IMPL: result.impl, ABOUT: about(result)}
        for metric in metrics:
            figure = result.figures.get(metric.name, Figure())
            row[metric.name] = number(figure.value, metric)
            if metric in (metrics[0], RELATIVE_SPEED if RELATIVE_SPEED in metrics else THROUGHPUT):
                row[f"{metric.name} 95%"] = interval(figure, metric)
            if metric is RELATIVE_SPEED and len(timed) > 1:
                row[SPEED_RANK] = "" if is_baseline(result) else _speed_rank(result, timed)
            if metric is metrics[0] and any(each.p_holm is not None for each in benchmark.results):
                row[SIGNIFICANCE] = _significance(result, contenders) if figure.value is not None else ""
        if result.reused and row.get("throughput"):
            row["throughput"] += REUSED
        if result.status != "ok":
            row[metrics[0].name] = result.status
        rows.append(row)
    return pd.DataFrame(rows)


def _significance(result: Result, contenders: list[Result]) -> str:
    if all(result is not each for each in contenders):
        return "cannot win"
    if result.p_holm is None:
        return "best"
    p = "p<0.001" if result.p_holm < 0.001 else f"p={result.p_holm:.2g}"
    return f"{'tied' if result.p_holm >= ALPHA else 'worse'}, {p}"


def _speed_rank(result: Result, timed: list[Result]) -> str:
    fastest = max(timed, key=lambda each: value(each, THROUGHPUT.name) or 0)
    if result is fastest:
        return "fastest" if all(is_faster(result, each) for each in timed if each is not result) else "tied"
    speed = speed_ratio(result, fastest)
    return speed.verdict if speed and result.timing else ""


def sort_keys(benchmark: BenchmarkRecord, result: Result) -> dict[str, float | str | None]:
    """What each cell of a row of `benchmark_frame` is worth, since its text is rounded."""
    keys: dict[str, float | str | None] = {IMPL: result.impl, ABOUT: about(result)}
    for name, figure in result.figures.items():
        keys |= {name: figure.value, f"{name} 95%": figure.low}
    keys[SPEED_RANK] = value(result, RELATIVE_SPEED.name)
    return keys | {SIGNIFICANCE: result.p_holm or 2 if value(result, benchmark.metrics[0].name) is not None else None}


def about(result: Result) -> str:
    """What kind of row `result` is, and what it had beyond the test input. `prose.TERMS` explains the words."""
    words = [
        "baseline" * is_baseline(result),
        f"trained on {result.learned_from}" if result.learned_from else "trained here" * result.learned,
        "pretrained" * bool(result.pretrained_on),
        "word list" * bool(result.lexicon),
        "stored outputs" * result.is_stored,
    ]
    return f"{', '.join(filter(None, words))} {BARRED * bool(result.barred)}".strip()


def number(amount: float | None, metric: MetricInfo) -> str:
    """`amount` as `metric` is shown; empty for None."""
    if amount is None:
        return ""
    if metric == THROUGHPUT:
        return rate(amount)
    if metric == RELATIVE_SPEED:
        return ratio(amount)
    return f"{amount:,.{metric.decimals}f}"


def interval(figure: Figure, metric: MetricInfo) -> str:
    """The interval of `figure`, as `metric` is shown; empty if it has none."""
    if figure.low is None or (metric is RELATIVE_SPEED and figure.low == figure.high):  # the row that is 1
        return ""
    return f"{number(figure.low, metric)}{' to ' if figure.low < 0 else '–'}{number(figure.high, metric)}"


def rate(amount: float) -> str:
    """Three significant digits: timings do not deserve more.

    >>> rate(1_234_567), rate(999_999), rate(45_210), rate(0.4123)
    ('1.23M', '1M', '45.2k', '0.412')
    """
    rounded = float(f"{amount:.3g}")
    size, prefix = next(((size, prefix) for size, prefix in ((1e6, "M"), (1e3, "k")) if rounded >= size), (1, ""))
    return f"{rounded / size:g}{prefix}"


def ratio(amount: float, digits: int = 3) -> str:
    """A ratio of speeds to so many significant `digits`, written out in full.

    >>> ratio(4_368.2), ratio(1_234_567), ratio(2.5), ratio(0.0000123), ratio(4.66, digits=2)
    ('4,370', '1,230,000', '2.5', '0.0000123', '4.7')
    """
    return f"{Decimal(f'{amount:.{digits}g}'):,f}"
