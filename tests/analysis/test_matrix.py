import csv
import io
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_runs import benchmark, row, run_of, save
from rich.console import Console

import nlpbench
from harness.analysis.matrix import matrices, matrix_frame
from harness.report.findings import findings, pareto_front
from harness.report.terminal import print_run
from harness.results.record import MetricInfo

HOSTILE = "=<b>x_&"


def domains():
    return run_of(
        benchmark(
            "law",
            row("peer", 80),
            row("ref/a", 75, p_holm=0.3, learned=True),
            row("ref/a@train=news", 60, p_holm=0.01),
            row(HOSTILE, "timeout"),
        ),
        benchmark(
            "news",
            row("ref/a", 95, learned=True),
            row("peer", 85, p_holm=0.01),
            row(HOSTILE, 95, p_holm=1),
            is_home=True,
        ),
        benchmark("chat", row(HOSTILE, 70), row("peer", 65, p_holm=0.2), row("ref/a@train=news", 60, p_holm=0.01)),
        benchmark("lost", row("peer", "unavailable"), size=0),
    )


def frame_of(*benchmarks):
    return matrix_frame(matrices(benchmarks))


def test_a_worked_example(tmp_path):
    frame = nlpbench.matrix(save(tmp_path, domains()))
    assert list(frame.dataset[:4]) == ["news", "law", "chat", "lost"]
    assert frame.groupby("impl").standing.agg(list).to_dict() == {
        "peer": ["worse", "best", "tied", "no data"],
        "ref/a@train=news": ["best", "worse", "worse", "no data"],
        "ref/a": ["best", "tied", "no row", "no data"],
        HOSTILE: ["tied", "timeout", "best", "no data"],
    }
    rows = frame.drop_duplicates("impl").set_index("impl")
    assert list(rows.index) == ["peer", "ref/a@train=news", HOSTILE, "ref/a"]
    summary = rows[["rank", "mean_gap", "worst_gap", "worst_dataset", "drop", "gap_growth"]]
    assert list(summary.loc["peer"]) == [1, (10 + 0 + 5) / 3, 10, "news", 85 - (80 + 65) / 2, (0 + 5) / 2 - 10]
    assert list(summary.loc["ref/a@train=news"]) == [2, (0 + 20 + 10) / 3, 20, "law", 95 - 60, (20 + 10) / 2]
    assert summary.loc[[HOSTILE, "ref/a"]].isna().all(axis=None)
    assert list(rows.loc[HOSTILE, ["covered", "datasets", "best_or_tied"]]) == [2, 3, 2]


@given(st.lists(st.lists(st.sampled_from([None, 10, 50, 90]), min_size=3, max_size=3), min_size=2, max_size=4))
def test_losing_a_cell_never_moves_a_row_up(table):
    def place(own):
        columns = [
            benchmark(f"d{at}", row("mine", score), *(row(f"p{n}", each) for n, each in enumerate(others)), row("z", 1))
            for at, (score, *others) in enumerate(zip(own, *table, strict=True))
        ]
        names = [each.impl for each in matrices(columns)[0].rows]
        return names.index("mine")

    assert place([90, 50, 10]) <= place([90, 50, None]) <= place([90, "error", None])


def test_perplexity_has_relative_gaps_and_no_drop():
    def scored(name, a, b, **fields):
        rows = row("a", a, metric="perplexity"), row("b", b, metric="perplexity")
        return benchmark(name, *rows, metrics=[MetricInfo("perplexity", "", "lower", 1)], **fields)

    frame = frame_of(scored("small", 50, 60, is_home=True), scored("large", 1100, 1000))
    assert list(frame.impl) == ["a", "a", "b", "b"]
    assert list(frame.gap) == pytest.approx([0, 10, 20, 0])
    assert list(frame.standing) == ["best", "untested", "untested", "best"]
    assert frame["drop"].isna().all()


