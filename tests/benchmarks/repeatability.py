"""Whether speed figures repeat on this machine: python tests/benchmarks/repeatability.py [--busy] [--runs N]

Each run is fresh. It has a row in Python, another in Python, one in C, and the first again under another name. Then
the speed gate gets twice as many runs of an unchanged implementation, and as many of one that takes a quarter longer.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import time
from itertools import combinations, permutations
from pathlib import Path

import nlpbench
from impls.reference.stems.porter import Porter
from impls.reference.tokens.rules import Rules

BENCHMARKS = [
    ("tokens", "ud-ewt", Rules, ["ref/rules", "nltk/word", "spacy/tokenizer"]),
    ("stems", "snowball-porter", Porter, ["ref/porter", "nltk/porter", "pystemmer/porter"]),
]
# Two processes, each of which works and rests for up to two seconds at a time, on more memory than the caches hold.
BUSY = """
import random, time
ballast = list(range(3_000_000))
while True:
    until = time.monotonic() + random.uniform(0.05, 2)
    while time.monotonic() < until:
        sum(ballast[random.randrange(99)::997])
    time.sleep(random.uniform(0.05, 2))
"""


class Slowed:
    """An implementation that goes on working until it has taken `factor` times as long."""

    def __init__(self, adapter, factor):
        self.adapter, self.factor = adapter, factor

    def predict(self, inputs):
        started = time.process_time()
        outputs = self.adapter.predict(inputs)
        until = started + self.factor * (time.process_time() - started)
        while time.process_time() < until:
            pass
        return outputs


def repeat(task, dataset, kind, impls, runs, folder):
    twin = f"{kind.__module__}:{kind.__name__}"
    speeds, tied = [], 0
    for _ in range(runs):
        frame = nlpbench.run(task, dataset=dataset, impls=[*impls, twin], fresh=True, out=folder)
        speeds.append(frame[frame.metric == "relative_speed"].set_index("impl"))
        tied += nlpbench.compare(folder, against=impls[0]).set_index("b").speed_verdict[twin] == "tied"
    for first, second in combinations(impls, 2):
        ratios = [run.value[first] / run.value[second] for run in speeds]
        print(
            f"  {first} over {second}: {min(ratios):.3g} to {max(ratios):.3g}, within {max(ratios) / min(ratios):.2f}"
        )
    held = [a.low[impl] <= b.value[impl] <= a.high[impl] for a, b in permutations(speeds, 2) for impl in impls[1:]]
    widest = max((run.high / run.value).max() for run in speeds) - 1
    print(f"  an interval holds another run's value {sum(held)} times in {len(held)}; the widest is ±{widest:.1%}")
    print(f"  one implementation under two names is tied {tied} times in {runs}")


def gate(task, dataset, kind, runs, folder):
    def passes(factor, update=False):
        nlpbench.run(task, dataset=dataset, impls={"mine": Slowed(kind(), factor)}, fresh=True, out=folder)
        return nlpbench.check(folder, folder / f"{task}.toml", speed=True, update=update).passed.all()

    passes(1, update=True)
    unchanged, slowed = zip(*((passes(1), passes(1.25)) for _ in range(runs)), strict=True)
    print(
        f"  the gate fails {unchanged.count(False)} of {runs} unchanged runs, and {slowed.count(False)} slowed by 25%"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--busy", action="store_true", help="with other processes switching on and off")
    parser.add_argument("--runs", type=int, default=10)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as stack:
        for _ in range(2 * arguments.busy):
            stack.callback(stack.enter_context(subprocess.Popen([sys.executable, "-c", BUSY])).kill)
        for task, dataset, kind, impls in BENCHMARKS:
            print(f"{task} on {dataset}", flush=True)
            repeat(task, dataset, kind, impls, arguments.runs, Path(name))
            gate(task, dataset, kind, 2 * arguments.runs, Path(name))
