"""The scorecard in words, as plain text for HTML and Markdown to lay out and to escape."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from harness.analysis.picks import CLOSE, Picks, is_on_several_hosts, is_users, learned_alike
from harness.analysis.scorecard import Elsewhere, Entry, entries
from harness.metrics.significance import ALPHA
from harness.report.frames import BARRED, about, interval, number, rate, ratio
from harness.results.figures import THROUGHPUT, is_baseline, is_ours, scored, value
from harness.results.record import BenchmarkRecord, Result, Run
from harness.results.speeds import speed_ratio

UNLIKE = "‡"
HEADINGS = {
    "Most accurate": "with its 95% interval",
    "Pick for speed": "the fastest that is tied or close",
    "Best rival": "and how it compares",
}

_HAS_ROOM_TO_SPARE, _FITS_A_SCREEN = 10, 14  # lines
_ROOM_FOR_A_NAME = 17  # letters, after a score and its interval
_RIVALS = {  # by whether the user has rows of their own
    False: "Any implementation but ours, whose names start with ref/.",
    True: "Any implementation but yours; where you have none, any but ours (ref/).",
}

Side = Literal["ours", "yours", "library"]


class Cell(NamedTuple):
    """One implementation on the scorecard. Where there is none to name, only the `remark`, which says why."""

    remark: str = ""
    impl: str = ""
    side: Side = "library"
    training: str = ""
    score: str = ""
    interval: str = ""
    verdict: str = ""
    """A word or two that stand out."""
    in_full: str = ""
    """What the remark has no room for."""

    @property
    def parts(self) -> list[str]:
        """Its name, and then its options in the pieces that a line may break between."""
        name = short_name(self.impl)
        return [name, *re.split(r"(?<=[,=])|(?=@)", self.impl.removeprefix(name))]


class Remark(NamedTuple):
    """A sentence under a line of the scorecard."""

    text: str
    is_upset: bool = False
    """It says that a rival wins."""


class Line(NamedTuple):
    """A task on one dataset, with a cell for each of the `HEADINGS`."""

    entry: Entry
    metric: str
    cells: tuple[Cell, Cell, Cell]
    remarks: list[Remark]


class Scorecard(NamedTuple):
    """The lines, and the meaning of each term that they use."""

    lines: list[Line]
    terms: dict[str, str]

    @property
    def is_crowded(self) -> bool:
        """Whether it fits a screen only if long names are cut short."""
        return len(self.lines) > _HAS_ROOM_TO_SPARE

    @property
    def benchmarks(self) -> list[BenchmarkRecord]:
        """Those whose figures it shows."""
        return [line.entry.benchmark for line in self.lines]


def scorecard(run: Run) -> Scorecard:
    """The scorecard of `run`: a line for each dataset if that fits a screen, and otherwise for each task."""
    lines = list(map(_line, entries(run.benchmarks, _FITS_A_SCREEN)))
    said = [
        text for line in lines for text in (*(cell.verdict for cell in line.cells), *(r.text for r in line.remarks))
    ]
    terms = {
        "Tied": f"A paired test cannot tell them apart (p ≥ {ALPHA}, with Holm's correction).",
        "Close": f"Within {CLOSE:.0%} of the best score, and better than any trivial baseline.",
        "Baseline": "Trivial, or not made for the task; never the pick for speed or a rival.",
        "Rival": _RIVALS[any(is_users(result) for _, result in run.results())],
    }
    if any(UNLIKE in text for text in said):
        terms[UNLIKE] = "Not like for like, since the two did not learn from the same data."
    return Scorecard(lines, terms)


def side_of(result: Result) -> Side:
    """Whose implementation `result` is of."""
    return "ours" if is_ours(result) else "yours" if is_users(result) else "library"


def short_name(impl: str) -> str:
    """A built-in row's name without its options. The user's own names are kept whole.

    >>> short_name("ref/cky:h=1@train=gum"), short_name("mine.py:split"), short_name("cmd:./a/b")
    ('ref/cky', 'mine.py:split', 'cmd:./a/b')
    """
    return found[0] if (found := re.match(r"[\w-]+/[\w-]+(?=[:@])", impl)) else impl


def _why_no_pick(picks: Picks) -> str:
    if is_on_several_hosts(picks.benchmark):
        return "timed on different hosts"
    if not any(value(row, THROUGHPUT.name) for row in picks.benchmark.results):
        return "not timed"
    return "only baselines are close" if is_baseline(picks.best) else "none that was timed is close"


def _why_no_rival(picks: Picks) -> str:
    own_side = side_of(picks.own) if picks.own else None
    others = [row for row in picks.benchmark.results if not is_baseline(row) and side_of(row) != own_side]
    return "none can win" if any(row.barred for row in others) else "none has a score" if others else "none was run"


def failures(benchmark: BenchmarkRecord) -> str:
    """Why `benchmark` has no score at all."""
    statuses = dict.fromkeys("undefined" if row.status == "ok" else row.status for row in benchmark.results)
    return f"no score: {', '.join(statuses) or 'nothing ran'}" if benchmark.size else "no data"


def _line(entry: Entry) -> Line:
    picks, metric = entry.picks, entry.benchmark.metrics[0]
    name = metric.name.replace("_", " ") + ", lower is better" * (metric.better == "lower")
    remarks = [*map(Remark, asides(entry)), *map(on_other_datasets, entry.elsewhere)]
    if picks is None:
        return Line(entry, name, (Cell(failures(entry.benchmark)), Cell(), Cell()), remarks)
    return Line(entry, name, (_most_accurate(picks), _for_speed(picks), rival_cell(picks)), remarks)


def _cell(picks: Picks, result: Result) -> Cell:
    score = number(picks.score(result), picks.benchmark.metrics[0])
    return Cell(impl=result.impl, side=side_of(result), training=_training(result), score=score)


def _training(result: Result) -> str:
    """What the user's own code learned from before the run cannot be known, so it is not called untrained."""
    if is_baseline(result):
        return "baseline"
    is_untrained = not (result.learned or result.pretrained_on or result.is_stored or is_users(result))
    return ", ".join(filter(None, ["untrained" * is_untrained, about(result).removesuffix(BARRED).strip()]))


