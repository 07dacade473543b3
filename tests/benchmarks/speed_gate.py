"""How often the speed gate is right on this machine: python tests/benchmarks/speed_gate.py [DATASET]"""

import sys
import tempfile
import time
from pathlib import Path

import nlpbench
from impls.reference.tokens.rules import Rules

RUNS = 20


class Tokeniser(Rules):
    def __init__(self, slowdown):
        self.slowdown = slowdown

    def predict(self, sentences):
        started = time.perf_counter()
        spans = super().predict(sentences)
        until = started + self.slowdown * (time.perf_counter() - started)
        while time.perf_counter() < until:
            pass
        return spans


def alarms(folder, dataset, slowdown, runs=RUNS, update=False):
    count = 0
    for _ in range(runs):
        nlpbench.run("tokens", dataset=dataset, impls={"mine": Tokeniser(slowdown)}, out=folder / "run", fresh=True)
        verdicts = nlpbench.check(folder / "run", folder / "baseline.toml", speed=True, update=update)
        count += not verdicts.passed.all()
        print(verdicts.details[0][:30], file=sys.stderr)
    return count


if __name__ == "__main__":
    dataset = sys.argv[1] if sys.argv[1:] else "starter-english"
    with tempfile.TemporaryDirectory() as name:
        alarms(Path(name), dataset, 1, runs=1, update=True)
        print(f"unchanged: {alarms(Path(name), dataset, 1)} alarms in {RUNS} runs")
        print(f"twice as slow: {alarms(Path(name), dataset, 2)} alarms in {RUNS} runs")
