"""What to choose on one benchmark: the most accurate row, the pick for speed, and the best rival."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from harness.results.figures import THROUGHPUT, eligible, is_baseline, is_ours, is_tied, ranked, value
from harness.results.record import BenchmarkRecord, Result
from harness.results.speeds import is_faster

CLOSE = 0.01
"""A score is close if it is within this share of the best one. A share means the same on any metric's scale."""

Standing = Literal["best", "tied", "behind", "untested"]

_BUILT_IN = re.compile(r"[\w-]+/[\w-]+(?:[:@]|$)")


class Picks(NamedTuple):
    """The rows of `benchmark` that a reader would ask about. A row that is barred from winning is none of them."""

    benchmark: BenchmarkRecord
    best: Result
    tied: list[Result]
    """The others that the paired test cannot tell from the best."""
    quick: Result | None
    """The pick for speed: the fastest row that is the best, tied with it or close to it, and is not a baseline."""
    as_quick: list[Result]
    """The others that could have been that pick, since it is not faster than them beyond doubt."""
    own: Result | None
    """The best of the rows that the rival is a rival to. It may have no figure."""
    rival: Result | None

    @property
    def rival_wins(self) -> bool:
        """Whether the rival is the best row, and `own` is not tied with it."""
        return self.rival is self.best and not (self.own and self.standing(self.own) in ("tied", "untested"))

    def score(self, result: Result) -> float | None:
        """The headline figure of `result`."""
        return value(result, self.benchmark.metrics[0].name)

    def standing(self, result: Result) -> Standing:
        """How `result` compares with the best row. Only a run that did not finish has untested rows."""
        if result is self.best:
            return "best"
        if _is_among(result, self.tied):
            return "tied"
        return "untested" if result.p_holm is None and _is_among(result, eligible(self.benchmark)) else "behind"


def picks_of(benchmark: BenchmarkRecord) -> Picks | None:
    """The picks on `benchmark`; None if no row has its headline figure."""
    if not (rows := eligible(benchmark)):
        return None
    best, headline = rows[0], benchmark.metrics[0].name
    tied = [row for row in rows[1:] if is_tied(row, best, headline)]
    good = [row for row in rows if _is_among(row, [best, *tied]) or is_close(benchmark, row)]
    fastest = _fastest(benchmark, good)
    own = _own_side(benchmark)
    rivals = [row for row in rows if not is_baseline(row) and not _is_among(row, own)]
    rival = best if _is_among(best, rivals) else next(iter(_best_first(benchmark, rivals)), None)
    return Picks(benchmark, best, tied, next(iter(fastest), None), fastest[1:], next(iter(own), None), rival)


def is_close(benchmark: BenchmarkRecord, result: Result) -> bool:
    """Whether `result` is near the best row of `benchmark`, and better than every trivial baseline.

    Where doing nothing scores 99, the first condition alone would let in a row that does harm.
    """
    floors = (_merit(benchmark, row) for row in eligible(benchmark) if row.is_floor)
    return is_near_the_best(benchmark, result) and all(_merit(benchmark, result) > floor for floor in floors)


def is_near_the_best(benchmark: BenchmarkRecord, result: Result) -> bool:
    """Whether `result` scores within `CLOSE` of the best row of `benchmark`."""
    best = _merit(benchmark, eligible(benchmark)[0])
    return best - _merit(benchmark, result) <= CLOSE * abs(best)


def is_users(result: Result) -> bool:
    """Whether `result` is of the user's own code or outputs. Built-in rows are named like `library/method`."""
    return not _BUILT_IN.match(result.impl)


def learned_alike(one: Result, other: Result) -> bool:
    """Whether the two rows learned from the same data, or both from none."""
    return _training(one) == _training(other)


def is_on_several_hosts(benchmark: BenchmarkRecord) -> bool:
    """Whether the rows of `benchmark` were timed on different machines, so that their speeds do not compare."""
    return len({result.host for result in benchmark.results if value(result, THROUGHPUT.name)}) > 1


def _training(result: Result) -> tuple[object, ...]:
    options = result.signature.options if result.signature else {}
    model = options["model"] if "model_sha256" in options else None  # two libraries may read two files of one tokeniser
    return result.learned, result.learned_from, result.sweep.get("train"), result.pretrained_on, model


def _fastest(benchmark: BenchmarkRecord, rows: Sequence[Result]) -> list[Result]:
    """Those of `rows` that none is faster than beyond doubt, the most accurate first."""
    timed = [row for row in rows if value(row, THROUGHPUT.name) and not is_baseline(row)]
    if is_on_several_hosts(benchmark):
        return []
    return _best_first(benchmark, [row for row in timed if not any(is_faster(other, row) for other in timed)])


def _own_side(benchmark: BenchmarkRecord) -> list[Result]:
    """The user's rows; or else the reference rows; or else those of the leading library. The best comes first.

    If all the rows are the user's, the best stands alone, so that the next is its rival.
    """
    rows = [row for row in ranked(benchmark) if not is_baseline(row)]
    if users := list(filter(is_users, rows)):
        return users[:1] if len(users) == len(rows) else users
    return list(filter(is_ours, rows)) or [row for row in rows if _library(row) == _library(rows[0])]


def _library(result: Result) -> str:
    return result.impl.partition("/")[0]


def _best_first(benchmark: BenchmarkRecord, rows: Sequence[Result]) -> list[Result]:
    """Speed decides between equal scores, and not the order in which the rows ran."""
    return sorted(rows, key=lambda row: (-_merit(benchmark, row), -(value(row, THROUGHPUT.name) or 0)))


def _merit(benchmark: BenchmarkRecord, result: Result) -> float:
    """Its score, signed so that more is better."""
    metric = benchmark.metrics[0]
    return (value(result, metric.name) or 0) * (-1 if metric.better == "lower" else 1)


def _is_among(result: Result, rows: Sequence[Result]) -> bool:
    return any(result is row for row in rows)
