import runpy

import pytest
from made_up_runs import benchmark, row, run_of, save
from msgspec import structs
from support import ROOT

import nlpbench
from harness.analysis.pairs import publishable
from harness.errors import InputError
from harness.results.record import Figure
from harness.results.store import RunFolder

script = runpy.run_path(str(ROOT / "reports/publish.py"))


def test_the_readme_shows_the_published_results():
    for path, text in script["generated"](ROOT).items():
        assert path.read_text("utf-8") == text, "Run: python reports/publish.py"


@pytest.fixture
def root(tmp_path):
    (tmp_path / "README.md").write_text(f"Before\n{script['START']}\nstale\n{script['END']}\nAfter\n")
    return tmp_path


def table(root, *benchmarks):
    script["publish"]([save(root / "runs/standard", run_of(*benchmarks))], root)
    lines = (root / "README.md").read_text("utf-8").splitlines()
    assert (lines[0], lines[-1], "stale" in lines) == ("Before", "After", False)
    return [line.strip("| ").split(" | ") for line in lines if line.startswith("|")][2:]


def test_a_worked_example(root):
    # A word is 2.5 points. If n words differ, all one way, p is 2 / 2**n: six words are a difference, and five are not.
    rows = table(
        root,
        benchmark(
            "law",
            row("ref/learner", 100, 100, learned=True),
            row("peer/learner", 50, 100, learned=True),
            row("ref/rules", 60, 100),
            row("peer/model", 75, 400, pretrained_on="statutes"),
        ),
        benchmark(
            "news",
            row("ref/learner", 100, 102, learned=True, lexicon="names"),
            row("peer/learner", 85, 100, learned=True),
            row("peer/other-job", 97.5, 100, is_baseline=True),
            is_home=True,
        ),
        benchmark("chat", row("ref/learner@train=news", 100), row("stored/net", 87.5, is_stored=True)),
        benchmark("news, again", row("ref/rules", 50), row("peer/model", 100), sheet="news"),
    )
    assert rows == [
        [
            "**stems**: 1, 1, 1",
            "news, accuracy",
            "100.00 (99.00–101.00) ref/learner, *trained here, with a word list*",
            "85.00 (84.00–86.00) peer/learner, *trained here*",
            "**ahead**",
            "1.02× (tied)",
        ],
        [
            "↳ our worst",
            "law, accuracy",
            "60.00 (59.00–61.00) ref/rules, *untrained*",
            "75.00 (74.00–76.00) peer/model, *pretrained*",
            "**behind**",
            "0.25×",
        ],
    ]
    page = (root / "reports/rivals.md").read_text("utf-8")
    assert "*trained on news* | 87.50 (86.50–88.50) stored/net, *stored outputs* | tied | not timed | 0.062 |" in page
    assert "news, again is not counted" in page
    assert "other-job" not in page
    assert not [path for path in (root / "reports").iterdir() if "secret" in path.read_text("utf-8")]


def test_among_scores_that_print_alike_our_worst_is_the_slowest(root):
    rows = table(
        root,
        benchmark("news", row("ref/a", 90, 100), row("peer/b", 90, 100), is_home=True),
        benchmark("law", row("ref/a", 90, 100), row("peer/b", 90.001, 125)),
        benchmark("chat", row("ref/a", 90, 100), row("peer/b", 90, 200)),
    )
    assert (rows[1][1], rows[1][5]) == ("chat, accuracy", "0.5×")


def test_a_baseline_is_no_rival_and_a_failure_of_ours_is_a_loss(root):
    [only] = table(root, benchmark("news", row("ref/a", 90), row("peer/b", 10, is_baseline=True)))
    assert only[2:4] == ["90.00 (89.00–91.00) ref/a, *untrained*", "no rival"]
    [only] = table(root, benchmark("news", row("ref/a", "error"), row("peer/b", 10)))
    assert (only[0], only[2], only[4]) == ("**stems**: 0, 0, 1", "no figure", "**behind**")


@pytest.mark.parametrize(("rivals_lexicon", "ours"), [("", "ref/plain"), ("its own", "ref/helped")])
def test_a_borrowed_lexicon_meets_only_a_rival_that_has_one(root, rivals_lexicon, ours):
    helped = row("ref/helped", 100, learned=True, lexicon="a peer's", borrows_lexicon=True)
    rival = row("peer/b", 50, learned=True, lexicon=rivals_lexicon)
    [only] = table(root, benchmark("news", helped, row("ref/plain", 75, learned=True), rival))
    assert ours in only[2]


def test_a_rival_that_did_not_run_is_not_hidden(root):
    [only] = table(root, benchmark("news", row("ref/a", 90), row("peer/b", "timeout")))
    assert only[3] == "no rival ran"
    assert "are in no pair: 1." in (root / "README.md").read_text("utf-8")
    assert "has no figure for peer/b (timeout)" in (root / "reports/rivals.md").read_text("utf-8")


def test_a_parser_without_labels_is_met_on_unlabelled_f1(tmp_path):
    gold, bare = tmp_path / "gold.mrg", tmp_path / "bare.mrg"
    gold.write_text("(S (NP (DT a) (NN cat)) (VP (VBD sat) (RB down)))\n")
    bare.write_text("(X (X (DT a) (NN cat)) (X (VBD sat) (RB down)))\n")
    nlpbench.score("parse", gold, bare, name="ref/a", out=tmp_path / "run")
    folder = RunFolder(tmp_path / "run")
    run = folder.load()
    [ours] = run.benchmarks[0].results
    run.benchmarks[0].results.append(structs.replace(ours, impl="peer", figures={"unlabelled_f1": Figure(100)}))
    folder.save(run)
    [pair] = publishable(folder).benchmarks[0].pairs
    assert (pair.metric.name, pair.ours.figure.value, pair.verdict) == ("unlabelled_f1", 100, "tied")


def test_a_changed_result_changes_the_table(root):
    table(root, benchmark("news", row("ref/a", 90), row("peer/b", 50)))
    readme, results = root / "README.md", root / "reports/standard.json"
    assert script["generated"](root)[readme] == readme.read_text("utf-8")
    results.write_text(results.read_text("utf-8").replace('"value":90', '"value":80'), "utf-8")
    assert script["generated"](root)[readme] != readme.read_text("utf-8")


def test_an_unfinished_run_is_not_published(root):
    run = run_of(benchmark("news", row("ref/a", 90)))
    run.finished = None
    with pytest.raises(InputError, match="did not finish"):
        script["publish"]([save(root / "runs/standard", run)], root)
    assert not (root / "reports").exists()
