import csv
import io
import json
from html.parser import HTMLParser

import pytest
from rich.console import Console

from harness.report.formats import render
from harness.report.terminal import print_run
from harness.runner.job import Batch
from harness.runner.record import Board, Environment, Figure, MetricInfo, Provenance, Result, Run

HOSTILE = "=1+1 <script>$x_%&|[red]$</script>"


def result(impl, f1, speed):
    figures = {"f1": Figure(f1, f1 - 1, f1 + 1, 10), "throughput": Figure(speed, speed / 2, speed * 2, 10)}
    return Result(impl=impl, status="ok", figures=figures | {"peak_mb": Figure(20), "fit_seconds": Figure(1.5)})


@pytest.fixture
def run():
    board = Board(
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
    return Run(started="today", command=f"nlpbench run {HOSTILE}", seed=0, environment=machine, boards=[board])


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
    assert "script" not in page.tags
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert f"Best f1: {HOSTILE} (95.50), ahead of the best reference row, ref/rules (90.00)." in page.text


@pytest.mark.parametrize("format", ["html", "md", "json", "latex"])
def test_every_report_says_that_the_data_is_model_labelled_and_keeps_unavailable_rows(run, format):
    text = render(run, format)
    assert "does not rank the libraries" in text
    assert "peer/absent" in text


def test_csv_has_a_row_for_a_job_without_figures_and_no_formula(run):
    rows = list(csv.reader(io.StringIO(render(run, "csv"))))
    assert rows[0] == "task,dataset,impl,status,metric,value,low,high,n".split(",")
    assert rows[1] == ["tokens", f"'{HOSTILE}", "ref/rules", "ok", "f1", "90", "89", "91", "10"]
    assert rows[-1][2:] == ["peer/absent", "unavailable", "f1", "", "", "", ""]


def test_json_has_null_for_no_figure(run):
    assert json.loads(render(run, "json"))["results"][-1]["value"] is None


def test_markdown_and_latex_escape_names(run):
    assert r"| =1+1 \<script\>\$x\_%\&\|\[red\]\$\</script\> |  | 95.50 | 94.50–96.50 |" in render(run, "md")
    assert r"\$x\_\%\&\textbar{}{[}red{]}\$" in render(run, "latex")


def test_the_terminal_table_fits_and_cuts_no_figure(run):
    run.boards[0].results.append(result("a/" + "long" * 30, 50.0, 10))
    console = Console(width=80, file=io.StringIO())
    print_run(run, console)
    text = console.file.getvalue()
    assert max(map(len, text.splitlines())) <= 80
    assert all(cell in text for cell in ("94.50–96.50", "49.00–51.00", "2M", "[red]", "pip install it"))


@pytest.mark.parametrize(("pace", "warned"), [(1.1, False), (2.0, True)])
def test_an_unsteady_machine_is_announced(run, pace, warned):
    first, second, _ = run.boards[0].results
    first.batches, second.batches = [Batch(0, 10, 1.0, 1.0)], [Batch(0, 10, 1.0, pace)]
    assert (f"varied by a factor of {pace}" in render(run, "md")) == warned
