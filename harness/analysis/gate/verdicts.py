"""One row of a run against its row in the baseline."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import Literal, NamedTuple

from harness.analysis.gate.baseline import DECIMALS, Row, Speed, gated_metrics, make_row, timed_batches
from harness.results.record import Result
from harness.results.stored import StoredBenchmark
from harness.tasks.capabilities.showing import HasExactOutputs
from harness.tasks.mistakes.marking import Mistake, mark, mark_changes, spell

State = Literal["regressed", "differs", "missing", "incomparable", "failed", "changed", "improved", "new", "same"]

_Move = tuple[State, str]
"""One difference from the baseline: how it counts, and a sentence on it."""

SLOWDOWN = "slowdown"
DEFAULT_SLOWDOWN = 1.12  # the square root of 1.25: as far from no change as from a quarter more time
_SLOWDOWN_ALONE = 1.4
"""The least that is allowed where either side was timed alone, which is less exact."""
_STEEPER = 0.4
_OTHER_IDS = "the ids changed, which breaks a model that was trained on the old ones. If that is intended, use --update"


class ChangedExample(NamedTuple):
    """An example whose output changed: its place, and labelled lines for gold, before and now."""

    title: str
    lines: list[tuple[str, str]]


@dataclass
class Verdict:
    """What the gate finds for one row, with the sentences and the examples that show it."""

    task: str
    dataset: str
    impl: str
    state: State
    details: list[str] = field(default_factory=list)
    examples_changed: list[ChangedExample] = field(default_factory=list)

    @property
    def title(self) -> str:
        """How messages name the row."""
        return f"{self.task} on {self.dataset}: {self.impl}"

    @property
    def passed(self) -> bool:
        """Whether the gate lets this row through."""
        return self.state not in ("regressed", "differs", "missing", "incomparable", "failed")


def judge(
    old: Row, stored: StoredBenchmark, result: Result, tolerance: Mapping[str, float], speed: bool, examples: int
) -> Verdict:
    """The verdict on `result`, a row of `stored`, against its row `old` in the baseline.

    Metrics may worsen by their `tolerance`, `speed` checks its time too, and up to `examples` changed examples are
    shown.
    """
    if result.status != "ok":
        return Verdict(*old.key, "failed", [f"{result.status}: {result.reason}"])
    new = make_row(stored, result, speed)
    moves = list(_metric_moves(old, new, stored, tolerance))
    if obstacle := _obstacle(old, new, stored, has_moved=bool(moves)):
        return Verdict(*old.key, "incomparable", [f"{obstacle} If that is intended, use --update."])
    if (old.data, old.train or new.train) != (new.data, new.train or old.train):
        return Verdict(*old.key, "changed", [f"{_corrections(old, new, stored)} The figures are as they were."])
    if isinstance(stored.task, HasExactOutputs) and old.outputs != new.outputs:
        moves.insert(0, ("regressed", _OTHER_IDS))
    if is_unrepeatable(old, new, result):
        moves = _explained(_unrepeatable(old), moves)
    elif moves and old.metric_version != new.metric_version:
        why = _corrections(old, new, stored)
        moves = _explained(f"{why} Use --update.", moves) if old.outputs == new.outputs else [*moves, ("same", why)]
    if speed:
        moves += speed_moves(old.speed, new.speed, result, tolerance.get(SLOWDOWN, DEFAULT_SLOWDOWN))
    examples_changed: list[ChangedExample] = []
    if old.outputs != new.outputs:
        summary, examples_changed = _changed_examples(old, new, stored, result, examples)
        moves.append(("changed" if all(state == "same" for state, _ in moves) else "same", summary))
    states = {state for state, _ in moves}
    order: tuple[State, ...] = ("regressed", "incomparable", "changed", "improved", "same")
    details = [detail for wanted in order for state, detail in moves if state == wanted]
    return Verdict(*old.key, next((state for state in order if state in states), "same"), details, examples_changed)


def is_unrepeatable(old: Row, new: Row, result: Result) -> bool:
    """Whether the outputs of `old` and `new` differ though nothing else does.

    Where `old` has no signature, that rests on what the registry says of `result`.
    """
    is_same_job = old.signature == new.signature if old.signature else not result.is_repeatable
    return is_same_job and old.outputs != new.outputs and (old.data, old.train) == (new.data, new.train)


def _unrepeatable(old: Row) -> str:
    if old.signature:
        cause = "The code and the data are the same, so the adapter is not repeatable."
    else:
        cause = "The data is the same, and the adapter is not repeatable: the same code gives other outputs each time."
    return f"{cause} Each --update from another --fresh run records more of its spread, which is then allowed."


def _explained(cause: str, moves: list[_Move]) -> list[_Move]:
    """Moves that no change of code made are no regression, but a fall still does not pass."""
    has_fallen = any(state == "regressed" for state, _ in moves)
    return [("incomparable" if has_fallen else "changed", cause), *(("changed", text) for _, text in moves)]


def _obstacle(old: Row, new: Row, stored: StoredBenchmark, has_moved: bool) -> str:
    """A correction may read the same files as other examples. That is no obstacle unless a figure `has_moved`."""
    is_other_data = old.data != new.data or bool(old.train and new.train and old.train != new.train)
    if is_other_data and old.metric_version != new.metric_version:
        return f"The examples and the figures differ. {_corrections(old, new, stored)}" * has_moved
    if old.data != new.data:
        return f"The test data differs: its checksum is {new.data}, and was {old.data}."
    if old.train and new.train and old.train != new.train:
        return f"The training data differs: its checksum is {new.train}, and was {old.train}."
    return ""


def _corrections(old: Row, new: Row, stored: StoredBenchmark) -> str:
    first, last = sorted((old.metric_version, new.metric_version))
    versions = f"The metrics are of version {new.metric_version}, and were of version {old.metric_version}."
    return " ".join([versions, *stored.task.corrections[first - 1 : last - 1]])


def _metric_moves(old: Row, new: Row, stored: StoredBenchmark, tolerance: Mapping[str, float]) -> Iterator[_Move]:
    better = {metric.name: metric.better for metric in gated_metrics(stored.record)}
    for name, before in old.metrics.items():
        if (now := new.metrics.get(name)) is None:
            yield "regressed", f"{name} has no value now, and was {before:g}"
        elif change := round(now - before, DECIMALS):
            allowed = tolerance.get(f"{old.task}/{name}", tolerance.get(name, 0))
            low, high = old.spread.get(name, (before, before))
            is_usual = high > low and 2 * low - high <= now <= 2 * high - low  # a few runs do not show all of a spread
            text = f"{name} {'rose' if change > 0 else 'fell'} from {before:g} to {now:g} ({change:+.3g})"
            if is_usual:
                yield "changed", f"{text}, near its recorded spread of {low:g} to {high:g}"
            elif better.get(name) == "neither":
                yield "changed", text
            elif (change > 0) == (better[name] == "higher"):
                yield "improved", text
            elif abs(change) <= allowed:
                yield "changed", f"{text}, within the tolerance of {allowed:g}"
            else:
                yield "regressed", text + (f", beyond the tolerance of {allowed:g}" if allowed else "")


def speed_moves(old: Speed | None, new: Speed | None, result: Result, allowed: float) -> Iterator[_Move]:
    """How the timing `new` of `result` stands to the baseline's `old`, if it may take `allowed` times as long."""
    if not old and not new:
        return
    if old and old.workloads and new and new.workloads:
        slowdown: float | None = new.workloads / old.workloads
    else:
        slowdown = _slowdown_alone(old, timed_batches(result)) if old else None
        allowed = max(allowed, _SLOWDOWN_ALONE)
    if not slowdown or not old:
        yield (
            "incomparable",
            "The run and the baseline were not timed alike; see the run's report. Use --update --speed.",
        )
        return
    text = f"takes {slowdown:.2f} times as long against the calibration workload (limit {allowed:g})"
    if old.host != result.host:
        text += f"; timed on {result.host}, but the baseline on {old.host}"
    yield "regressed" if slowdown > allowed else "same", text + "; the timing was reused from the cache" * result.reused
    before, now = old.growth, new.growth if new else None
    if before is not None and now is not None and now > max(before, 1) + _STEEPER:
        yield "regressed", f"its time grows as the power {now:g} of an input's length, and grew as the power {before:g}"


