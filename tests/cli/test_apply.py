import json
import subprocess

import pytest
from support import COMMAND, cli, figures, write

import nlpbench

pytestmark = pytest.mark.usefixtures("here")

TEXT = "Dr. Li left.  She can't\nstay.\n\n\nZoë did\n"


@pytest.mark.long
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("sentences", "Dr. Li left.\nShe can't stay.\n\nZoë did\n\n"),
        ("tokens", "Dr. Li left . She ca n't\nstay .\n\n\nZoë did\n"),
        ("stems", "dr. li left. she can't\nstay.\n\n\nzoë did\n"),
    ],
)
def test_text_from_standard_input(arguments, expected):
    done = cli("apply", *arguments.split(), input=TEXT)
    assert (done.returncode, done.stdout) == (0, expected)


@pytest.mark.long
@pytest.mark.parametrize("task", ["sentences", "tokens"])
def test_offsets_point_into_the_file_as_python_reads_it(here, task):
    (here / "in.txt").write_bytes(TEXT.replace("\n", "\r\n").encode("utf-16"))
    records = list(map(json.loads, cli("apply", task, "in.txt", "--format", "jsonl").stdout.splitlines()))
    pieces = [piece for record in records for piece in record["pieces"]]
    assert [TEXT[piece["start"] : piece["end"]] for piece in pieces] == [piece["text"] for piece in pieces]
    assert "".join(piece["text"] for piece in pieces).endswith("did")
    assert records[-1]["line"] == 5


def test_subword_offsets_survive_normalisation():
    write("train.txt", "fin fin fin x")
    frame = nlpbench.apply("subwords", "x  ﬁn e\u0301", train="train.txt", impl="ref/bpe:vocab_size=8")
    expected = [["x", 0, 1], ["▁", 1, 1], ["fin▁", 3, 5], ["é", 6, 8], ["▁", 8, 8]]
    assert frame[["text", "start", "end"]].to_numpy().tolist() == expected


@pytest.mark.long
def test_a_model_is_trained_saved_and_used_again():
    assert cli("apply", "tokens", "--dataset", "starter-chinese", "--save", "zh.json").returncode == 0
    assert cli("apply", "tokens", "--model", "zh.json", input="我们的公司。").stdout == "我们 的 公司 。\n"
    with pytest.raises(nlpbench.InputError, match="is a model for tokens, and not for sentences"):
        nlpbench.apply("sentences", "", model="zh.json")


@pytest.mark.long
def test_a_lexicon_file_replaces_training_and_is_marked(here):
    (here / "words.txt").write_bytes("研究 50\r\n生命 30\r\n研究生 10\r\n".encode("gb18030"))
    impl = "ref/best-path:lexicon=words.txt"
    assert nlpbench.apply("tokens", "研究生命", impl=impl).text.tolist() == ["研究", "生命"]
    frame = nlpbench.run(dataset="starter-chinese", impls=impl, out="out")
    assert str(figures(frame, "fit_seconds")[impl]) == "nan"
    assert f"| {impl} | word list |" in nlpbench.report("out")


def test_compounds_and_trees():
    write("words.txt", "haus 9\nboot 9")
    assert (
        cli(
            "apply", "compounds", "--impl", "ref/frequency:lexicon=words.txt", "--lang", "de", input="ein Hausboot"
        ).stdout
        == "ein Haus+boot\n"
    )
    write("trees.mrg", "(S (NN rain) (-LRB- -LRB-))\n" * 2)
    assert nlpbench.apply("parse", "rain (", train="trees.mrg").text[0] == "(TOP (S (NN rain) (-LRB- -LRB-)))"


@pytest.mark.long
def test_output_comes_before_the_input_ends_and_a_closed_pipe_is_no_error():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "apply", "tokens"], bufsize=0, **pipes) as process:
        process.stdin.write(b"Hi, you\n")
        assert process.stdout.readline() == b"Hi , you\n"
        process.stdout.close()
        process.stdin.write(b"More\n")
        assert (process.wait(), process.stderr.read()) == (0, b"Language: en, assumed (set it with --lang).\n")


@pytest.mark.long
@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("subwords", 2, "Give --train, --dataset, or a saved --model"),
        ("tokens absent.txt", 2, "absent.txt: cannot read it"),
        ("tokens --model mine.py", 2, "mine.py:1: this is not valid JSON"),
        ("tokens --impl ref/rules --dataset starter-english", 2, "does not learn"),
        ("tokens --impl ref/rules --save model.json", 2, "no model that can be saved"),
        ("tokens --impl ref/clean:lexicon=absent.txt", 2, "absent.txt: cannot read it"),
        ("tokens --impl mine.py:split", 3, "standard input:2: failed on 'stay.': ZeroDivisionError"),
    ],
)
def test_problems_are_explained(arguments, code, message):
    write("mine.py", "def split(text):\n    print('noise')\n    return text.split() if text != 'stay.' else 1 / 0")
    done = cli("apply", *arguments.split(), input=TEXT)
    assert (done.returncode, done.stdout) == (code, "")
    assert message in done.stderr
