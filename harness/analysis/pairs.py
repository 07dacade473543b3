"""Our best rows against their rivals, like with like, in the form that is published. It quotes nothing of the data.

A rival is a row that is neither ours nor a baseline. The rivals of a benchmark are grouped by what the run trained
them on, and the best of each group meets our best row with the same training, or our best of all if we have none.
A row of ours that borrows a lexicon meets only rivals that have outside knowledge too.
Tokenisers meet only on the same pretrained model, where they should tie and speed is what differs.
"""

from typing import Literal

from msgspec import Struct

from harness.analysis.compare import compare_pair
from harness.analysis.datasets import not_counted
from harness.results.figures import is_baseline, is_ours, scored, value
from harness.results.record import BenchmarkRecord, Figure, MetricInfo, Result
from harness.results.speeds import SpeedRatio, speed_ratio
from harness.results.store import RunFolder
from harness.results.stored import StoredBenchmark

FORMAT_VERSION = 1

Verdict = Literal["behind", "tied", "ahead"]
_VERDICTS: dict[str, Verdict] = {"worse": "behind", "tied": "tied", "better": "ahead"}


class Side(Struct, frozen=True, omit_defaults=True):
    """A row, its score, and what it knew."""

    impl: str
    status: str
    figure: Figure
    trained_on: str = ""
    """The dataset whose train split the run gave it."""
    pretrained_on: str = ""
    lexicon: str = ""
    is_stored: bool = False
    is_baseline: bool = False
    is_ours: bool = False


class Pair(Struct, frozen=True):
    """Ours against a rival. If no row of ours has a figure, we are behind."""

    metric: MetricInfo
    ours: Side | None
    rival: Side
    verdict: Verdict
    p: float | None = None
    speed: SpeedRatio | None = None
    """Our speed over the rival's."""


class PublishedBenchmark(Struct, frozen=True):
    """Every row's headline figure, best first, and the pairs."""

    task: str
    dataset: str
    metric: MetricInfo
    is_home: bool
    not_counted: str
    """Why it is not a further dataset of its task; empty if it is one."""
    rows: list[Side]
    pairs: list[Pair]


class Published(Struct, frozen=True):
    """The content of a suite's published file."""

    format_version: int
    started: str
    benchmarks: list[PublishedBenchmark]


def publishable(folder: RunFolder) -> Published:
    """The results of the run in `folder`, with a paired test of each pair."""
    run = folder.load()
    reasons = not_counted(run.benchmarks)
    benchmarks = [
        PublishedBenchmark(
            each.task,
            each.dataset,
            each.metrics[0],
            each.is_home,
            reasons.get(each.title, ""),
            [_side(each, result, each.metrics[0]) for result in scored(each) + _unscored(each)],
            _pairs(StoredBenchmark(folder, each), run.seed),
        )
        for each in run.benchmarks
    ]
    return Published(FORMAT_VERSION, run.started, benchmarks)


def _unscored(benchmark: BenchmarkRecord) -> list[Result]:
    return [result for result in benchmark.results if value(result, benchmark.metrics[0].name) is None]


def _pairs(stored: StoredBenchmark, seed: int) -> list[Pair]:
    """A rival that has only a variant of the headline, such as `unlabelled_f1`, is met on that."""
    benchmark, headline = stored.record, stored.record.metrics[0]
    pairs, met = [], set()
    for metric in [headline, *(each for each in benchmark.metrics if each.name.endswith(f"_{headline.name}"))]:
        rows = [result for result in scored(benchmark, metric) if not is_baseline(result)]
        groups: dict[tuple[str, ...], Result] = {}
        for rival in rows:
            if not is_ours(rival) and rival.impl not in met:
                met.add(rival.impl)
                groups.setdefault((_trained_on(benchmark, rival), repr(rival.sweep), *_model(rival, rival.impl)), rival)
        for (training, *_), rival in groups.items():
            ours = [row for row in rows if is_ours(row) and rival.sweep.items() <= row.sweep.items()]
            ours = [row for row in ours if _model(row) == _model(rival)]
            if not (rival.lexicon or rival.pretrained_on):
                ours = [row for row in ours if not row.borrows_lexicon] or ours
            alike = [row for row in ours if _trained_on(benchmark, row) == training]
            pairs.append(_pair(stored, metric, next(iter(alike or ours), None), rival, seed))
    return pairs


def _pair(stored: StoredBenchmark, metric: MetricInfo, ours: Result | None, rival: Result, seed: int) -> Pair:
    theirs = _side(stored.record, rival, metric)
    if ours is None:
        return Pair(metric, None, theirs, "behind")
    test = compare_pair(stored, rival, ours, metric.name, seed)
    side = _side(stored.record, ours, metric)
    verdict = _VERDICTS.get(test.verdict) or ("behind" if ours.barred else "ahead")
    return Pair(metric, side, theirs, verdict, test.p, speed_ratio(ours, rival))


def _model(result: Result, *more: str) -> tuple[str, ...]:
    """The name of the pretrained tokeniser that `result` runs, followed by `more`; empty if it runs none."""
    options = result.signature.options if result.signature else {}
    return (str(options["model"]), *more) if "model_sha256" in options else ()


def _trained_on(benchmark: BenchmarkRecord, result: Result) -> str:
    return (result.learned_from or benchmark.dataset) if result.learned else ""


def _side(benchmark: BenchmarkRecord, result: Result, metric: MetricInfo) -> Side:
    return Side(
        result.impl,
        result.status,
        result.figures.get(metric.name, Figure()),
        _trained_on(benchmark, result),
        result.pretrained_on,
        result.lexicon,
        result.is_stored,
        is_baseline(result),
        is_ours(result),
    )
