import copy
import csv
import io
import json
import math
from html.parser import HTMLParser

import pytest
from rich.console import Console

from harness.report import formats, plots
from harness.report.findings import findings, pareto_front
from harness.report.runs import ReportedRuns
from harness.report.terminal import print_run
from harness.results.record import BenchmarkRecord, Environment, Figure, MetricInfo, Provenance, Result, Run
from harness.results.timings import Batch, Timing

HOSTILE = "=1+1 <script>$x_%&|[red]$</script>"


def render(run, format):
    return formats.render(ReportedRuns([run]), format)


def result(impl, f1, speed):
    figures = {"f1": Figure(f1, f1 - 1, f1 + 1, 10), "throughput": Figure(speed, speed / 2, speed * 2, 10)}
    timing = Timing(scale="one", host="", seconds=1 / speed, margin=0.05, unsteadiness=0, workloads=1, turns=20)
    figures |= {"relative_speed": Figure(speed / 2e6), "peak_mb": Figure(20), "fit_seconds": Figure(1.5)}
    return Result(impl=impl, status="ok", figures=figures, timing=timing)


@pytest.fixture
def run():
    benchmark = BenchmarkRecord(
        task="tokens",
        dataset=HOSTILE,
        split="test",
        lang="en",
        provenance=Provenance(title="A sample", labels="model-labelled"),
        checksum="0" * 64,
        size=10,
        units=100,
        unit="words",
        resampled="examples",
        metrics=[MetricInfo("f1", "F1", "higher", 2)],
        counts=[],
        examples="",
        results=[
            result("ref/rules", 90.0, 2_000_000),
            result(HOSTILE, 95.5, 1000),
            Result(impl="peer/absent", status="unavailable", reason="Run: pip install it"),
        ],
    )
    machine = Environment(nlpbench="1", python="3", system="Linux", processor="CPU", cores=2, memory_mb=4096)
    return Run(started="today", command=f"nlpbench run {HOSTILE}", seed=0, environment=machine, benchmarks=[benchmark])


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


def test_the_page_is_self_contained_and_names_stay_text(run):
    page = Page(render(run, "html"))
    assert {"table", "svg"} <= page.tags
    assert render(run, "html").count("<script") == 1
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert f"{HOSTILE} has the best f1, 95.50" in page.text


def test_the_findings_follow_from_the_figures(run):
    benchmark = run.benchmarks[0]
    benchmark.results += [
        result("peer/near", 95.0, 5000),
        result("peer/slow", 80.0, 10),
        result("peer/fast", 70.0, 4e6),
    ]
    for each in benchmark.results:
        each.p_holm = 0.2 if each.impl == "peer/near" else 0.01
    assert findings(benchmark) == [
        f"{HOSTILE} has the best f1, 95.50, tied with peer/near.",
        "Our best is behind it: ref/rules, 90.00.",
        "The pick for speed is peer/near, which is tied with the best, at 5.0 times the best one's speed.",
        "peer/fast is the fastest, at 4,000 times the best one's speed, with f1 70.00.",
        "Our fastest is slower than peer/fast: ref/rules, at 2M words a second.",
    ]
    assert pareto_front(benchmark) == [HOSTILE, "peer/near", "ref/rules", "peer/fast"]
    benchmark.results[-1].is_floor = True
    assert findings(benchmark)[3].startswith("ref/rules is the fastest, leaving out baselines, at 2,000 times")
    benchmark.results[-1].is_floor = False
    benchmark.metrics = [MetricInfo("f1", "", "lower", 2)]
    assert pareto_front(benchmark) == ["peer/fast"]
    assert findings(benchmark)[2] == "peer/fast is also the fastest, at 4M words a second."


def test_a_pick_that_is_tied_but_far_from_the_best_comes_with_its_score_and_a_warning(run):
    benchmark = run.benchmarks[0]
    benchmark.results[0].p_holm = 0.06
    assert findings(benchmark)[1] == (
        "The pick for speed is ref/rules, which is tied with the best, at 2,000 times the best one's speed. "
        "Its f1 is 90.00, so on more data it may prove worse."
    )


def test_a_pick_that_equals_a_leading_baseline_has_no_warning(run):
    benchmark = run.benchmarks[0]
    benchmark.results = [result("ref/copy", 100.0, 9000), result("ref/rules", 100.0, 3000)]
    benchmark.results[0].is_floor, benchmark.results[1].p_holm = True, 1.0
    assert (
        findings(benchmark)[1] == "The pick for speed is ref/rules, which is tied with the best, at 3k words a second."
    )


