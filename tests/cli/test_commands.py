import resource
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from support import COMMAND, STARTER, cli, write

import nlpbench

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.long
@pytest.mark.parametrize("arguments", ["--help", "run --help", "list tasks", "list impls", "list datasets"])
def test_help_and_lists_import_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "nlpbench", *arguments.split()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"spacy", "numba", "nltk", "pandas", "matplotlib"}


@pytest.mark.long
def test_a_run_on_the_users_files_writes_its_folder_and_agrees_with_python(here):
    files = {"train": STARTER / "trees-train.mrg", "test": STARTER / "trees-test.mrg"}
    done = cli("run", "--train", files["train"], "--test", files["test"], "--impl", "ref/cky:h=1")
    [folder] = (here / "runs").iterdir()
    assert done.returncode == 0
    assert "ref/cky:h=1" in done.stdout
    assert done.stdout.endswith(f"Report: {folder.relative_to(here) / 'report.html'}\n")
    assert "[1/1]" in done.stderr
    assert {"report.html", "report.md", "run.json", "results.csv", "predictions"} <= {p.name for p in folder.iterdir()}
    assert cli("report", folder, "--format", "csv").stdout == (folder / "results.csv").read_text()
    stored, again = pd.read_csv(folder / "results.csv"), nlpbench.run(**files, impls="ref/cky:h=1")
    assert stored.metric.tolist() == again.metric.tolist()
    assert stored.low[:8].tolist() == pytest.approx(again.low[:8].tolist())


@pytest.mark.long
@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("", "run --test gold.conllu", "gold.conllu:1: the file is empty"),
        ("", "run tokens --test gold.conllu", "gold.conllu:1: the file is empty"),
        ("# only a comment\n", "run tokens --test gold.conllu", "gold.conllu:1: the file has no examples"),
        ("\n1\ta\n", "run tokens --test gold.conllu", "gold.conllu:2: expected 10 tab-separated columns"),
        ("", "run tokens --test absent.conllu", "absent.conllu: cannot read it: No such file"),
        ("", "run stem", "Did you mean stems?"),
        ("", "run stems --impl absent.py:stem", "absent.py: there is no such file"),
        ("", "run stems --impl os.path:basenam", "Did you mean basename"),
        ("", "run stems --out gold.conllu/out", "cannot write there"),
        ("", "list impl", "Did you mean impls?"),
        ("", "fetch ud-ew", "Did you mean ud-ewt"),
        ("", "report .", "is not the folder of a run"),
    ],
)
def test_bad_input_gives_exit_code_2_and_its_cause(content, arguments, message):
    write("gold.conllu", content)
    done = cli(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.long
@pytest.mark.parametrize(("spec", "code"), [("spacy/senter", 3), ("spacy/sente?", 0)])
def test_an_unavailable_row_fails_the_run_only_if_it_was_named(spec, code, monkeypatch):
    monkeypatch.setenv("SPACY_MODEL", "no_such_model")
    done = cli("run", "--impl", spec)
    assert done.returncode == code
    assert "python -m spacy download en_core_web_sm" in done.stdout


def test_fetch_says_where_the_files_are(corpora):
    done = cli("fetch", "ptb-short", "--data-dir", corpora)
    assert str(corpora / "ptb-sample/treebank.zip") in done.stdout
    assert "non-commercial" in done.stdout


@pytest.mark.long
@pytest.mark.parametrize("command", [["list"], ["fetch", "starter-stems"], ["apply", "stems", "--lang=en"]])
def test_output_to_a_full_disk_is_a_clear_error(command):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *command], input="cats", stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


@pytest.mark.long
def test_a_run_that_cannot_be_written_leaves_the_earlier_one_whole(here):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    cli("run", "--dataset", "starter-stems", "--impl", "ref/porter", "--out", "out")
    before = cli("diff", "out", "stems", "ref/porter").stdout, (here / "out/results.csv").read_text()
    done = cli("run", "tokens", "--impl", "ref/rules", "--out", "out", preexec_fn=limit_files)
    assert done.returncode == 2
    assert "cannot write it" in done.stderr
    assert (cli("diff", "out", "stems", "ref/porter").stdout, (here / "out/results.csv").read_text()) == before
