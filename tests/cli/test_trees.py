import csv

import pytest
from support import STARTER, cli, figures, write

import nlpbench

pytestmark = pytest.mark.usefixtures("here")


def pipe(text, *commands):
    for command in commands:
        done = cli(*command.split(), input=text)
        assert done.returncode == 0, done.stderr
        text = done.stdout
    return text


@pytest.mark.long
def test_transforms_in_a_pipe():
    raw = "( (S (NP-SBJ (DT a) (JJ wet)\n (NN day)) (-NONE- *)))\n"
    cleaned = "(TOP (S (NP (DT a) (JJ wet) (NN day))))\n"
    assert pipe(raw, "trees clean") == cleaned == pipe(cleaned, "trees markovise -h 1 -v 3 --tags", "trees debinarise")
    assert (
        pipe(cleaned, "trees binarise", "trees unk --plain")
        == "(TOP (S (NP (DT UNK) (NP|<JJ,NN> (JJ UNK) (NN UNK)))))\n"
    )


@pytest.mark.long
def test_a_grammar_from_the_commands_parses_as_the_adapter_does():
    train = STARTER / "trees-train.mrg"
    write("g.txt", pipe(train.read_text("utf-8"), "trees clean", "trees unk", "trees markovise", "trees induce"))
    frame = nlpbench.run(dataset="starter-trees", impls=["ref/cky", "ref/cky:grammar=g.txt"])
    own, loaded = figures(frame, "log_probability").values()
    assert own == pytest.approx(loaded)
    assert pipe("It works .", "apply parse --impl ref/cky:grammar=g.txt").startswith("(TOP (S (NP (PRP It)) (VP")


@pytest.mark.long
def test_em_writes_a_grammar_and_its_curve(here):
    write("g.txt", "S -> A S [0.3] | S A [0.3] | 'a' [0.4]\nA -> 'a' [1.0]")
    grammar = pipe("a (a (a a))\n", "trees em g.txt --rounds 3 --curve curve.csv")
    curve = [float(row["log_likelihood"]) for row in csv.DictReader((here / "curve.csv").read_text().splitlines())]
    assert (len(curve), curve) == (4, sorted(curve))
    assert "S -> A S [0.7" in grammar


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "standard input:1: there are no trees"), ("(X " * 5000 + "a" + ")" * 5000, "nested more than 200 deep")],
    ids=["empty", "deep"],
)
def test_bad_trees_are_explained(text, message):
    done = cli("trees", "clean", input=text)
    assert done.returncode == 2
    assert message in done.stderr


@pytest.mark.parametrize(("case", "parameters"), [("sample", "sample.prm"), ("ptb", "COLLINS.prm")])
def test_evalb_prints_what_the_c_program_printed(evalb_oracle, case, parameters):
    done = cli("evalb", "-p", evalb_oracle / parameters, evalb_oracle / f"{case}.gld", evalb_oracle / f"{case}.tst")
    assert (done.returncode, done.stdout) == (0, (evalb_oracle / f"{case}.rsl").read_text())


def test_evalb_drops_what_run_would_count_and_can_restore_a_quote():
    write("gold", "(NP (NP (NNS dogs) (POS ')) (NNS bowls))\n" * 2)
    write("test", "(NP (NP (NNS dogs) ('' ')) (NNS bowls))\n\n")
    done = cli("evalb", "-p", write("p", "DELETE_LABEL ''"), "gold", "test")
    assert [line.split()[2] for line in done.stdout.splitlines()[3:5]] == ["1", "2"]
    assert "1 : Length unmatch (3|2)" in done.stderr
    done = cli("evalb", "-p", write("p", "DELETE_LABEL ''\nQUOTE_LABEL ''\nQUOTE_LABEL POS"), "gold", "test")
    assert "Bracketing Recall         = 100.00" in done.stdout


@pytest.mark.long
def test_evalb_has_no_limit_on_depth():
    write("deep", "(X " * 5000 + "a" + ")" * 5000)
    assert "Bracketing FMeasure       = 100.00" in cli("evalb", "deep", "deep").stdout


@pytest.mark.long
def test_unlabelled_rows_have_no_labelled_figure_and_a_long_sentence_costs_only_itself():
    write("gold.mrg", "(S (NP (DT a) (NN b)) (VP (VB c) (NN d)))\n" + f"(S {'(NN a) ' * 200})")
    frame = nlpbench.run(test="gold.mrg", dataset="starter-trees", impls=["ref/right-branching", "ref/cky"], limit=1)
    # Of the spans abcd, bcd and cd, the first and the last are gold.
    assert figures(frame, "unlabelled_f1")["ref/right-branching"] == pytest.approx(200 / 3)
    assert str(figures(frame, "f1")["ref/right-branching"]) == "nan"
    assert figures(nlpbench.run(test="gold.mrg", dataset="starter-trees", impls="ref/cky"), "failures") == {
        "ref/cky": 1
    }


@pytest.mark.long
def test_the_report_has_a_heat_map_breakdowns_and_trees():
    suite = (
        '[[benchmark]]\ntask = "parse"\ndataset = "starter-trees"\nimpls = ["ref/cky"]\ngrid = { h = [0, 1], v = [1] }'
    )
    f1 = figures(nlpbench.run(suite=write("suite.toml", suite), out="out"), "f1")
    assert f"| h=1 | {f1['ref/cky:h=1,v=1']:.2f} |" in nlpbench.report("out", "md")
    page = nlpbench.report("out", "html")
    assert all(part in page for part in ("f1 of ref/cky, by h and v", "F1 by label", "1–10 words", 'class="differs"'))
