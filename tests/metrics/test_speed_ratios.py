"""Ratios of times on a simulated machine, where the true answer is known."""

import math
from random import Random

import pytest

from harness.metrics.speed import BETWEEN_PROCESSES, Turn, time_ratio

PIVOT = {batch: 1 + batch % 3 for batch in range(20)}
ROW = {batch: 4 * cost for batch, cost in PIVOT.items()} | {0: 100}  # a cold cache, or one long input
TRUTH = sum(ROW.values()) / sum(PIVOT.values())


def simulate(seed, passes, batches=20, noise=0.15):
    """The machine's pace jumps between 1 and 3, each turn has noise of its own, and one in thirty is interrupted."""
    random, row, pivot = Random(seed), {}, {}
    for key in ((number, batch) for number in range(passes) for batch in range(batches)):
        pace = random.choice([1, 3])
        for turns, costs in ((row, ROW), (pivot, PIVOT)):
            interruption = 3 if passes > 2 and random.random() < noise / 4.5 else 1
            turns[key] = Turn(costs[key[1]] * pace * interruption * math.exp(random.gauss(0, noise)), pace)
    alone = [{batch: cost * math.exp(random.gauss(0, noise)) for batch, cost in each.items()} for each in (ROW, PIVOT)]
    return time_ratio(row, alone[0], pivot, alone[1])


@pytest.mark.parametrize(("passes", "batches"), [(1, 3), (1, 20), (5, 20)])
def test_the_machines_pace_cancels_and_a_batch_that_is_always_slow_counts_in_full(passes, batches):
    assert simulate(0, passes, batches, noise=0).value == pytest.approx(TRUTH)


@pytest.mark.parametrize(("passes", "batches", "widest"), [(1, 3, 0.8), (1, 20, 0.45), (3, 20, 0.25), (9, 20, 0.12)])
def test_the_interval_holds_the_true_ratio(passes, batches, widest):
    ratios = [simulate(seed, passes, batches) for seed in range(200)]
    assert sum(abs(math.log(ratio.value / TRUTH)) <= ratio.margin for ratio in ratios) >= 180
    assert BETWEEN_PROCESSES < sorted(ratio.margin for ratio in ratios)[100] < widest
