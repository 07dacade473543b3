import shlex
import sys

import pytest
from support import STARTER, cli, conllu, figures, statuses, write

import nlpbench

PYTHON = shlex.quote(sys.executable)


@pytest.fixture(autouse=True)
def _gold(here):
    write("gold.conllu", conllu("Hi~ , Zoë~ .", "Go now"))


def f1(impls, task="tokens"):
    return figures(nlpbench.run(task, test="gold.conllu", impls=impls), "f1")


def tokenise(text, marks=",."):
    return "".join(f" {character}" if character in marks else character for character in text).split()


class Splitter:
    def predict(self, texts):
        return map(tokenise, texts)


def test_a_module_and_a_file_with_a_neighbour():
    write(
        "my_package/rules.py", "def split(text, marks: str = ''):\n    return text.replace(marks, ' ' + marks).split()"
    )
    write("lib é/helper.py", "import re\nPATTERN = re.compile(r'\\w+|\\S')")
    write(
        "lib é/tok.py",
        "from helper import PATTERN\nclass Tok:\n    def __call__(self, text): return PATTERN.findall(text)",
    )
    # Splitting off the comma alone finds 4 of the 6 words in 5 tokens.
    assert f1(["my_package.rules:split:marks=,", "lib é/tok.py:Tok"]) == pytest.approx(
        {"my_package.rules:split:marks=,": 800 / 11, "lib é/tok.py:Tok": 100}
    )


@pytest.mark.long
def test_python_functions_classes_objects_and_closures():
    marks = ",."
    assert f1([tokenise, Splitter, str.split]) == {"tokenise": 100, "Splitter": 100, "split": 40}
    assert f1({"built": Splitter(), "closure": lambda text: tokenise(text, marks)}) == {"built": 100, "closure": 100}


def test_two_callables_of_one_name_are_refused():
    with pytest.raises(nlpbench.InputError, match="Two implementations are called <lambda>"):
        f1([lambda text: [text], lambda text: text.split()])


@pytest.mark.long
def test_a_changed_closure_is_not_taken_from_the_cache():
    assert [f1({"mine": lambda text, marks=marks: tokenise(text, marks)})["mine"] for marks in (",.", "")] == [100, 40]


def test_a_program_gets_no_shell(here):
    write("tok.py", "import re, sys\nfor line in sys.stdin: print(*re.findall(sys.argv[1], line))")
    assert list(f1(rf"cmd:{PYTHON} tok.py '\w+|\S' > $HOME ; touch made").values()) == [100]
    assert not (here / "made").exists()


def test_a_program_may_write_a_sentence_a_line():
    write("split.py", "import sys\nprint(sys.stdin.read().replace('. ', '.\\n'))")
    assert list(f1(f"cmd:{PYTHON} split.py", "sentences").values()) == [100]


@pytest.mark.parametrize(
    ("program", "reason"),
    [
        ("import sys; sys.exit('no model')", "exited with code 1. no model"),
        ("print('Hi')", "found 1 lines for 2 examples"),
    ],
)
def test_a_broken_program_costs_its_row(program, reason, caplog):
    write("bad.py", program)
    assert list(statuses(nlpbench.run("tokens", test="gold.conllu", impls=f"cmd:{PYTHON} bad.py")).values()) == [
        "error"
    ]
    assert reason in caplog.text


def test_a_missing_program_is_bad_usage():
    with pytest.raises(nlpbench.InputError, match="There is no program 'no-such-program'"):
        f1("cmd:no-such-program")


@pytest.mark.long
def test_a_plug_in_is_listed_and_run_and_a_broken_one_is_announced(here, monkeypatch):
    write("site/acme.py", "from nlpbench import Entry\nIMPLS = [Entry('tokens', 'acme/space', 'builtins:str.split')]")
    write("site/acme-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: acme\nVersion: 1\n")
    write("site/acme-1.dist-info/entry_points.txt", "[nlpbench.impls]\nacme = acme:IMPLS\nbroken = absent:IMPLS\n")
    monkeypatch.setenv("PYTHONPATH", str(here / "site"))
    listed = cli("list", "impls")
    assert "acme/space" in listed.stdout
    assert "The plug-in broken (absent:IMPLS) is broken" in listed.stderr
    assert cli("run", "--test", "gold.conllu", "--impl", "acme/*", "--out", "out").returncode == 0
    assert figures(nlpbench.results("out"), "f1") == {"acme/space": 40}


def scored(task, gold, predicted, metric):
    [value] = figures(nlpbench.score(task, gold, write("predicted.txt", predicted)), metric).values()
    return value


@pytest.mark.parametrize(
    ("task", "file", "metrics"),
    [
        ("tokens", "english-test.conllu", ["f1", "token_f1"]),
        ("sentences", "english-test.conllu", ["f1"]),
        ("parse", "trees-test.mrg", ["f1", "tagging"]),
        ("stems", "stems.tsv", ["accuracy"]),
    ],
)
def test_gold_scores_100_against_itself(task, file, metrics):
    found = nlpbench.score(task, STARTER / file, STARTER / file).set_index("metric").value
    assert found[metrics].tolist() == [100] * len(metrics)


def test_a_line_an_example():
    assert scored("tokens", "gold.conllu", "Hi , Zoë .\n\n\n", "recall") == pytest.approx(200 / 3)
    assert scored("sentences", "gold.conllu", "Hi, Zoë.\tGo now\n", "f1") == 100
    assert scored("stems", write("gold.tsv", "cats\tcat\ndogs\tdog\n"), "cat\ndogs", "accuracy") == 50
    trees = write("gold.mrg", "(S (NN rain))\n(S (NN snow))\n")
    assert scored("parse", trees, "(())\n(S (NN snow))\n", "recall") == 50
    assert scored("parse", trees, "(S\n  (NN rain))\n(S\n  (NN hail))\n", "failures") == 1


def test_predicted_conllu_may_have_its_own_sentences():
    assert scored("tokens", "gold.conllu", conllu("Hi~ ,", "Zoë~ . Go", "now"), "f1") == 100
    gold = write("two.conllu", conllu("A", "B") + "# newpar\n" + conllu("C", "D"))
    # "B C" runs over the end of a paragraph, and is one wrong sentence among three.
    assert scored("sentences", gold, conllu("A", "B C", "D"), "precision") == pytest.approx(200 / 3)


@pytest.mark.parametrize(
    ("predicted", "message"),
    [
        ("", "predicted.txt:1: the file is empty"),
        ("Hi , Zoë .\n", "predicted.txt:1: found 1 lines for 2 examples"),
        ("Other\nfile\n", "predicted.txt:1: no prediction fits its example"),
        (conllu("Hi , Zoe"), "predicted.txt:1: found 'Zoe' where the gold text has 'Zoë'"),
        (conllu("Hi , Zoë ."), "the output ends, but the gold text goes on"),
    ],
)
def test_predictions_that_do_not_fit_are_refused(predicted, message):
    with pytest.raises(nlpbench.InputError, match=message):
        scored("tokens", "gold.conllu", predicted, "f1")