@pytest.mark.parametrize(
    ("speed", "is_paired", "sentence"),
    [
        (1050, True, f"{HOSTILE} is tied with ref/rules for fastest, at 1k words a second."),
        (950, True, f"{HOSTILE} is tied with ref/rules for fastest, at 1k words a second."),
        (1200, True, "ref/rules is the fastest, at 1.2 times the best one's speed, with f1 90.00."),
        (1800, False, f"{HOSTILE} is tied with ref/rules for fastest, at 1k words a second."),
    ],
)
def test_no_row_is_called_faster_within_the_interval(run, speed, is_paired, sentence):
    benchmark = run.benchmarks[0]
    benchmark.results[0] = result("ref/rules", 90.0, speed)
    if not is_paired:
        benchmark.results[0].timing = None
    assert findings(benchmark)[1:] == [sentence]
    assert len(pareto_front(benchmark)) == 1 + ("tied" not in sentence)


def test_a_seed_that_fails_leaves_a_gap_in_the_mean(run):
    benchmark, scores = run.benchmarks[0], {(4, 0): 100, (4, 1): 0, (5, 0): 100, (5, 1): None}
    benchmark.results = []
    for (length, seed), score in scores.items():
        name = f"mine:length={length}@seed={seed}"
        benchmark.results.append(Result(impl=name, status="error") if score is None else result(name, score, 1))
        benchmark.results[-1].sweep = {"length": str(length), "seed": str(seed)}
    [plot] = plots._sweeps(benchmark)
    assert plot.series == {"mine": [50, pytest.approx(math.nan, nan_ok=True)]}
    assert "with a gap where a job has no figure" in render(run, "html")


@pytest.mark.parametrize("format", ["html", "md", "json", "latex"])
def test_every_report_shows_the_language_and_that_it_was_assumed(run, format):
    run.benchmarks[0].lang_source = "assumed"
    assert "en, assumed" in render(run, format)


@pytest.mark.parametrize("format", ["html", "md", "json", "latex", "csv"])
def test_control_characters_reach_no_report(run, format):
    run.benchmarks[0].dataset = "a\x1b[2J\x07\x9bb"
    assert not set(render(run, format)) & set("\x1b\x07\x9b")


def test_several_runs_give_a_history_of_the_same_examples_only(run):
    earlier, other_data = copy.deepcopy(run), copy.deepcopy(run)
    earlier.benchmarks[0].results[0] = result("ref/rules", 85.0, 1000)
    other_data.benchmarks[0].checksum = "1" * 64
    reported = ReportedRuns([earlier, other_data, run])
    assert "| ref/rules | 85.00 | 90.00 |" in formats.render(reported, "md")
    assert "History of f1" in formats.render(reported, "html")
    assert "History" not in render(run, "html")


@pytest.mark.parametrize("format", ["html", "md", "json", "latex"])
def test_every_report_says_that_the_data_is_model_labelled_and_keeps_unavailable_rows(run, format):
    text = render(run, format)
    assert "does not rank the libraries" in text
    assert "peer/absent" in text


def test_csv_has_a_row_for_a_job_without_figures_and_no_formula(run):
    rows = list(csv.reader(io.StringIO(render(run, "csv"))))
    assert rows[0] == "task,dataset,impl,status,metric,value,low,high,n,is_baseline,learned_from,is_stored".split(",")
    assert rows[1] == ["tokens", f"'{HOSTILE}", "ref/rules", "ok", "f1", "90", "89", "91", "10", "False", "", "False"]
    assert rows[-1][2:] == ["peer/absent", "unavailable", "f1", "", "", "", "", "False", "", "False"]


def test_json_has_null_for_no_figure(run):
    assert json.loads(render(run, "json"))["results"][-1]["value"] is None


def test_markdown_and_latex_escape_names(run):
    assert r"| =1+1 \<script\>\$x\_%\&\|\[red\]\$\</script\> |  | 95.50 | 94.50–96.50 |" in render(run, "md")
    assert r"\$x\_\%\&\textbar{}{[}red{]}\$" in render(run, "latex")


def test_the_terminal_table_fits_and_cuts_no_figure(run):
    run.benchmarks[0].results.append(result("a/" + "long" * 30, 50.0, 10))
    console = Console(width=80, file=io.StringIO())
    print_run(run, console)
    text = console.file.getvalue()
    assert max(map(len, text.splitlines())) <= 80
    assert all(cell in text for cell in ("94.50–96.50", "49.00–51.00", "2M", "[red]", "pip install it"))


@pytest.mark.parametrize(("pace", "warned"), [(1.1, False), (2.0, True)])
def test_an_unsteady_machine_is_announced_for_rows_that_were_timed_apart(run, pace, warned):
    first, second, _ = run.benchmarks[0].results
    first.timing = second.timing = None
    first.batches, second.batches = [Batch(0, 10, 1.0, 1.0)], [Batch(0, 10, 1.0, pace)]
    assert (f"varied by a factor of {pace}" in render(run, "md")) == warned
