"""One benchmark's timings, all on one scale, whichever rows are new, cached or too large to be in memory together."""

import contextlib
import math
import os
import uuid
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import median, quantiles

import psutil
from msgspec.structs import replace

from harness.errors import InputError
from harness.metrics import speed
from harness.results.timings import Timing
from harness.runner.environment import this_host
from harness.runner.job import Job, Outcome
from harness.runner.lanes import Lane
from harness.runner.process import JobProcess, Stopped
from harness.runner.progress import Listener
from harness.runner.starting import Starter
from harness.runner.turns import Contender, measure_growth, measure_latency, take_turns

_ENOUGH_FOR_A_TAIL = 100
_SUSPICIOUSLY_FAST = 5


class SideBySide:
    """Gathers a benchmark's rows as they finish, and times them together.

    Rows that were timed at different moments are put on one scale by an anchor: a row that is timed with both.
    `lengths` are those of the test inputs, and `growth` asks how time grows with length. Rows are known by number.
    They get the cores and the share of memory of `lane`.
    """

    def __init__(self, lengths: Sequence[int], growth: bool, starter: Starter, lane: Lane) -> None:
        self._lengths, self._growth, self._starter = lengths, growth, starter
        self._budget, self._cores = memory_budget_mb() / lane.total, lane.cores()
        self._jobs: dict[int, Job] = {}
        self._outcomes: dict[int, Outcome] = {}
        self._standing: dict[int, JobProcess] = {}

    def add(self, number: int, job: Job, outcome: Outcome, process: JobProcess | None = None) -> None:
        """Take in a row that has ended, and its `process` if that is standing by."""
        if is_timeable(outcome):
            self._jobs[number], self._outcomes[number] = job, outcome
        if process and process.is_standing and number in self._jobs:
            self._standing[number] = process
        elif process:
            process.close()

    @property
    def is_full(self) -> bool:
        """Whether the standing rows take all the memory that they may, so that they should be timed now."""
        return len(self._standing) > 1 and sum(map(self._megabytes, self._standing)) > self._budget

    def time(self, listener: Listener, only_standing: bool = False) -> dict[int, Outcome]:
        """Time each row that lacks a timing on the common scale, and return those rows' new outcomes."""
        before = dict(self._outcomes)
        if not needs_timing(self._outcomes.values(), self._growth):
            return {}
        timed = self._on_one_scale()
        waiting = [each for each in sorted(self._outcomes) if each not in timed]
        waiting = [each for each in waiting if not self._outcomes[each].timing_problem]
        waiting = [each for each in waiting if each in self._standing] + [
            each for each in waiting if each not in self._standing and not only_standing
        ]
        while waiting:
            anchor = min(timed, key=self._cost_as_anchor, default=None)
            group = [] if anchor is None else [anchor]
            while waiting and (len(group) < 2 or sum(map(self._megabytes, [*group, waiting[0]])) <= self._budget):
                group.append(waiting.pop(0))
            timed += self._time_group(group, anchor, listener)
            timed = [each for each in timed if self._outcomes[each].timing]  # the anchor itself may have failed
            kept = min(timed, key=self._cost_as_anchor, default=None)
            for number in group:
                if (process := self._standing.get(number)) and (number != kept or not process.can_repeat):
                    self._standing.pop(number).close()
        return {number: outcome for number, outcome in self._outcomes.items() if outcome is not before[number]}

    def close(self) -> None:
        """End every process that is still standing."""
        while self._standing:
            self._standing.popitem()[1].close()

    def _on_one_scale(self) -> list[int]:
        """The largest set of rows whose timings can be kept."""
        scales = {
            number: timing.scale
            for number, outcome in self._outcomes.items()
            if (timing := outcome.timing) and timing.host == this_host() and not _lacks(timing, self._growth)
        }
        commonest = [scale for scale, _ in Counter(scales.values()).most_common(1)]
        return [number for number, scale in scales.items() if scale in commonest]

    def _megabytes(self, number: int) -> float:
        """A fork shares most of its pages, but may come to have its own copy of each."""
        return 2 * (self._outcomes[number].peak_mb or 0)

    def _cost_as_anchor(self, number: int) -> tuple[bool, float]:
        """A good anchor is quick to have at hand, and was timed precisely."""
        outcome = self._outcomes[number]
        assert outcome.timing is not None
        start = 0 if number in self._standing else outcome.cold_start_seconds or 0
        return outcome.cold_start_seconds is None, outcome.timing.margin + 0.01 * (start + outcome.timing.seconds)

    def _stand(self, number: int, listener: Listener) -> Contender | None:
        if number not in self._standing:
            self._standing[number] = JobProcess(replace(self._jobs[number], has_outputs=True), self._starter)
            try:
                self._standing[number].wait_until_standing(listener)
            except Stopped as stop:
                self._standing.pop(number).close()
                self._give_up(number, f"it did not start again ({str(stop).removesuffix('.')})")
                return None
        return Contender(self._standing[number], self._outcomes[number])

    def _give_up(self, number: int, why: str) -> None:
        self._outcomes[number] = replace(self._outcomes[number], timing=None, timing_problem=why)

    def _time_group(self, group: Sequence[int], anchor: int | None, listener: Listener) -> list[int]:
        """Returns the rows that now have a timing on the anchor's scale."""
        rows = {number: row for number in group if (row := self._stand(number, listener))}
        take_turns(list(rows.values()), sum(self._lengths), self._cores, listener)
        for number, row in list(rows.items()):
            if problem := row.problem or _warmed_elsewhere(row):
                self._standing.pop(number).close()
                self._give_up(number, problem)
                del rows[number]
        ratios = _against_a_pivot(rows)
        if anchor is not None and anchor not in ratios:
            for number in rows.keys() - {anchor}:
                self._give_up(number, "the row that links it to the others could not be timed again")
            return []
        scale, factor, margin = uuid.uuid4().hex[:12], 1.0, 0.0
        if anchor is not None and (known := self._outcomes[anchor].timing):
            scale, factor = known.scale, known.seconds / ratios[anchor].value
            margin = math.hypot(known.margin, ratios[anchor].margin)
        new = [number for number in rows if number != anchor]
        for number in new:
            if number not in ratios:
                self._give_up(number, "it has no batch without a failure in common with the others")
                continue
            row, ratio = rows[number], ratios[number]
            measure_latency(row, self._lengths, listener)
            if self._growth:
                measure_growth(row, listener)
            timing = _timing(row, scale, speed.Ratio(ratio.value * factor, math.hypot(ratio.margin, margin)))
            self._outcomes[number] = replace(self._outcomes[number], timing=timing)
            if row.problem:
                del self._standing[number]
        return [number for number in new if number in ratios]