def test_only_further_data_with_the_same_metric_is_a_further_dataset():
    others = [
        benchmark("news, swept", row("a:n=1", 90, sweep={"n": "1"}), sheet="news", checksum="news"),
        benchmark("news, first 5", row("a", 90), sheet="news", size=5),
        benchmark("news", row("a", 90)),
        benchmark("spec", row("a", 100), labels="conformance"),
        benchmark("groups", row("a", 90, metric="f1"), metrics=[MetricInfo("f1", "", "higher", 2)]),
    ]
    assert frame_of(*others).empty
    [matrix] = matrices([*others, benchmark("law", row("a", None), row("b", 50))])
    assert matrix.datasets == ["news", "law"]
    assert list(matrix.left_out) == ["news, swept", "news, first 5", "spec", "groups"]
    assert [cell.standing for cell in matrix.rows[0].cells] == ["best", "undefined"]


def test_several_runs_are_put_together(tmp_path):
    old = run_of(benchmark("news", row("a", 50), is_home=True), benchmark("law", row("a", 60)))
    new = run_of(benchmark("news", row("a", 90)), benchmark("law", row("a", "error"), size=0), started="2031")
    frame = nlpbench.matrix([save(tmp_path / "new", new), save(tmp_path / "old", old)])
    assert (list(frame.value), list(frame["drop"])) == ([90, 60], [30, 30])


def test_every_format_has_it_before_the_detail(tmp_path):
    folder = save(tmp_path, domains())
    console = Console(width=80, file=io.StringIO())
    print_run(domains(), console)
    texts = {format: nlpbench.report(folder, format) for format in ("md", "latex", "html")}
    for text in (*texts.values(), console.file.getvalue()):
        assert text.index("stems across 4 datasets") < text.index("2 of 3") < text.rindex("stems on law")
        assert "no data" in text
    assert "<b>x" not in texts["html"]
    assert (
        "| peer | 1 | 2 | 5.00 | 10.00 | news | 12.50 | -7.50 | 85.00 | \\* 80.00 | = 65.00 | no data |" in texts["md"]
    )
    assert "…" not in console.file.getvalue()
    assert json.loads(nlpbench.report(folder, "json"))["matrix"][0]["mean_gap"] == 5
    assert list(csv.DictReader(io.StringIO(nlpbench.report(folder, "matrix-csv"))))[8]["impl"] == f"'{HOSTILE}"


def mixed():
    return benchmark(
        "news",
        row("stored/net", 100, is_stored=True),
        row("ref/a@train=law", 90, 100, p_holm=0.01),
        row("peer/a", 80, 400, p_holm=0.01),
        row("peer/other-job", 50, 9000, p_holm=0.01, is_baseline=True),
    )


def test_a_baseline_is_never_the_pick_for_speed():
    assert findings(mixed()) == [
        "stored/net has the best accuracy, 100.00.",
        "Our best is behind it: ref/a@train=law, 90.00.",
        "peer/a is the fastest, leaving out baselines, at 400 words a second, with accuracy 80.00.",
        "Our fastest is slower than peer/a: ref/a@train=law, at 100 words a second.",
    ]
    assert pareto_front(mixed()) == ["ref/a@train=law", "peer/a"]
    led = benchmark("news", row("peer/b", 90, 900, is_baseline=True), row("ref/a", 80, 100, p_holm=0.01))
    assert findings(led)[0].startswith("peer/b (a baseline) has the best")
    assert findings(led)[2].startswith("ref/a is the fastest, leaving out baselines")


def test_stored_rows_baselines_and_rows_that_learned_elsewhere_are_marked_and_usable(tmp_path):
    folder = save(tmp_path / "run", run_of(mixed()))
    text = nlpbench.report(folder)
    kinds = {"stored/net": "stored outputs", "ref/a@train=law": "trained on law", "peer/other-job": "baseline"}
    assert all(f"| {impl} | {kind} |" in text for impl, kind in kinds.items())
    assert "nothing ran, so it has no speed" in text
    rows = nlpbench.results(folder).drop_duplicates("impl")
    assert list(rows.is_baseline) == [False, False, False, True]
    assert list(rows.learned_from) == ["", "law", "", ""]
    compared = nlpbench.compare(folder)
    assert list(compared.b_is_baseline) == [False, False, True]
    assert pd.isna(compared.speed).all()
    assert len(nlpbench.diff(folder, "stems", "stored/net", "ref/a")) == 4
    assert "(baseline)" in nlpbench.report(folder, "html")
