"""The scorecard as it is read: in Markdown, HTML, the terminal and a notebook."""

import io
import pickle

import pandas as pd
import pytest
from made_up_runs import benchmark, row, run_of, save
from rich.cells import cell_len
from rich.console import Console

import nlpbench
from harness.analysis.picks import picks_of
from harness.report.formats import render
from harness.report.runs import ReportedRuns
from harness.report.scorecard_plot import dots
from harness.report.scorecard_terminal import print_scorecard
from harness.report.terminal import print_run
from harness.tasks import all_tasks

WORSE, TIED = {"p_holm": 0.001}, {"p_holm": 0.4}
HOSTILE = "<i>x</i>|[red]\x1b[2J"


def printed(run, show=print_scorecard, width=80):
    console = Console(width=width, file=io.StringIO())
    show(run, console)
    return console.file.getvalue()


def report(run, format):
    return printed(run, print_run, 500) if format == "terminal" else render(ReportedRuns([run]), format)


def cells(*rows, **fields):
    """The scorecard's line in Markdown, but for the task."""
    line = report(run_of(benchmark("news", *rows, **fields)), "md").partition("| **stems**")[2].partition("\n")[0]
    return line.removesuffix(" |").split(" | ")[1:]


def test_a_worked_example():
    rows = (
        row("ref/learner", 90, 100, learned=True),
        row("lib/model", 89.5, 470, pretrained_on="books", **WORSE),
        row("ref/copy", 40, 9000, is_floor=True, **WORSE),
    )
    assert cells(*rows) == [
        "ref/learner *(trained here)*: 90.00 (89.00–91.00)",
        "lib/model *(pretrained)*: 89.50 **close‡** 4.7× the speed",
        "lib/model *(pretrained)*: 89.50 **behind‡**",
    ]
    line = printed(run_of(benchmark("news", *rows)), width=100).splitlines()[1]
    assert line.split() == "stems news ref/learner 90.00 ±1.0 lib/model 4.7×‡ lib/model 89.50 behind‡".split()


@pytest.mark.parametrize(
    ("test", "most_accurate", "rival"),
    [
        (WORSE, "90.00 (89.00–91.00)", "90.00 **wins** over ref/a (85.00)"),
        (TIED, "90.00 (89.00–91.00) **tied** with ref/a", "90.00 **tied** with ref/a (85.00)"),
        ({}, "90.00 (89.00–91.00)", "90.00 **untested** with ref/a (85.00)"),
    ],
)
def test_a_rival_that_leads_is_shown_as_winning_or_tied(test, most_accurate, rival):
    rows = row("ref/a", 85, **test), row("lib/b", 90)
    assert cells(*rows) == [f"lib/b *(untrained)*: {most_accurate}", "not timed", f"lib/b *(untrained)*: {rival}"]
    assert printed(run_of(benchmark("news", *rows))).splitlines()[1].endswith(rival.split("**")[1])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            [row("mine.py:f", 90, 2500)],
            ["mine.py:f: 90.00 (89.00–91.00) the only score", "mine.py:f: the same, at 2.5k words/s", "none was run"],
        ),
        ([row("ref/a", "timeout"), row("lib/b", "error")], ["no score: timeout, error", "", ""]),
        (
            [row("ref/a", 90), row("lib/b", "unavailable")],
            ["ref/a *(untrained)*: 90.00 (89.00–91.00) the only score", "not timed", "none has a score"],
        ),
        (
            [row("ref/copy", 90, 900, is_floor=True), row("ref/a", 70, 100, **WORSE)],
            [
                "ref/copy *(baseline)*: 90.00 (89.00–91.00)",
                "only baselines are close",
                "none was run",
                "ref/a is behind, at 70.00.",
            ],
        ),
        (
            [row("ref/a", 90), row("lib/b", 95, barred="loses 9% of the text")],
            [
                "ref/a *(untrained)*: 90.00 (89.00–91.00)",
                "not timed",
                "none can win",
                "lib/b scores 95.00 but cannot win: it loses 9% of the text.",
            ],
        ),
        (
            [row("ref/a", 90), row("mine.py:f", "error")],
            [
                "ref/a *(untrained)*: 90.00 (89.00–91.00) the only score",
                "not timed",
                "ref/a *(untrained)*: 90.00 **wins**",
                "mine.py:f has no score: error.",
            ],
        ),
    ],
    ids=["one row", "all failed", "no rival ran", "a baseline leads", "barred", "yours failed"],
)
def test_an_odd_run_says_why_a_cell_is_empty(rows, expected):
    assert cells(*rows) == expected
    assert all(remark in printed(run_of(benchmark("news", *rows))) for remark in expected[3:])


