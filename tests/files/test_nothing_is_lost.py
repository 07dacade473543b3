"""We delete or replace only what we can prove that we wrote, and never an input."""

import shutil
import tomllib
from pathlib import Path

import pytest
from support import ROOT, cli, write

import nlpbench
from harness.formats.toml_comments import with_comments_of

pytestmark = pytest.mark.long


@pytest.fixture(autouse=True)
def _files(here):
    write("gold.tsv", "cats\tcat\ndogs\tdog\ngeese\tgoose\n")
    write("corpus.txt", "a b c\na b d\n")


def run(**options):
    return nlpbench.run("stems", **{"test": "gold.tsv", "impls": "ref/porter", "out": "out", **options})


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file() and ".nlpbench" not in path.name}


def assert_refused(action, message="would be lost"):
    before = snapshot()
    with pytest.raises(nlpbench.InputError, match=message):
        action()
    assert snapshot() == before


def test_a_run_keeps_files_whose_names_look_like_ours():
    run()
    [ours] = Path("out/predictions").iterdir()
    copy = Path(shutil.copy(ours, ours.with_name(f"kept.{ours.name}")))
    names = ["logs/train.202412210930.log", "predictions/bert.202412210930.jsonl", ".lock"]
    theirs = [write(f"out/{name}", "mine") for name in names]
    run(limit=1)
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    assert (copy.exists(), ours.exists()) == (True, False)


def test_a_run_keeps_an_earlier_runs_file_that_has_been_edited():
    run()
    [edited] = Path("out/predictions").iterdir()
    write(edited, "my corrections")
    run(limit=1)
    assert edited.read_text() == "my corrections"


@pytest.mark.parametrize("name", ["report.md", "report.html", "results.csv"])
def test_an_edited_report_is_not_replaced(name):
    run()
    with Path("out", name).open("a") as report:
        report.write("my notes")
    assert_refused(run, f"{name}: .* edited since")


def test_a_run_of_an_earlier_release_is_replaced_but_not_a_file_beside_it():
    shutil.copytree(ROOT / "tests/stored/v1/run", "out")
    write("out/report.md", "my thesis")
    assert_refused(run)
    Path("out/report.md").unlink()
    run()
    assert len(list(Path("out/predictions").iterdir())) == 1


def test_save_replaces_a_model_and_nothing_else():
    def save(path, **options):
        nlpbench.apply("lm", "", **{"impl": "ref/kneser-ney", "train": "corpus.txt", "save": path, **options})

    Path("link.txt").symlink_to("corpus.txt")
    write("settings.json", '{"version": 1}')
    assert_refused(lambda: save("corpus.txt"), "is an input")
    assert_refused(lambda: save("link.txt"), "is an input")
    assert_refused(lambda: save("settings.json"))
    save("model.json")
    save("model.json", impl="ref/add-k")
    assert "ref/add-k" in Path("model.json").read_text()
    assert cli("apply", "lm", "model.json", "--train", "corpus.txt", "--save", "model.json").returncode == 2


def test_a_model_in_the_users_own_format_can_be_saved_again():
    write(
        "own_model.py",
        """
        class Stemmer:
            def fit(self, examples): self.size = len(examples)
            def predict(self, words): return words
            def save(self, path): open(path, "w").write(f"size {self.size}")
            @classmethod
            def load(cls, path): return cls()
        """,
    )
    command = "apply stems --impl own_model.py:Stemmer --train gold.tsv --save model.bin".split()
    assert [cli(*command).returncode for _ in range(2)] == [0, 0]
    write("model.bin", "something else")
    assert cli(*command).returncode == 2


def test_stats_replaces_only_its_own_files():
    write("theirs/stats.csv", "statistic,value\nheight,2\n")
    assert_refused(lambda: nlpbench.stats("corpus.txt", out="theirs"))
    nlpbench.stats("corpus.txt", out="out")
    nlpbench.stats("gold.tsv", out="out")
    assert "geese" in Path("out/frequencies.csv").read_text()
    assert_refused(lambda: nlpbench.stats("out/frequencies.csv", out="out"), "is an input")
    Path("out/.nlpbench-files.json").unlink()  # as an earlier release left it
    nlpbench.stats("corpus.txt", out="out")
    assert "geese" not in Path("out/frequencies.csv").read_text()


@pytest.mark.parametrize("summary", ["markdown", "junit"])
def test_a_summary_replaces_only_a_summary(summary):
    def check(path):
        nlpbench.check("out", "baseline.toml", update=True, **{summary: path})

    run()
    assert_refused(lambda: check("gold.tsv"))
    assert_refused(lambda: check("out/run.json"))
    assert_refused(lambda: check("baseline.toml"), "must be different files")
    check(write("summary", ""))
    check("summary")
    write("summary", Path("summary").read_text() + "my notes")
    assert_refused(lambda: check("summary"))


def test_a_learning_curve_does_not_replace_the_grammar():
    grammar = write("grammar.txt", "S -> 'a' [1.0]\n")
    arguments = ["trees", "em", grammar, write("text.txt", "a\n"), "--rounds", "1", "--curve"]
    assert [cli(*arguments, name).returncode for name in (grammar, "gold.tsv", "c.csv", "c.csv")] == [2, 2, 0, 0]
    assert grammar.read_text() == "S -> 'a' [1.0]\n"


def test_updating_a_baseline_keeps_its_comments():
    run(impls=["ref/porter", "ref/unchanged"])
    nlpbench.check("out", "baseline.toml", update=True)
    text = Path("baseline.toml").read_text()
    text = text.replace("accuracy = 0.0", "# agreed in review\naccuracy = 0.5  # noise", 1)
    text = text.replace('impl = "ref/unchanged"', 'impl = "ref/unchanged"  # the floor')
    write("baseline.toml", "# Owner: search team\n" + text.replace('"ref/porter"', '"ref/porter"  # in production'))
    run(impls=["ref/porter2", "ref/porter"], limit=2)
    for _ in range(2):
        nlpbench.check("out", "baseline.toml", update=True)
    updated = Path("baseline.toml").read_text()
    assert "# agreed in review\naccuracy = 0.5  # noise\n" in updated
    assert 'impl = "ref/porter"  # in production\n' in updated
    assert [updated.count(each) for each in ("# Owner: search team", "# the floor", "# An nlpbench")] == [1, 1, 1]
    assert nlpbench.check("out", "baseline.toml").state.tolist() == ["same", "same"]


def test_a_hash_inside_a_string_is_no_comment():
    old = 'a = "x # y \\" # z"\nb = [  # first\n  1,  # second\n]\nc = """\n# text\n"""\n'
    new = with_comments_of(old, "a = 1\nb = 2\nc = 3\n", ())
    assert new == "a = 1\nb = 2  # first  # second\nc = 3\n"
    assert tomllib.loads(new) == {"a": 1, "b": 2, "c": 3}


@pytest.mark.parametrize(
    "slip",
    ["--test absent.tsv", "--test gold.tsv --limit 0", "--test gold.tsv --limit x", "--test gold.tsv --impl a.py:b"],
)
def test_after_a_refused_run_the_earlier_one_is_kept_but_does_not_pass(slip):
    run()
    nlpbench.check("out", "baseline.toml", update=True)
    assert cli("run", "stems", *slip.split(), "--out", "out").returncode == 2
    assert not nlpbench.check("out", "baseline.toml").passed.any()
    assert not nlpbench.check("out", "baseline.toml", update=True).passed.any()
    assert set(nlpbench.results("out").status) == {"ok"}
    run()
    assert nlpbench.check("out", "baseline.toml").passed.all()
