"""The sentences around the tables, computed from the results, in plain text for every format to escape."""

from collections.abc import Mapping, Sequence
from statistics import median

from harness.formats.languages import Language
from harness.report.frames import REUSED, about
from harness.results.figures import GROWTH, value
from harness.results.record import BenchmarkRecord, Run

TERMS = {
    "trained here": "It learned from this dataset's train split.",
    "trained on": "It learned from the train split of that other dataset, as the @train= in its name says.",
    "pretrained": "It came with a model that was trained elsewhere.",
    "word list": "It uses a lexicon from outside the dataset.",
    "stored outputs": "Its outputs were read from a file and nothing ran, so it has no speed.",
}
"""The words of `frames.about`, but for the baseline, which the scorecard explains."""

_STEADY_WITHIN = 1.3
_STEEP = 1.5

_LABELS = {
    "model-labelled": "The data is model-labelled: it is a demo, and does not rank the libraries.",
    "silver": "The labels are silver: they are a system's output, so they favour systems like it.",
    "conformance": "The labels are one algorithm's output, so a score shows conformance to it, not quality.",
}


def language(benchmark: BenchmarkRecord) -> str:
    """The language of `benchmark`, and how it was found if nobody stated it."""
    return str(Language(benchmark.lang, benchmark.lang_source))


def extent(benchmark: BenchmarkRecord) -> str:
    """A line on the size, the language and the labels of the data of `benchmark`."""
    examples = "" if benchmark.size == benchmark.units else f" in {benchmark.size:,} examples"
    return (
        f"{benchmark.units:,} {benchmark.unit}{examples}. Language: {language(benchmark)}. "
        f"Labels: {benchmark.provenance.labels}. "
        f"Intervals come from resampling {benchmark.resampled}. Throughput is in {benchmark.unit} a second."
    )


def terms(run: Run) -> dict[str, str]:
    """Those of the `TERMS` that the tables of `run` use."""
    used = " ".join(about(result) for _, result in run.results())
    return {term: meaning for term, meaning in TERMS.items() if term in used}


def glossary(meanings: Mapping[str, str]) -> str:
    """Terms and their `meanings` as running text."""
    return " ".join(f"{term[0].upper()}{term[1:]}: {text[0].lower()}{text[1:]}" for term, text in meanings.items())


def warnings(benchmark: BenchmarkRecord) -> list[str]:
    """Why the data of `benchmark` cannot rank implementations, which even a reader of the scorecard alone must know."""
    notes = [_LABELS.get(benchmark.provenance.labels, "")]
    if benchmark.size == 1:
        advice = " Mark its paragraphs with `# newpar`." * (benchmark.units > 1 and benchmark.task == "sentences")
        notes.append(f"The test data is a single example, which is too little for an interval or a test.{advice}")
    return list(filter(None, notes))


def caveats(benchmark: BenchmarkRecord, with_drift: bool = True) -> list[str]:
    """What a reader must know to trust the figures of `benchmark`. `drift` is among them if `with_drift`."""
    notes = [*warnings(benchmark), *benchmark.caveats, *mixed_hosts(benchmark)]
    if any(result.reused for result in benchmark.results):
        notes.append(f"{REUSED} after a throughput: the timings were reused from an earlier run. --fresh redoes them.")
    if any(result.shared for result in benchmark.results):
        notes.append("Some rows were timed while other jobs could be loading or fitting, which may slow them.")
    notes += _untimed(benchmark) + _steep(benchmark) + drift([benchmark]) * with_drift
    if any(result.impl.startswith("cmd:") for result in benchmark.results):
        notes.append("A program's throughput includes its start-up.")
    return [note for note in notes if note]


def _untimed(benchmark: BenchmarkRecord) -> list[str]:
    is_any_paired = any(result.timing or result.timing_problem for result in benchmark.results)
    alone = [result for result in benchmark.results if result.batches and not result.timing]
    if not is_any_paired:
        return ["The rows were timed one after another, so only a twofold gap in speed means anything."] * (
            len(alone) > 1
        )
    return [
        f"{result.impl} was not timed beside the other rows, since {result.timing_problem or 'the run stopped'}. "
        "Its throughput is from one pass alone, and only a twofold gap means anything."
        for result in alone
    ]