def is_timeable(outcome: Outcome) -> bool:
    """Whether a job got through at least one batch with no exception, and has an output that is worth something."""
    return (
        outcome.status == "ok"
        and bool(outcome.batches)
        and any(at not in outcome.failures for batch in outcome.batches for at in range(batch.start, batch.end))
    )


def needs_timing(outcomes: Iterable[Outcome], growth: bool) -> bool:
    """Whether these rows of one benchmark lack timings, or have them on several scales."""
    timings = [outcome.timing for outcome in outcomes if is_timeable(outcome) and not outcome.timing_problem]
    return len({each and each.scale for each in timings}) > 1 or any(_lacks(each, growth) for each in timings)


def memory_budget_mb() -> float:
    """How much the standing rows may hold together: `NLPBENCH_TIMING_MB`, or else half of the memory that is free."""
    if given := os.environ.get("NLPBENCH_TIMING_MB"):
        if not given.isdecimal():
            raise InputError(f"NLPBENCH_TIMING_MB must be a whole number of megabytes, not {given!r}.")
        return int(given)
    free = psutil.virtual_memory().available
    with contextlib.suppress(OSError, ValueError):  # in a container, the machine's memory is not all ours
        free = min(free, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return free / 2**21


def _lacks(timing: Timing | None, growth: bool) -> bool:
    return timing is None or (growth and timing.growth is None)


def _profile(row: Contender) -> speed.Profile:
    return {batch.start: batch.seconds / batch.calibration for batch in row.first.batches}


def _warmed_elsewhere(row: Contender) -> str:
    """A fork forgets what the adapter held in memory, but not what it put on a disk or a server."""
    first = _profile(row)
    gains = [first[batch.start] * batch.calibration / batch.seconds for batch in row.batches]
    is_measurable = row.first_seconds > 0.002 * len(first)  # page faults slow the first pass of a very quick row
    if gains and is_measurable and not row.is_program and median(gains) > _SUSPICIOUSLY_FAST:
        return "it was far faster on inputs that it had seen, so it must keep a cache outside its process"
    return ""


def _against_a_pivot(rows: Mapping[int, Contender]) -> dict[int, speed.Ratio]:
    """Each row's seconds for a pass, at the pace that the pivot met: the slowest of the rows with the most turns."""
    if not any(row.turns for row in rows.values()):
        return {}
    pivot = max(rows.values(), key=lambda row: (len(row.turns) * 100 ** (not row.is_program), row.first_seconds))
    seconds = speed.whole_pass(pivot.turns, _profile(pivot)).seconds
    ratios = {}
    for number, row in rows.items():
        turns: speed.Turns = pivot.turns
        profile = _profile(pivot)
        if row.is_program and not pivot.is_program:
            turns, profile = _as_one_batch(turns, profile), {0: math.fsum(profile.values())}
        if row is pivot:
            ratios[number] = speed.Ratio(seconds, 0)
        elif ratio := speed.time_ratio(row.turns, _profile(row), turns, profile):
            ratios[number] = speed.Ratio(seconds * ratio.value, ratio.margin)
    return ratios


def _as_one_batch(turns: speed.Turns, profile: speed.Profile) -> speed.Turns:
    passes = {number for number, _ in turns}
    return {
        (each, 0): speed.whole_pass({key: turns[key] for key in turns if key[0] == each}, profile) for each in passes
    }


def _timing(row: Contender, scale: str, ratio: speed.Ratio) -> Timing:
    whole = speed.whole_pass(row.turns, _profile(row))
    has_tail = len(row.latencies) >= _ENOUGH_FOR_A_TAIL
    return Timing(
        scale=scale,
        host=this_host(),
        seconds=ratio.value,
        margin=ratio.margin,
        unsteadiness=speed.unsteadiness(row.turns),
        workloads=whole.seconds / whole.workload,
        turns=len(row.turns),
        batches=row.batches if len(row.batches) == len(row.first.batches) else [],
        latency=median(row.latencies) if row.latencies else None,
        latency_99=quantiles(row.latencies, n=100, method="inclusive")[-1] if has_tail else None,
        latencies=len(row.latencies),
        growth=row.growth,
    )
