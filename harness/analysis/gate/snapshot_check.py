"""Checking a run without gold against its snapshot, which fails on any change of output, and updating the snapshot."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from harness.analysis.gate.check import SUPERSEDED, unlisted
from harness.analysis.gate.snapshot import (
    FORMAT_VERSION,
    Snapshot,
    SnapshotRow,
    input_keys,
    make_snapshot_row,
    read_snapshot,
    write_snapshot,
)
from harness.analysis.gate.verdicts import DEFAULT_SLOWDOWN, SLOWDOWN, ChangedExample, State, Verdict, speed_moves
from harness.errors import InputError
from harness.results.disagreements import shortened
from harness.results.outputs import view_of
from harness.results.record import Result
from harness.results.store import RunFolder
from harness.results.stored import StoredBenchmark, open_benchmarks
from harness.tasks.mistakes.marking import mark_changes

_COMMONEST, _MOST_TALLIED, _LONGEST_CHANGE = 5, 5000, 60
_IF_INTENDED = "If that is intended, use --update."

_Rows = dict[tuple[str, str], tuple[StoredBenchmark, Result]]


def check_snapshot(
    folder: RunFolder, path: Path, tolerance: Mapping[str, float], speed: bool, examples: int
) -> list[Verdict]:
    """A verdict for every row of the run in `folder` or of the snapshot at `path`.

    A snapshot is never empty, so an empty run cannot pass. See `nlpbench.check` for `tolerance`, `speed` and
    `examples`.
    """
    rows, snapshot = _rows(folder, path), read_snapshot(path)
    slowdown = _slowdown(snapshot, tolerance)
    if folder.is_superseded:
        return [Verdict(*_name(old), "failed", [SUPERSEDED]) for old in snapshot.result]
    if speed and not any(row.speed for row in snapshot.result):
        raise InputError(f"{path}: has no timings. Record them with --update --speed.")
    verdicts = [
        _judge(old, *rows[old.key], slowdown if speed else None, examples)
        if old.key in rows
        else Verdict(*_name(old), "missing", ["The baseline has this row, and the run does not."])
        for old in snapshot.result
    ]
    known = {old.key for old in snapshot.result}
    others = (row for key, row in rows.items() if key not in known)
    return verdicts + [_unlisted(*row) for row in others if row[1].status == "ok" or row[1].is_failure]


def update_snapshot(folder: RunFolder, path: Path, tolerance: Mapping[str, float], speed: bool) -> list[Verdict]:
    """Write the snapshot at `path` from the run in `folder`, and say what that did to each row.

    The tolerance of speed is kept unless `tolerance` has it, and so is the recording of `speed`. A run with a failed
    job changes nothing.
    """
    rows = _rows(folder, path)
    old = read_snapshot(path) if path.is_file() and path.stat().st_size else Snapshot("snapshot", FORMAT_VERSION)
    old_rows = {row.key: row for row in old.result}
    if folder.is_superseded and rows:
        return [Verdict(*_named(*row), "failed", [SUPERSEDED]) for row in rows.values()]
    lost = [row for key, row in rows.items() if row[1].is_failure or (key in old_rows and row[1].status != "ok")]
    if lost:
        return [_failed(*row) for row in lost]
    speed = speed or any(row.speed for row in old.result)
    new_rows = {key: make_snapshot_row(*rows[key], speed) for key in sorted(rows) if rows[key][1].status == "ok"}
    if not new_rows:
        raise InputError(f"{folder.path}: has no row with outputs to make a baseline from.")
    slowdown = _slowdown(old, tolerance)
    kept = Snapshot("snapshot", FORMAT_VERSION, {"slowdown": slowdown} if speed else {}, list(new_rows.values()))
    write_snapshot(path, kept)
    removed = [row for key, row in old_rows.items() if key not in new_rows]
    return [
        *(Verdict(*_name(row), _state_after_update(old_rows.get(key), row)) for key, row in new_rows.items()),
        *(Verdict(*_name(row), "changed", ["Removed, since the run lacks it."]) for row in removed),
    ]


def _rows(folder: RunFolder, path: Path) -> _Rows:
    benchmarks = open_benchmarks(folder)
    if any(stored.record.agreement is None for stored in benchmarks):
        raise InputError(f"{path}: is the snapshot of a run on --text, and this run has gold labels. Give it its own.")
    return {(each.record.task, result.impl): (each, result) for each in benchmarks for result in each.record.results}


def _slowdown(snapshot: Snapshot, given: Mapping[str, float]) -> float:
    if others := [name for name in given if name != SLOWDOWN]:
        raise InputError(f"Without gold there is no {others[0]} to allow for: any change fails. Leave out --tolerance.")
    slowdown = given.get(SLOWDOWN, snapshot.tolerance.get("slowdown", DEFAULT_SLOWDOWN))
    if not slowdown >= 1:
        raise InputError(f"The tolerance for {SLOWDOWN} must be 1 or more.")
    return slowdown


def _name(row: SnapshotRow) -> tuple[str, str, str]:
    return row.task, row.dataset, row.impl


def _named(stored: StoredBenchmark, result: Result) -> tuple[str, str, str]:
    return stored.record.task, stored.record.dataset, result.impl


def _unlisted(stored: StoredBenchmark, result: Result) -> Verdict:
    return unlisted(_named(stored, result), result)


def _failed(stored: StoredBenchmark, result: Result) -> Verdict:
    return Verdict(*_named(stored, result), "failed", [f"{result.status}: {result.reason}"])


def _state_after_update(old: SnapshotRow | None, new: SnapshotRow) -> State:
    return "new" if old is None else "same" if old.outputs == new.outputs else "changed"


def _judge(old: SnapshotRow, stored: StoredBenchmark, result: Result, slowdown: float | None, examples: int) -> Verdict:
    """Inputs are matched by their content, so those that a changed text still has are still checked."""
    if result.status != "ok":
        return _failed(stored, result)
    new, inputs = make_snapshot_row(stored, result, slowdown is not None), view_of(old.task).inputs
    common = [key for key in new.outputs if key in old.outputs]
    changed = [key for key in common if new.outputs[key] != old.outputs[key]]
    moves: list[tuple[State, str]] = []
    if changed:
        moves.append(("differs", f"outputs changed on {len(changed):,} of {len(common):,} {inputs}. {_IF_INTENDED}"))
        texts = [(_output(old, key), _output(new, key)) for key in changed[:_MOST_TALLIED]]
        moves += [("differs", line) for line in (*_causes(old, new), *_commonest_changes(texts, len(changed)))]
    added, gone = len(new.outputs) - len(common), len(old.outputs) - len(common)
    if added or gone:
        rest = f" The outputs on the other {len(common):,} are as they were." * bool(common and not changed)
        moves.append(("incomparable", f"The text differs: {added:,} new {inputs}, {gone:,} gone.{rest} {_IF_INTENDED}"))
    elif slowdown is not None:
        moves += speed_moves(old.speed, new.speed, result, slowdown)
    states = {state for state, _ in moves}
    order: tuple[State, ...] = ("differs", "regressed", "incomparable")
    return Verdict(
        *_named(stored, result),
        next((state for state in order if state in states), "same"),
        [text for _, text in moves],
        list(_changed_examples(old, new, stored, changed[:examples])),
    )


def _output(row: SnapshotRow, key: str) -> str:
    return row.outputs[key].partition(" ")[2]


def _causes(old: SnapshotRow, new: SnapshotRow) -> Iterator[str]:
    """What else has changed, and so may be the reason."""
    upgrades = [
        f"{name} {old.libraries[name]} → {version}"
        for name, version in new.libraries.items()
        if old.libraries.get(name, version) != version
    ]
    if upgrades:
        yield f"libraries that changed: {', '.join(upgrades)}"
    if old.train != new.train:
        yield "the training data changed"


def _commonest_changes(texts: Sequence[tuple[str, str]], total: int) -> Iterator[str]:
    """The stretches that change in the same way more than once, given pairs of an old and a new output."""
    changes: Counter[tuple[str, str]] = Counter()
    for before, after in texts:
        old, new = before.split(), after.split()
        for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
            was, now = " ".join(old[old_start:old_end]), " ".join(new[new_start:new_end])
            changes[was, now] += change != "equal" and max(len(was), len(now)) <= _LONGEST_CHANGE
    among = f" in the first {len(texts):,}" * (total > len(texts))
    for (was, now), times in changes.most_common(_COMMONEST):
        if times > 1:
            yield f"{times:,} times{among}: ⟦{was}⟧ is now ⟦{now}⟧"


def _changed_examples(
    old: SnapshotRow, new: SnapshotRow, stored: StoredBenchmark, keys: Sequence[str]
) -> Iterator[ChangedExample]:
    first = dict(zip(reversed(input_keys(stored)), reversed(stored.cases), strict=True)) if keys else {}
    for key in keys:
        was, now = _output(old, key), _output(new, key)
        lines = list(zip(("was", "now"), map(shortened, mark_changes(was, now)), strict=True))
        if old.task == "encode":  # ids alone say little
            lines.append(("text", shortened(re.sub(r"\s", " ", first[key].input))))
        yield ChangedExample(
            first[key].where + " (only offsets or spaces changed)" * (was.split() == now.split()), lines
        )
