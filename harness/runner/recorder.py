"""Building a run's record, outcome by outcome, and keeping its folder up to date."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import partial

import numpy as np

from harness.adapters.specs import Impl
from harness.garbage_collection import without_garbage_collection
from harness.metrics.intervals import Array, by_unit, resamples_documents
from harness.metrics.significance import holm, paired_test
from harness.results.figures import eligible
from harness.results.outputs import view_of
from harness.results.record import FORMAT_VERSION, Agreement, BenchmarkRecord, MetricInfo, Provenance, Result, Run
from harness.results.store import RunFolder, StoredExample, StoredPrediction
from harness.results.stored import StoredBenchmark
from harness.runner.agreement import measure_agreement
from harness.runner.benchmark import Benchmark
from harness.runner.costs import costs, note_timing, relate_speeds
from harness.runner.environment import this_environment
from harness.runner.job import Outcome
from harness.runner.parallel import add_language_costs
from harness.runner.scoring import score
from harness.tasks.capabilities.scoring import CostsLanguages, HasCaveats, on_sums

_NOT_RUN = "The run stopped before this job finished."
_USUAL_REPEATS = 0.25  # real corpora repeat some inputs, such as "Thanks."


class Recorder:
    """The record of running `benchmarks` by `command`, stored in `folder`. `on_save` hears each time that it is."""

    def __init__(
        self, benchmarks: Sequence[Benchmark], command: str, folder: RunFolder, on_save: Callable[[Run], None]
    ) -> None:
        self._benchmarks, self._folder, self._on_save = list(benchmarks), folder, on_save
        self._records = {id(benchmark): _record(benchmark, folder) for benchmark in benchmarks}
        self._units: dict[tuple[int, str], Array] = {}
        self._costs: dict[tuple[int, str], Array] = {}
        self._run = Run(
            format_version=1 if all(benchmark.has_gold for benchmark in benchmarks) else FORMAT_VERSION,
            started=_now(),
            command=command,
            seed=benchmarks[0].seed,
            environment=this_environment(),
            benchmarks=list(self._records.values()),
        )

    @without_garbage_collection()
    def add(self, benchmark: Benchmark, impl: Impl, outcome: Outcome) -> Result:
        """Score `outcome`, store its outputs, and make it the result of the row `impl` of `benchmark`."""
        result, outputs, counts = score(benchmark, impl, outcome)
        title = f"{benchmark.task.name}.{benchmark.name}.{impl.label}"
        if result.status == "ok":
            lines = (
                StoredPrediction(output, list(row), outcome.failures.get(position))
                for position, (output, row) in enumerate(zip(outputs, counts, strict=True))
            )
            result.predictions = self._folder.add_lines("predictions", title, lines)
            self._units[id(benchmark), impl.label] = by_unit(np.array(counts, np.float64), benchmark.test.documents)
        if outcome.log.strip():
            result.log = self._folder.add_log(title, outcome.log)
        record = self._records[id(benchmark)]
        record.results[benchmark.impls.index(impl)] = result
        if counts and benchmark.parallel and isinstance(benchmark.task, CostsLanguages):
            self._costs[id(record), impl.label] = np.array(list(map(benchmark.task.cost, counts)))
        record.caveats = _caveats(benchmark, record) if benchmark.has_gold else list(benchmark.notes)
        relate_speeds(record)
        return result

    def add_timing(self, benchmark: Benchmark, impl: Impl, outcome: Outcome) -> None:
        """Replace the figures of speed of the row `impl`, which has been added already, by those of `outcome`."""
        record = self._records[id(benchmark)]
        result = record.results[benchmark.impls.index(impl)]
        result.figures |= costs(benchmark, outcome)
        note_timing(result, outcome)
        relate_speeds(record)

    def save(self) -> None:
        """Store the run as it stands."""
        self._folder.save(self._run)
        self._on_save(self._run)

    @without_garbage_collection()
    def finish(self) -> Run:
        """Test each row against the best of its benchmark, or measure their agreement; store the run as finished."""
        for benchmark, record in zip(self._benchmarks, self._run.benchmarks, strict=True):
            if benchmark.has_gold:
                self._test_against_the_best(benchmark)
            else:
                record.agreement = measure_agreement(StoredBenchmark(self._folder, record), benchmark.seed)
        add_language_costs(self._benchmarks, self._run.benchmarks, self._costs)
        self._run.finished = _now()
        self.save()
        return self._run

    def _test_against_the_best(self, benchmark: Benchmark) -> None:
        headline = benchmark.metrics[0]
        rows = eligible(self._records[id(benchmark)])
        units = [self._units[id(benchmark), each.impl] for each in rows]
        formula = partial(on_sums, benchmark.task, headline)
        p_values = holm([paired_test(units[0], other, formula, benchmark.seed) for other in units[1:]])
        for result, p_value in zip(rows[1:], p_values, strict=True):
            result.p_holm = p_value


def _record(benchmark: Benchmark, folder: RunFolder) -> BenchmarkRecord:
    task, test, sheet = benchmark.task, benchmark.test, benchmark.sheet
    lines = (
        StoredExample(case.file, case.line, document, case.input, case.gold)
        for case, document in zip(test.cases, test.documents, strict=True)
    )
    if sheet:
        provenance = Provenance(
            title=sheet.title, labels=sheet.labels, credit=sheet.credit, terms=sheet.terms, source=sheet.source
        )
    else:
        provenance = Provenance(title="Files given to this run", labels="user's own" if benchmark.has_gold else "none")
    if benchmark.has_gold:
        metrics = [MetricInfo(each.name, each.meaning, each.better, each.decimals) for each in benchmark.metrics]
        agreement = None
    else:
        view = view_of(task.name)
        metrics = [MetricInfo(*view.counted, "neither", 0)]
        agreement = Agreement(inputs=view.inputs, parts=view.parts, trained_on=benchmark.trained_on)
    return BenchmarkRecord(
        task=task.name,
        dataset=benchmark.name,
        split=benchmark.split,
        lang=benchmark.lang,
        lang_source=benchmark.lang_source,
        is_home=benchmark.is_home,
        parallel=benchmark.parallel,
        provenance=provenance,
        checksum=test.checksum,
        size=len(test.cases),
        units=benchmark.size(test.cases),
        unit=benchmark.unit,
        resampled="documents" if resamples_documents(test.documents) else "examples",
        metrics=metrics,
        metric_version=task.version,
        counts=list(task.counts._fields) if benchmark.has_gold else [metrics[0].name],
        agreement=agreement,
        examples=folder.add_lines("examples", f"{task.name}.{benchmark.name}", lines),
        results=[
            Result(impl=impl.label, status="error", reason=_NOT_RUN, named=impl.named) for impl in benchmark.impls
        ],
    )


def _caveats(benchmark: Benchmark, record: BenchmarkRecord) -> list[str]:
    points: dict[str, dict[str, dict[str, float]]] = {}  # rows at different points of a sweep are meant to differ
    for result in record.results:
        figures = {name: figure.value for name, figure in result.figures.items() if figure.value is not None}
        points.setdefault(repr(result.sweep), {})[result.impl] = figures
    caveats = [benchmark.sheet.caveat] if benchmark.sheet and benchmark.sheet.caveat else []
    caveats += benchmark.notes
    learned_here = any(result.learned and not result.learned_from for result in record.results)
    if learned_here and benchmark.leaked > _USUAL_REPEATS:
        caveats.append(f"{benchmark.leaked:.0%} of the test inputs are in the training data, which flatters learners.")
    if benchmark.sheet and benchmark.split == "dev" and benchmark.sheet.holds_out_dev:
        caveats.append("The dataset has no dev split, so a fifth of its train split is held out as one.")
    outcome = "" if all(each.barred for each in eligible(record)) else ", so it cannot win"
    caveats += [f"† {each.impl} {each.barred}{outcome}." for each in record.results if each.barred]
    if isinstance(task := benchmark.task, HasCaveats):
        caveats += [caveat for rows in points.values() for caveat in task.caveats(rows)]
    return caveats


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
