"""Runs that are written down and not run, so that every figure is known."""

from harness.results.record import BenchmarkRecord, Environment, Figure, MetricInfo, Provenance, Result, Run
from harness.results.store import RunFolder, StoredExample, StoredPrediction
from harness.results.timings import Timing

ACCURACY = MetricInfo("accuracy", "words that are right", "higher", 2)
WORDS = [f"w{number}" for number in range(40)]


def row(impl, score, speed=None, metric="accuracy", **fields):
    """A `score` that is a string is the status of a job without figures."""
    if isinstance(score, str):
        return Result(impl=impl, status=score, **fields)
    figures = {metric: Figure() if score is None else Figure(score, score - 1, score + 1, len(WORDS))}
    if speed:
        figures |= {"throughput": Figure(speed), "relative_speed": Figure(speed / 100)}
        fields["timing"] = Timing(
            scale="one", host="", seconds=1 / speed, margin=0.05, unsteadiness=0, workloads=1, turns=20
        )
    if "@train=" in impl:
        fields |= {"learned": True, "learned_from": impl.partition("@train=")[2].partition(",")[0]}
    return Result(impl=impl, status="ok", figures=figures, **fields)


def benchmark(dataset, *rows, sheet=None, labels="gold", **fields):
    usual = {"task": "stems", "size": len(WORDS), "metrics": [ACCURACY], "checksum": dataset, "lang": "en"}
    return BenchmarkRecord(
        dataset=dataset,
        split="test",
        provenance=Provenance(title=sheet or dataset, labels=labels),
        units=len(WORDS),
        unit="words",
        resampled="examples",
        counts=[],
        examples="",
        results=list(rows),
        **usual | fields,
    )


def run_of(*benchmarks, started="2030-01-01"):
    machine = Environment(nlpbench="1", python="3", system="Linux", processor="CPU", cores=2, memory_mb=4096)
    return Run(
        started=started, finished=started, command="nlpbench", seed=0, environment=machine, benchmarks=list(benchmarks)
    )


def save(path, run):
    """Store `run`, with outputs to match: each row gets the first words wrong, at 2.5 points a word."""
    folder = RunFolder(path)
    for each in run.benchmarks:
        examples = (StoredExample("gold", at, at, f"{word}secret", word) for at, word in enumerate(WORDS))
        each.examples = folder.add_lines("examples", each.title, examples)
        for result in each.results:
            if (score := result.figures.get("accuracy", Figure()).value) is not None:
                outputs = ["x" if at < (100 - score) / 2.5 else word for at, word in enumerate(WORDS)]
                lines = (StoredPrediction(output, []) for output in outputs)
                result.predictions = folder.add_lines("predictions", result.impl, lines)
    folder.save(run)
    return path