def _slowdown_alone(old: Speed, now: Mapping[str, float]) -> float | None:
    """The median over batches, each against itself, passes over a batch that was interrupted."""
    ratios = [now[batch] / before for batch, before in old.batches.items() if batch in now]
    return median(ratios) if ratios else None


def _changed_examples(
    old: Row, new: Row, stored: StoredBenchmark, result: Result, limit: int
) -> tuple[str, list[ChangedExample]]:
    moved: dict[str, list[int]] = {"worse": [], "different": [], "better": []}
    for position in range(stored.record.size):
        before, now = old.miss(position), new.miss(position)
        if before.loss != now.loss:
            moved["worse" if now.loss > before.loss else "better"].append(position)
        elif before.fingerprint != now.fingerprint:
            moved["different"].append(position)
    worse, different, better = map(len, moved.values())
    summary = f"outputs changed: {worse:,} worse, {better:,} better, {different:,} different with the same score"
    if not any(moved.values()):
        summary = "outputs changed" + ", but only where they have no mistake" * stored.shows_mistakes
    first = [(way, position) for way, positions in moved.items() for position in positions][:limit]
    return summary, [_changed_example(way, position, old, stored, result) for way, position in first]


def _changed_example(way: str, position: int, old: Row, stored: StoredBenchmark, result: Result) -> ChangedExample:
    """The marks show what changed if the baseline has the old output, and otherwise what differs from gold."""
    before, mistakes = old.miss(position), stored.mistakes(result, position)
    gold, atoms = stored.gold_atoms(position), stored.atoms(result, position)
    references = [] if gold is None else [gold]
    if before.output:
        expected, (was, now) = (
            spell(gold or []),
            mark_changes(before.output, stored.exact(result, position) or spell(atoms)),
        )
    else:
        focus = Mistake("any") if before.loss or not mistakes else mistakes[0]
        expected, now = mark(gold or [], [atoms], focus), mark(atoms, references, focus)
        was = {0: "(no mistake)", math.inf: "(no output)"}.get(before.loss, f"(mistakes: {before.loss:g})")
    lines = [("gold", expected)] * len(references) + [("was", was), ("now", now)]
    if stored.exact(result, position) is not None:
        lines.append(("text", stored.cases[position].input))
    return ChangedExample(f"{stored.cases[position].where} ({way})", lines)
