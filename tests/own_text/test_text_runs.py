"""`run --text`, and its reports, `compare` and `diff`."""

import io
import json
import re

import pandas as pd
import pytest
from support import cli, figures, statuses, write

import nlpbench

pytestmark = pytest.mark.long

SPACES, MARKS = "ref/whitespace", "mine.py:marks"
# Between spaces there are 2 + 3 + 2 + 2 tokens, and with marks apart 4 + 5 + 2 + 7. Both have 1 + 2 + 2 + 0 of them.
TEXT = "I don't\nan e-mail came\nThanks again\n<b>x \\y_{\n"
AGREEMENT = 200 * 5 / (9 + 18)  # 37.037
CODE = r"""
import re
def marks(text): return re.findall(r"\w+|\S", text)
def fussy(text): return text.split() if "Thanks" not in text else 1 / 0
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    write(folder / "corpus.txt", TEXT)
    write(folder / "mine.py", CODE)
    rows = ("--impl", SPACES, "--impl", MARKS, "--impl", "mine.py:fussy")
    done = cli("run", "tokens", "--text", "corpus.txt", *rows, "--out", "run", "--fresh", cwd=folder)
    assert done.returncode == 0, done.stderr
    write(folder / "terminal.txt", done.stdout)
    return folder / "run"


def between(frame, a, b, metric):
    return frame[(frame.impl == a) & (frame.other == b) & (frame.metric == metric)]


def test_the_frame_has_speed_memory_agreement_and_kinds(run):
    frame = nlpbench.results(run)
    assert figures(frame, "tokens") == {SPACES: 9, MARKS: 18, "mine.py:fussy": 7}
    assert min(*figures(frame, "throughput").values(), *figures(frame, "peak_mb").values()) > 0
    for pair in ((SPACES, MARKS), (MARKS, SPACES)):
        [row] = between(frame, *pair, "agreement").itertuples()
        assert row.low < row.value == pytest.approx(AGREEMENT)
        assert list(between(frame, *pair, "inputs_differing").value) == [3]
        kinds = between(frame, *pair, "disagreements")
        assert dict(zip(kinds.kind, kinds.value, strict=True)) == {"clitic": 1, "hyphen": 1, "punctuation": 2}
    assert list(between(frame, SPACES, "mine.py:fussy", "agreement").value) == [pytest.approx(100 * 7 / 9)]
    assert len(pd.read_csv(run / "results.csv")) == len(frame)


@pytest.mark.parametrize("format", ["terminal", "html", "md", "csv", "json", "latex", "matrix-csv"])
def test_every_format_has_the_agreement_and_judges_nobody(run, format):
    text = (run.parent / "terminal.txt").read_text("utf-8") if format == "terminal" else nlpbench.report(run, format)
    assert re.search(r"37\.04|37\.037", text)
    assert "clitic" in text or format == "matrix-csv"
    prose = re.sub(r"(?s)<style>.*</style>", "", text)
    assert not re.findall(r"(?i)\b(?:accura\w+|best|better|worse|right|wrong|mistakes?|f1)\b", prose)


def test_the_users_text_stays_text_and_can_be_left_out(run):
    assert "<b>" not in nlpbench.report(run, "html")
    assert "<mark>&lt;b&gt;x</mark>" in nlpbench.report(run, "html")
    assert r"\underline{\textbackslash{}y\_\{}" in nlpbench.report(run, "latex")
    kinds = {each["kind"]: each for each in json.loads(nlpbench.report(run, "json"))["disagreements"]}
    assert kinds["hyphen"]["examples"][0]["outputs"][MARKS] == "an ⟦e⟧ ⟦-⟧ ⟦mail⟧ came"
    for format in ("html", "md", "json", "latex"):
        assert "Thanks" in nlpbench.report(run, format)
        assert not re.search("Thanks|mail", nlpbench.report(run, format, excerpts=False))
    assert not re.search("Thanks|mail", cli("report", run, "--no-excerpts").stdout)
    assert len(pd.read_csv(io.StringIO(nlpbench.report(run, "matrix-csv")))) == 6


def test_diff_lists_every_disagreement(run):
    frame = nlpbench.diff(run, "tokens", SPACES, MARKS)
    assert list(frame["where"]) == ["corpus.txt:1", "corpus.txt:2", "corpus.txt:4", "corpus.txt:4"]
    assert list(frame.loc[0, ["kind", "a", "b"]]) == ["clitic", "I ⟦don't⟧", "I ⟦don⟧ ⟦'⟧ ⟦t⟧"]
    assert list(nlpbench.diff(run, "tokens", SPACES).impl_b) == [MARKS] * 4 + ["mine.py:fussy"]
    shown = cli("diff", run, "tokens", SPACES, MARKS, "--kind", "hyphen").stdout
    assert "⟦e-mail⟧" in shown
    assert "don't" not in shown


def test_compare_gives_agreement_within_a_run_and_between_two(run, here):
    within = nlpbench.compare(run, against=MARKS)
    assert list(zip(within.a, within.b, strict=True)) == [(MARKS, SPACES), (MARKS, "mine.py:fussy")]
    assert within.agreement[0] == pytest.approx(AGREEMENT)
    assert f"{AGREEMENT:.2f}" in cli("compare", run).stdout

    nlpbench.run("tokens", text=TEXT.splitlines(), impls={MARKS: SPACES}, out="later")
    [row] = nlpbench.compare(run, "later").itertuples()
    assert (row.a, row.agreement, row.inputs_differing) == (MARKS, pytest.approx(AGREEMENT), 3)

    nlpbench.run("tokens", text=["Other text"], impls=SPACES, out="other")
    nlpbench.run("tokens", test=[("a b", ["a", "b"])], impls=SPACES, out="gold")
    for second, message in (("other", "no row on the same text"), ("gold", "the other has none")):
        with pytest.raises(nlpbench.InputError, match=message):
            nlpbench.compare(run, second)
    with pytest.raises(nlpbench.InputError, match="no scores"):
        nlpbench.matrix(run)
    assert json.loads((here / "gold/run.json").read_bytes())["format_version"] == 1


def test_a_learner_learns_from_what_is_given_and_the_report_says_so(here):
    write("train.norm", "zz\tsleep\nnow\tnow\n")
    arguments = {"text": ["zz now"], "impls": ["ref/most-frequent"], "out": "run"}
    assert statuses(nlpbench.run("normalise", **arguments)) == {"ref/most-frequent": "unavailable"}
    assert "Give --train or --dataset" in nlpbench.report("run")

    frame = nlpbench.run("normalise", train="train.norm", **arguments)
    assert figures(frame, "words_changed") == {"ref/most-frequent": 1}
    assert set(frame.learned_from) == {"train.norm"}
    assert "ref/most-frequent learned from train.norm." in nlpbench.report("run")

    frame = nlpbench.run("normalise", dataset="starter-messages", **arguments)
    assert figures(frame, "words_changed") == {"ref/most-frequent": 0}
    assert "learned from the train split of starter-messages." in nlpbench.report("run")


def test_what_needs_no_labels_learns_from_the_text_itself(here):
    frame = nlpbench.run("lm", text=["a b", "a b"], impls="ref/mle", out="run")
    assert figures(frame, "zero_probabilities") == {"ref/mle": 0}
    assert "ref/mle learned from this text itself." in nlpbench.report("run")
