"""What the report of a run without gold says, whatever its format."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from harness.report import prose
from harness.report.agreement.blocks import Block, Example, Grid, Heading, Paragraph
from harness.report.frames import REUSED, interval, number
from harness.results.figures import COSTS, FAILURES, RELATIVE_SPEED, THROUGHPUT, value
from harness.results.record import Agreement, BenchmarkRecord, Figure, MetricInfo, Result, RowPair, Run

NO_GOLD = (
    "There are no gold labels here, so this shows where implementations differ and not which to trust: "
    "two that agree may share a fault."
)

_MOST_PAIRS_LISTED = 6
_KINDS_IN_BRIEF = 6
_COSTS = {metric.name: metric for metric in COSTS}


def report_blocks(run: Run, is_brief: bool, excerpts: bool) -> list[Block]:
    """The report of `run`: about a screen for each task if `is_brief`, and with no examples unless `excerpts`."""
    blocks: list[Block] = [] if is_brief else [Paragraph(NO_GOLD)]
    blocks += [Paragraph("This run did not finish.", "warning")] * (not run.finished)
    for benchmark in run.benchmarks:
        blocks += _benchmark(benchmark, is_brief, excerpts, bool(run.finished))
    if is_brief:
        blocks.append(Paragraph(NO_GOLD, "quiet"))
    else:
        blocks += [Heading("This run", 2), *map(Paragraph, prose.circumstances(run))]
        blocks.append(Example("To repeat it:", [("", run.command)]))
    return blocks


def notes(benchmark: BenchmarkRecord, is_brief: bool = False) -> list[str]:
    """What the rows of `benchmark` learned from, and what else a reader must know; less of it if `is_brief`."""
    learners = [result.impl for result in benchmark.results if result.learned]
    trained_on = benchmark.agreement.trained_on if benchmark.agreement else ""
    learned = [f"{', '.join(learners)} learned from {trained_on}."] if learners else []
    single = ["The text is one input, which is too little for an interval."] * (benchmark.size == 1)
    outside = [] if is_brief else prose.outside_knowledge(benchmark)
    # The usual caveat about a single example is about gold files.
    return [*learned, *outside, *prose.caveats(replace(benchmark, size=0)), *single]


def percent(figure: Figure) -> str:
    """An agreement to two decimals. Only complete agreement is shown as 100.

    >>> percent(Figure(99.999)), percent(Figure(100)), percent(Figure())
    ('99.99', '100.00', '')
    """
    if figure.value is None:
        return ""
    return f"{figure.value if figure.value == 100 else min(figure.value, 99.99):.2f}"


def percent_range(figure: Figure) -> str:
    """The interval of an agreement; empty if it has none, or if resampling cannot move it."""
    return "" if figure.low == figure.high else f"{percent(Figure(figure.low))}–{percent(Figure(figure.high))}"


def _benchmark(benchmark: BenchmarkRecord, is_brief: bool, excerpts: bool, is_finished: bool) -> Iterator[Block]:
    agreement = benchmark.agreement
    assert agreement is not None
    yield Heading(benchmark.title, 2)
    extent = f"{_so_many(benchmark.size, agreement.inputs)}, {benchmark.units:,} {benchmark.unit}"
    yield Paragraph(f"{extent}. Language: {prose.language(benchmark)}.", "quiet")
    rows = [result for result in benchmark.results if result.status == "ok"]
    if rows:
        yield Heading("Speed and memory")
        yield _costs(benchmark, rows, is_brief)
    if sum(value(result, RELATIVE_SPEED.name) is not None for result in rows) > 1:
        yield Paragraph("Speed is a ratio to the row that has 1, with its 95% interval.", "quiet")
    yield from (Paragraph(problem, "warning") for problem in prose.problems(benchmark))
    if agreement.pairs:
        is_many = len(agreement.pairs) > _MOST_PAIRS_LISTED
        yield Heading("Agreement")
        yield Paragraph(f"For each two, the percentage of {agreement.parts}.", "quiet")
        yield _matrix(agreement.pairs, [result.impl for result in rows]) if is_many else _pairs(agreement, is_brief)
        yield from _disagreements(agreement, benchmark.size, is_brief, excerpts)
        if is_many and not is_brief:
            yield from (Heading("Pair by pair"), _pairs(agreement, is_brief))
    elif rows and is_finished:
        yield Paragraph("Agreement needs the outputs of two implementations. Add another --impl.")
    yield from (Paragraph(note, "quiet") for note in notes(benchmark, is_brief))


def _costs(benchmark: BenchmarkRecord, rows: Sequence[Result], is_brief: bool) -> Grid:
    counted = benchmark.metrics[0]
    columns: dict[str, MetricInfo] = {
        counted.name.replace("_", " "): counted,
        "failures": FAILURES,
        "speed": RELATIVE_SPEED,
        "chars/s": THROUGHPUT,
        "peak MB": _COSTS["peak_mb"],
        "growth": _COSTS["growth_exponent"],
    }
    if not is_brief:
        names = {"ms for one": "latency_ms", "load s": "load_seconds", "learn s": "fit_seconds"}
        columns |= {heading: _COSTS[name] for heading, name in names.items()}
    cells = {"implementation": [result.impl for result in rows]}
    for heading, metric in columns.items():
        figures = [result.figures.get(metric.name, Figure()) for result in rows]
        if (metric is counted or any(each.value for each in figures)) and (metric is not RELATIVE_SPEED or rows[1:]):
            cells[heading] = [number(each.value, metric) for each in figures]
            if metric is RELATIVE_SPEED:
                cells["95%"] = [interval(each, metric) for each in figures]
            if metric is THROUGHPUT:
                cells[heading] = [cell + REUSED * row.reused for cell, row in zip(cells[heading], rows, strict=True)]
    return Grid(list(cells), list(zip(*cells.values(), strict=True)))


def _pairs(agreement: Agreement, is_brief: bool) -> Grid:
    headings = ["A", "B", "agreement", "95%", "differ on", "commonest kinds (places)"]
    rows = [
        [
            pair.a,
            pair.b,
            percent(pair.agreement),
            percent_range(pair.agreement),
            _so_many(pair.differing, agreement.inputs.split()[-1]),
            _commonest(pair.kinds),
        ]
        for pair in sorted(agreement.pairs, key=lambda pair: -(pair.agreement.value or 0))
    ]
    width = len(headings) - is_brief
    return Grid(headings[:width], [row[:width] for row in rows], text_columns=2)


def _so_many(count: int, plural: str) -> str:
    return f"{count:,} {plural.removesuffix('s') if count == 1 else plural}"


def _commonest(kinds: dict[str, int]) -> str:
    return ", ".join(f"{kind} {places:,}" for kind, places in list(kinds.items())[:3])


def _matrix(pairs: Sequence[RowPair], impls: Sequence[str]) -> Grid:
    figures = {key: pair.agreement for pair in pairs for key in ((pair.a, pair.b), (pair.b, pair.a))}
    cells = [[figures.get((a, b), Figure()) for b in impls] for a in impls]
    gaps = [[0 if each.value is None else 100 - each.value for each in row] for row in cells]
    widest = max(map(max, gaps)) or 1
    return Grid(
        ["", *map(str, range(1, len(impls) + 1))],
        [[f"{at} {impl}", *map(percent, row)] for at, (impl, row) in enumerate(zip(impls, cells, strict=True), 1)],
        shades=[[0, *(gap / widest for gap in row)] for row in gaps],
    )


def _disagreements(agreement: Agreement, size: int, is_brief: bool, excerpts: bool) -> Iterator[Block]:
    if not agreement.kinds:
        yield Paragraph(f"They agree on all of the {agreement.inputs}.")
        return
    yield Heading("Disagreements")
    yield Paragraph(f"At least two differ on {agreement.differing:,} of the {size:,} {agreement.inputs}.")
    rows = [(kind.name, f"{kind.inputs:,}", f"{100 * kind.inputs / size:.1f}") for kind in agreement.kinds]
    yield Grid(["kind", agreement.inputs, "%"], rows)
    for kind in agreement.kinds[: _KINDS_IN_BRIEF if is_brief else None] if excerpts else ():
        for example in kind.examples[: 1 if is_brief else None]:
            lines = [(", ".join(impls), text) for impls, text in example.lines]
            yield Example(f"{kind.name}, at {example.where}", lines)