def test_the_users_row_is_on_the_scorecard_even_when_it_loses():
    rows = row("ref/a", 90), row("lib/b", 85, **WORSE), row("mine.py:f", 70, **WORSE)
    assert cells(*rows)[2].endswith("**wins** over mine.py:f (70.00)")
    assert "mine.py:f has 70.00" in printed(run_of(benchmark("news", *rows)))


def every_task(datasets):
    """Names are long, and the rival wins on each task's last dataset of several."""
    ours, theirs = "ref/modified-kneser-ney:h=1,v=3,smooth=both", "sentencepiece/分かち書きの単語:split_by_script=false"

    def rows(at):
        first, second = (theirs, ours) if 0 < at == datasets - 1 else (ours, theirs)
        return row(first, 232.31, 100, learned=True), row(second, 231, 437_000, **WORSE)

    tasks = [task.name for task in all_tasks()][: 15 if datasets == 1 else 4]
    return run_of(*(benchmark(f"ud-corpus-{at}", *rows(at), task=task) for task in tasks for at in range(datasets)))


@pytest.mark.parametrize("datasets", [1, 9])
def test_the_terminal_has_a_line_a_task_in_one_screen_and_cuts_no_figure(datasets):
    run = every_task(datasets)
    lines = printed(run).splitlines()
    assert len(lines) <= 24
    assert max(map(cell_len, lines)) <= 80
    tasks = list(dict.fromkeys(each.task for each in run.benchmarks))
    assert [line.split()[0] for line in lines if "232.31  ±1.0" in line and "4,400×‡" in line] == tasks


@pytest.mark.parametrize("format", ["terminal", "md", "html"])
def test_a_rivals_win_on_another_dataset_is_on_the_first_screen(format):
    run = every_task(9)
    text = printed(run, width=200) if format == "terminal" else report(run, format).partition("Across datasets")[0]
    assert text.count("On ud-corpus-8 a rival wins‡: sentencepiece/") == 4


def test_with_no_room_for_names_the_terminal_counts_where_the_winner_differs():
    run = every_task(1)
    run.benchmarks += [
        benchmark(name, row(f"lib/{name}", 90), row("ref/a", 50, **WORSE), task="tokens") for name in "abcdefghijklmnop"
    ]
    assert "The best differs on 16 of 16 other datasets; a rival wins 16." in " ".join(printed(run).split())


def test_the_full_terminal_output_ends_with_the_scorecard_if_there_are_several_benchmarks():
    several, one = every_task(9), run_of(benchmark("news", row("ref/a", 90)))
    assert printed(several, print_run).endswith(printed(several))
    assert "most accurate" not in printed(one, print_run)


@pytest.mark.parametrize("format", ["md", "html"])
def test_the_scorecard_comes_first_then_the_matrices_then_the_detail(format):
    run = run_of(benchmark("news", row("ref/a", 90)), benchmark("law", row("ref/a", 80)))
    text = report(run, format)
    assert text.index("Pick for speed") < text.index("stems across 2 datasets") < text.index("alone has a figure")