def _steep(benchmark: BenchmarkRecord) -> list[str]:
    return [
        f"The time of {result.impl} grows as the power {exponent:.1f} of an input's length, so long inputs are slow: "
        f"one of length {length:,} took {seconds:.2g} s."
        for result in benchmark.results
        if (exponent := value(result, GROWTH.name) or 0) > _STEEP and result.timing and result.timing.growth
        for length, seconds in result.timing.growth[-1:]
    ]


def drift(benchmarks: Sequence[BenchmarkRecord]) -> list[str]:
    """A warning if the machine's pace varied between rows of `benchmarks` that were timed one after another."""
    factors: dict[str, float] = {}
    for benchmark in benchmarks:
        paces = [
            median(batch.calibration for batch in result.batches) for result in benchmark.results if result.batches
        ]
        if (
            paces
            and not any(result.timing for result in benchmark.results)
            and max(paces) > _STEADY_WITHIN * min(paces)
            and not mixed_hosts(benchmark)
        ):
            factors[benchmark.task] = max(factors.get(benchmark.task, 1.0), max(paces) / min(paces))
    if not factors:
        return []
    factor = f"{'up to ' * (len(benchmarks) > 1)}{max(factors.values()):.1f}"
    return [
        f"The machine's own speed varied by a factor of {factor} between the rows of {', '.join(factors)}, "
        "so smaller gaps in throughput may mean nothing."
    ]


def mixed_hosts(benchmark: BenchmarkRecord) -> list[str]:
    """A warning if the rows of `benchmark` were timed on different machines."""
    timed: dict[str, list[str]] = {}
    for result in benchmark.results:
        if result.batches:
            timed.setdefault(result.host, []).append(result.impl)
    listed = "; ".join(f"{', '.join(impls)} on {host}" for host, impls in timed.items())
    return [f"Rows were timed on different hosts, so their speeds are not comparable: {listed}."] * (len(timed) > 1)


def problems(benchmark: BenchmarkRecord) -> list[str]:
    """Why a row has no figures, or fewer successes than examples."""
    return [
        f"{result.impl}{'' if result.status == 'ok' else f' ({result.status})'}: {result.reason}"
        + (f" See {result.log}" if result.log else "")
        for result in benchmark.results
        if result.reason
    ]


def outside_knowledge(benchmark: BenchmarkRecord) -> list[str]:
    """What other data each row of `benchmark` learned from, and which word lists it uses."""
    return [
        f"{result.impl} {verb} {what}."
        for result in benchmark.results
        for verb, what in (
            ("learned from", result.learned_from),
            ("is pretrained on", result.pretrained_on),
            ("uses", result.lexicon),
        )
        if what
    ]


def sources(run: Run) -> list[str]:
    """The title, credit, terms and address of each dataset of `run`."""
    described = {
        benchmark.provenance: benchmark.dataset for benchmark in reversed(run.benchmarks)
    }  # under its first name
    return [
        ". ".join(
            filter(None, [f"{name}: {each.title}", each.credit, each.terms and f"Terms: {each.terms}", each.source])
        )
        for each, name in sorted(described.items(), key=lambda pair: pair[1])
    ]


def circumstances(run: Run) -> list[str]:
    """When, on what machine and with which libraries `run` was made."""
    machine = run.environment
    hosts = sorted({result.host for _, result in run.results() if result.batches})
    libraries = {
        f"{name} {version}"
        for _, result in run.results()
        if result.signature
        for name, version in result.signature.libraries.items()
    }
    return [
        f"Started {run.started}" + (f", finished {run.finished}." if run.finished else ", and did not finish."),
        f"{machine.processor}, {machine.cores} cores, {machine.memory_mb / 1024:.0f} GB, {machine.system}. "
        f"Each job had one thread. Seed {run.seed}.",
        *([f"Timed on {' and '.join(hosts)}."] if hosts and hosts != [machine.host] else []),
        f"{', '.join([f'nlpbench {machine.nlpbench}', machine.python, *sorted(libraries)])}.",
    ]