def _most_accurate(picks: Picks) -> Cell:
    metric, tied = picks.benchmark.metrics[0], picks.tied
    cell = _cell(picks, picks.best)._replace(interval=interval(picks.best.figures[metric.name], metric))
    if not tied:
        return cell._replace(remark="the only score" * (len(scored(picks.benchmark)) == 1))
    name = short_name(tied[0].impl) + " (a baseline)" * is_baseline(tied[0])
    is_named = len(tied) == 1 and len(name) <= _ROOM_FOR_A_NAME and name != short_name(picks.best.impl)
    others = name if is_named else _others(tied)
    return cell._replace(verdict="tied", remark=f"with {others}", in_full=f"Tied with {_names(tied)}")


def _for_speed(picks: Picks) -> Cell:
    if (quick := picks.quick) is None:
        return Cell(_why_no_pick(picks))
    pace = f"{rate(value(quick, THROUGHPUT.name) or 0)} {picks.benchmark.unit}/s"
    level = f"Tied in speed with {_names(picks.as_quick)}" * bool(picks.as_quick)
    tie = f"; {_others(picks.as_quick)} as fast" * bool(picks.as_quick)
    if quick is picks.best:
        return Cell(f"the same, at {pace}{tie}", quick.impl, side_of(quick), in_full=level)
    if (speed := speed_ratio(quick, picks.best)) is not None:
        pace = "about the same speed" if speed.verdict == "tied" else f"{ratio(speed.value, digits=2)}× the speed"
    verdict = "tied" if picks.standing(quick) == "tied" else "close"
    return _cell(picks, quick)._replace(verdict=verdict + unlike(quick, picks.best), remark=pace + tie, in_full=level)


def rival_cell(picks: Picks) -> Cell:
    """The best rival of `picks`, against the most accurate row; or, if it is that row, against `picks.own`."""
    rival, own = picks.rival, picks.own
    if rival is None:
        return Cell(_why_no_rival(picks))
    cell = _cell(picks, rival)
    if rival is not picks.best:
        return cell._replace(verdict=picks.standing(rival) + unlike(rival, picks.best))
    if own is None or picks.score(own) is None:
        return cell._replace(verdict="wins")
    verdict, link = ("wins", "over") if picks.rival_wins else (picks.standing(own), "with")
    score = _cell(picks, own).score
    against = short_name(own.impl) + f" ({score})" * (score != cell.score)
    in_full = ", ".join(filter(None, [own.impl, _training(own)]))
    return cell._replace(verdict=verdict + unlike(rival, own), remark=f"{link} {against}", in_full=in_full)


def unlike(one: Result, other: Result) -> str:
    """The mark for a comparison of two rows that did not learn from the same data; empty if they did."""
    return "" if learned_alike(one, other) else UNLIKE


def asides(entry: Entry) -> Iterator[str]:
    """What the three cells leave unsaid: how the user's own row did, and which rows cannot win."""
    benchmark, picks = entry.benchmark, entry.picks
    for row in benchmark.results:
        if is_users(row) and row.status != "ok" and picks:
            yield f"{row.impl} has no score: {row.status}."
    if picks is None:
        return
    own, metric = picks.own, benchmark.metrics[0]
    if own and own is not picks.best and picks.rival is not picks.best and picks.score(own) is not None:
        standing = "cannot win" if own.barred and not picks.best.barred else f"is {picks.standing(own)}"
        yield f"{own.impl} {standing}, at {number(picks.score(own), metric)}."
    sign = -1 if metric.better == "lower" else 1
    for row in scored(benchmark):
        if row.barred and row is picks.best:
            yield f"{row.impl} {row.barred}."
        elif row.barred and sign * (picks.score(row) or 0) > sign * (picks.score(picks.best) or 0):
            yield f"{row.impl} scores {number(picks.score(row), metric)} but cannot win: it {row.barred}."


def on_other_datasets(group: Elsewhere) -> Remark:
    """Who is best on the datasets of `group`."""
    datasets = ", ".join(group.datasets)
    winner = group.winner and group.winner.impl + " (a baseline)" * is_baseline(group.winner)
    text = {
        "rival wins": f"On {datasets} a rival wins{UNLIKE * group.is_unlike}: {winner}.",
        "another wins": f"On {datasets} the best is {winner}.",
        "another ties": f"On {datasets} the best is {winner}, in a tie.",
        "tied": f"Tied for best on {datasets}.",
        "same": f"Also best on {datasets}.",
        "no figures": f"No score on {datasets}.",
    }
    return Remark(text[group.outcome], group.outcome == "rival wins")


def _others(rows: Sequence[Result]) -> str:
    return f"{len(rows)} other{'s' * (len(rows) > 1)}"


def _names(rows: Sequence[Result]) -> str:
    return ", ".join(row.impl + " (a baseline)" * is_baseline(row) for row in rows)
