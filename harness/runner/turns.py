"""Timing rows side by side: on one core, taking turns batch by batch, for several passes."""

import contextlib
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from random import Random

import psutil

from harness.adapters.programs import COMMAND
from harness.metrics.speed import Turn
from harness.results.timings import Batch
from harness.runner.job import Outcome
from harness.runner.messages import Order
from harness.runner.process import JobProcess, Stopped
from harness.runner.progress import Listener

_FEWEST_PASSES, _MOST_PASSES = 3, 5
_LONG_ENOUGH = 0.3
"""Seconds on the clock, after which a row needs no more than the fewest passes."""
_ALLOWANCE, _SHARE = 2.0, 0.1
"""A row may take this many seconds or, if it is more, this share of what its first pass took."""
_FEWEST_TURNS = 2
_TINY = 20_000
"""With fewer characters or words of input than this, more passes would say little about other data."""
_KEPT_FOR_LATENCY = 4
"""A row that can make only one pass keeps one batch in this many, to be given an input at a time."""
_MOST_LATENCIES, _LATENCY_SECONDS, _LATENCY_SHARE = 1000, 0.2, 0.05
_SHORTEST, _LONGEST, _LONG_CALL = 8, 1 << 19, 0.5


@dataclass(eq=False)
class Contender:
    """A row whose process is standing by, with what its first pass showed and what has been measured since."""

    process: JobProcess
    first: Outcome
    turns: dict[tuple[int, int], Turn] = field(default_factory=dict)
    batches: list[Batch] = field(default_factory=list)
    """Its turns in the first pass beside the others."""
    latencies: list[float] = field(default_factory=list)
    growth: list[tuple[int, float]] | None = None
    problem: str = ""
    """Why it dropped out."""
    spent: float = 0
    is_in_a_pass: bool = False

    @property
    def is_program(self) -> bool:
        """A program takes all the inputs at once, so it has one turn in a pass."""
        return self.process.job.target.startswith(COMMAND)

    @property
    def first_seconds(self) -> float:
        """What its first pass cost."""
        return math.fsum(batch.seconds for batch in self.first.batches)

    @property
    def allowance(self) -> float:
        """The seconds that its turns may take in all."""
        return max(_ALLOWANCE, _SHARE * self.first_seconds)

    @property
    def starts(self) -> list[int]:
        """The first input of each batch that it takes turns on."""
        starts = [batch.start for batch in self.first.batches]
        return starts if self.process.can_repeat else starts[: len(starts) - len(starts) // _KEPT_FOR_LATENCY]

    def ask(self, order: Order, listener: Listener) -> list[float]:
        """Its answer to `order`, or nothing if it fails, in which case it takes no further part."""
        if self.problem:
            return []
        patience = min(self.process.job.timeout, 30 + 10 * self.first_seconds)
        started = time.monotonic()
        try:
            numbers = self.process.order(order, patience, listener)
        except Stopped as stop:
            self.problem = str(stop)
            self.process.close()
            return []
        # Being kept waiting by other programs must not cost it its turns.
        self.spent += numbers[0] if order.kind == "batch" else min(time.monotonic() - started, _ALLOWANCE / 8)
        self.is_in_a_pass = order.kind != "end"
        return numbers

    @contextlib.contextmanager
    def unspoiled(self, listener: Listener) -> Iterator[None]:
        """A pass with the adapter as it was before any test input. If it cannot repeat, its one pass goes on."""
        if not self.is_in_a_pass:
            self.ask(Order("begin"), listener)
        yield
        if self.process.can_repeat:
            self.ask(Order("end"), listener)


def take_turns(rows: Sequence[Contender], size: int, cores: Sequence[int], listener: Listener) -> None:
    """Fill in the `turns` of `rows`, whose test inputs have the length `size` in all, on the quietest of `cores`.

    The quickest row stays for as long as any other.
    """
    core, random = _quietest_core(cores), Random(0)
    for row in rows:
        row.turns, row.batches, row.spent = {}, [], 0
        if core is not None:
            row.process.pin(core)
    most = _FEWEST_PASSES if size < _TINY else _MOST_PASSES
    for number in range(most):
        able = [row for row in rows if not row.problem and (row.process.can_repeat or not number)]
        wanting = [row for row in able if _wants_a_pass(row, number)]
        if not wanting:
            break
        # Those that have had enough stay while they can afford it, since a ratio needs both of its sides.
        present = [row for row in able if row in wanting or _can_afford_a_pass(row) or row is _quickest(able)]
        for done in _one_pass(present, number, random, listener):
            listener("timing", (number + done) / most)


def _wants_a_pass(row: Contender, number: int) -> bool:
    on_the_clock = math.fsum(turn.seconds for turn in row.turns.values())
    return not number or (_can_afford_a_pass(row) and (number < _FEWEST_PASSES or on_the_clock < _LONG_ENOUGH))


def _can_afford_a_pass(row: Contender) -> bool:
    return row.spent + row.first_seconds < row.allowance


def _quickest(rows: Sequence[Contender]) -> Contender:
    return min(rows, key=lambda row: (row.is_program, row.first_seconds))


def _one_pass(rows: Sequence[Contender], number: int, random: Random, listener: Listener) -> Iterator[float]:
    """Yields the share that is done, after each batch."""
    bounds = sorted({batch[:2] for row in rows if not row.is_program for batch in row.first.batches}) or [(0, 0)]
    with contextlib.ExitStack() as passes:
        for row in rows:
            passes.enter_context(row.unspoiled(listener))
        for index, (start, end) in enumerate(bounds):
            due = [row for row in rows if index == len(bounds) // 2 and row.is_program]
            due += [row for row in rows if not row.is_program and start in row.starts and _has_time(row, number)]
            if (
                due
                and (quickest := _quickest(rows)) not in due
                and not quickest.is_program
                and start in quickest.starts
            ):
                due.append(quickest)
            random.shuffle(due)  # so that no row always finds the processor's caches as one neighbour left them
            for row in due:
                if numbers := row.ask(Order("batch", [start, end], calibrates=not number), listener):
                    seconds, workload, calibration = numbers
                    first, last = row.first.batches[0][:2] if row.is_program else (start, end)
                    row.turns[number, first] = Turn(seconds, workload)
                    row.batches += [] if number else [Batch(first, last, seconds, calibration)]
            yield (index + 1) / len(bounds)


def _has_time(row: Contender, number: int) -> bool:
    """Only the first pass is ever cut short."""
    return bool(number) or row.spent < row.allowance or len(row.turns) < _FEWEST_TURNS


def measure_latency(row: Contender, lengths: Sequence[int], listener: Listener) -> None:
    """Fill in the `latencies` of `row`. However few it has time for, they span the `lengths` of the inputs evenly."""
    seen = set() if row.process.can_repeat else set(row.starts)
    unseen = [at for batch in row.first.batches if batch.start not in seen for at in range(batch.start, batch.end)]
    by_length = sorted((at for at in unseen if at not in row.first.failures), key=lengths.__getitem__)
    spread = sorted(
        range(len(by_length)), key=lambda rank: f"{(rank - len(by_length) // 2) % len(by_length):032b}"[::-1]
    )
    seconds = max(_LATENCY_SECONDS, _LATENCY_SHARE * row.first_seconds)
    if spread and not row.is_program:
        with row.unspoiled(listener):
            order = Order("singly", [by_length[rank] for rank in spread[:_MOST_LATENCIES]], seconds)
            row.latencies = row.ask(order, listener)


def measure_growth(row: Contender, listener: Listener) -> None:
    """Fill in the `growth` of `row`: one input, doubled in length until it takes half a second, or fails."""
    row.growth, length = [], _SHORTEST
    while length <= _LONGEST and not row.is_program and not (row.growth and row.growth[-1][1] > _LONG_CALL):
        times = []
        for _ in range(2 if row.process.can_repeat else 1):
            with row.unspoiled(listener):
                times += row.ask(Order("grow", [length]), listener)
        if not times:
            return
        row.growth.append((length, min(times)))
        length *= 2


def _quietest_core(cores: Sequence[int]) -> int | None:
    if not cores:
        return None
    load = psutil.cpu_percent(interval=0.03, percpu=True)
    return min(cores, key=lambda core: (load[core] if core < len(load) else 0, -core))
