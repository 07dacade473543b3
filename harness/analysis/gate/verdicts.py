"""One row of a run against its row in the baseline."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import Literal, NamedTuple

from harness.analysis.gate.baseline import DECIMALS, Row, gated_metrics, make_row
from harness.results.record import Result
from harness.results.stored import StoredBenchmark
from harness.tasks.mistakes.marking import Mistake, mark, mark_changes, spell

State = Literal["regressed", "missing", "incomparable", "failed", "changed", "improved", "new", "same"]

SLOWDOWN = "slowdown"
DEFAULT_SLOWDOWN = 1.4  # about the square root of 2: as far from no change as from a twofold one


class ChangedExample(NamedTuple):
    title: str
    lines: list[tuple[str, str]]


@dataclass
class Verdict:
    task: str
    dataset: str
    impl: str
    state: State
    details: list[str] = field(default_factory=list)
    examples_changed: list[ChangedExample] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.task} on {self.dataset}: {self.impl}"

    @property
    def passed(self) -> bool:
        return self.state not in ("regressed", "missing", "incomparable", "failed")


def judge(
    old: Row, stored: StoredBenchmark, result: Result, tolerance: Mapping[str, float], speed: bool, examples: int
) -> Verdict:
    if result.status != "ok":
        return Verdict(*old.key, "failed", [f"{result.status}: {result.reason}"])
    new = make_row(stored, result, speed)
    if obstacle := _obstacle(old, new):
        return Verdict(*old.key, "incomparable", [f"{obstacle} If that is intended, use --update."])
    moves = list(_metric_moves(old, new, stored, tolerance))
    if speed:
        moves += _speed_moves(old, new, result, tolerance.get(SLOWDOWN, DEFAULT_SLOWDOWN))
    examples_changed: list[ChangedExample] = []
    if old.outputs != new.outputs:
        summary, examples_changed = _changed_examples(old, new, stored, result, examples)
        moves.append(("changed" if all(state == "same" for state, _ in moves) else "same", summary))
    states = {state for state, _ in moves}
    order: tuple[State, ...] = ("regressed", "incomparable", "changed", "improved", "same")
    details = [detail for wanted in order for state, detail in moves if state == wanted]
    return Verdict(*old.key, next((state for state in order if state in states), "same"), details, examples_changed)


def _obstacle(old: Row, new: Row) -> str:
    if old.data != new.data:
        return f"The test data differs: its checksum is {new.data}, and was {old.data}."
    if old.train and new.train and old.train != new.train:
        return f"The training data differs: its checksum is {new.train}, and was {old.train}."
    if old.metric_version != new.metric_version:
        return f"The metrics are of version {new.metric_version}, and were of version {old.metric_version}."
    return ""


def _metric_moves(
    old: Row, new: Row, stored: StoredBenchmark, tolerance: Mapping[str, float]
) -> Iterator[tuple[State, str]]:
    better = {metric.name: metric.better for metric in gated_metrics(stored.record)}
    for name, before in old.metrics.items():
        if (now := new.metrics.get(name)) is None:
            yield "regressed", f"{name} has no value now, and was {before:g}"
        elif change := round(now - before, DECIMALS):
            allowed = tolerance.get(f"{old.task}/{name}", tolerance.get(name, 0))
            text = f"{name} {'rose' if change > 0 else 'fell'} from {before:g} to {now:g} ({change:+.3g})"
            if better.get(name) == "neither":
                yield "changed", text
            elif (change > 0) == (better[name] == "higher"):
                yield "improved", text
            elif abs(change) <= allowed:
                yield "changed", f"{text}, within the tolerance of {allowed:g}"
            else:
                yield "regressed", text + (f", beyond the tolerance of {allowed:g}" if allowed else "")


def _speed_moves(old: Row, new: Row, result: Result, allowed: float) -> Iterator[tuple[State, str]]:
    """The median over batches, each against itself, shrugs off a batch that was interrupted."""
    if not old.speed and not new.speed:
        return
    before, now = (row.speed.batches if row.speed else {} for row in (old, new))
    ratios = [now[batch] / before[batch] for batch in before if batch in now]
    if not ratios or not old.speed:
        yield "incomparable", "The run and the baseline have no timed batch in common. Use --update --speed."
        return
    slowdown = median(ratios)
    text = f"takes {slowdown:.2f} times as long against the calibration workload (limit {allowed:g})"
    if old.speed.host != result.host:
        text += f"; timed on {result.host}, but the baseline on {old.speed.host}"
    yield "regressed" if slowdown > allowed else "same", text + "; the timing was reused from the cache" * result.reused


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
        expected, (was, now) = spell(gold or []), mark_changes(before.output, spell(atoms))
    else:
        focus = Mistake("any") if before.loss else mistakes[0]
        expected, now = mark(gold or [], [atoms], focus), mark(atoms, references, focus)
        was = {0: "(no mistake)", math.inf: "(no output)"}.get(before.loss, f"(mistakes: {before.loss:g})")
    lines = [("gold", expected)] * len(references) + [("was", was), ("now", now)]
    return ChangedExample(f"{stored.cases[position].where} ({way})", lines)