@pytest.mark.parametrize("format", ["terminal", "md", "html"])
def test_each_caveat_is_said_once_with_where_it_holds(format):
    def noted(dataset, *caveats, **fields):
        rows = row("ref/a", 90), row("lib/b", "unavailable", reason="Install it.")
        return benchmark(dataset, *rows, caveats=list(caveats), **fields)

    text = report(
        run_of(
            noted("news", "It is old.", labels="model-labelled"),
            noted("law", "It is old.", "It is short.", labels="model-labelled"),
            noted("chat"),
        ),
        format,
    )
    assert [text.count(each) for each in ("It is old.", "It is short.", "Install it.", "does not rank")] == [1] * 4
    assert "news; law: It is old." in text
    assert "news; law: The data is model-labelled" in text
    assert format == "terminal" or text.index("does not rank") < text.index("Pick for speed")


def test_the_scorecard_warns_that_one_example_cannot_show_a_tie():
    assert "too little for an interval" in printed(run_of(benchmark("news", row("ref/a", 90), size=1)), width=200)


def test_a_benchmark_points_to_the_notes_that_it_shares():
    run = run_of(*(benchmark(name, row("ref/a", 90), caveats=["It is old."] * (name != "b")) for name in "abc"))
    sections = report(run, "md").split("\n## stems on ")
    assert "1. a; c: It is old." in sections[0]
    assert ["See note 1." in each for each in sections[1:]] == [True, False, True]


def test_the_small_plot_has_speed_across_and_distance_from_the_best_down():
    rows = (
        row("ref/best", 100, 10),
        row("lib/close", 99, 100, **WORSE),
        row("lib/far", 20, 1000, **WORSE),
        row("ref/copy", 10, 90_000, is_floor=True, **WORSE),
    )
    found = {dot.impl: (dot.x, dot.y, dot.is_pick) for dot in dots(picks_of(benchmark("news", *rows)))}
    assert found == {
        "ref/best": (pytest.approx(0), 0, False),
        "lib/close": (pytest.approx(0.5), pytest.approx(0.2), True),
        "lib/far": (pytest.approx(1), 1, False),
    }


@pytest.fixture
def results(tmp_path):
    run = run_of(benchmark(HOSTILE, row("ref/a", 90, 100), row(HOSTILE, 80, 900, **WORSE)))
    return lambda: nlpbench.results(save(tmp_path, run))


def test_results_display_as_the_scorecard_and_names_stay_text(results):
    page = results()._repr_html_()
    assert "Pick for speed" in page
    assert "&lt;i&gt;x&lt;/i&gt;" in page
    assert not any(each in page for each in ("<i>", "\x1b", "<script", "href"))


def test_results_are_a_plain_data_frame(results):
    frame = results()
    assert type(frame) is pd.DataFrame
    assert b"harness" not in pickle.dumps(frame)
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(frame)), frame)
    assert not frame.attrs


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame[frame.metric == "accuracy"],
        lambda frame: frame.head(),
        lambda frame: frame.sort_values("value"),
        lambda frame: setattr(frame, "columns", frame.columns.str.upper()),
        lambda frame: frame.insert(0, "mine", 1),
        lambda frame: frame.loc.__setitem__((0, "value"), 1.0),
    ],
)
def test_a_filtered_or_changed_frame_displays_as_a_table(results, change):
    frame = results()
    changed = change(frame)
    shown = frame if changed is None else changed
    assert shown._repr_html_() == shown.copy()._repr_html_()
    assert 'class="dataframe"' in shown._repr_html_()


@pytest.mark.long
def test_run_and_score_display_as_the_scorecard_too(here):
    (here / "gold.tsv").write_text("cats\tcat\nran\trun\n")
    (here / "out.txt").write_text("cat\nran\n")
    assert "<b>50.00</b>" in nlpbench.score("stems", "gold.tsv", "out.txt")._repr_html_()
    assert "<b>50.00</b>" in nlpbench.run("stems", test="gold.tsv", impls="ref/porter")._repr_html_()
