"""`sample`: which inputs it chooses, and that the gold file reads back as it stands."""

import json
from collections import Counter
from pathlib import Path

import pytest
from support import STARTER, cli, figures, write

import nlpbench
from harness.data.examples import read_own
from harness.protocol import Multiword
from harness.results.store import RunFolder
from harness.results.stored import open_benchmarks
from harness.tasks.capabilities.scoring import count_all, metrics_for
from harness.tools.sample.choosing import at_random
from harness.tools.sample.drafts import FORMATS

pytestmark = pytest.mark.usefixtures("here")

TEXT = ["Plain words", "I don't", "We can't, won't and don't", "More plain words", "We can't, won't and don't"]
AWKWARD = [
    '{"text": "quoted"} =SUM(A1), he said. "Ur geese were running," (she wrote)...',
    "# text = the\ttab; naïve café_1 | word, stem. It isn't 猫 or #tags!",
    "Teh football's the reason. NA null true",
]
ROWS = {
    "sentences": ("ref/punctuation", {}),
    "tokens": ("ref/treebank", {}),
    "compounds": (lambda word: [word[:2], word[2:]] if len(word) > 3 else [word], {}),
    "stems": ("ref/truncate", {}),
    "lemmas": ("ref/rules", {}),
    "spelling": (lambda word: word.replace("Teh", "The"), {}),
    "normalise": (lambda words: [word.replace("Ur", "your own") for word in words], {}),
    "stopwords": ("ref/list", {}),
    "parse": (lambda words: f"(S (NP (X {words[0]})) {' '.join(f'(X {word})' for word in words[1:])})", {}),
    "pipeline": ("ref/rules", {}),
    "clean": ("ref/density", {"text": STARTER / "pages", "limit": 3}),
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sampled")
    impls = {"spaces": "ref/whitespace", "clitics": "ref/treebank", "again": "ref/treebank"}
    nlpbench.run("tokens", text=TEXT, impls=impls, out=folder, fresh=True)
    return folder


def records(path):
    return [json.loads(line) for line in Path(path).read_text("utf-8").splitlines()]


def test_the_most_disputed_inputs_come_first_and_once_with_the_majority_as_their_draft(run):
    frame = nlpbench.sample(run, count=4)
    assert list(frame.disagreements) == [6, 2]
    assert [each["text"] for each in records("gold-tokens.jsonl")] == [TEXT[2], TEXT[1]]
    assert records("gold-tokens.jsonl")[1]["tokens"] == ["I", "do", "n't"]
    nlpbench.sample(run, count=2, impl="spaces", out="spaces.jsonl")
    assert records("spaces.jsonl")[1]["tokens"] == ["I", "don't"]


@pytest.mark.long
def test_the_command_says_which_sample_is_unbiased(run):
    disputed = cli("sample", run, "-n", 1, "--out", "a.jsonl").stdout
    random = cli("sample", run, "-n", 9, "--random", "--out", "b.jsonl").stdout
    assert "a score on them is biased" in disputed
    assert "A random sample gives an unbiased score" in random
    assert sorted(each["text"] for each in records("b.jsonl")) == sorted(TEXT)


def test_a_random_sample_is_seeded_and_gives_each_input_the_same_chance():
    assert at_random(100, 5, seed=1) == at_random(100, 9, seed=1)[:5] != at_random(100, 5, seed=2)
    times = Counter(at for seed in range(2000) for at in at_random(10, 3, seed))
    assert all(abs(times[at] - 600) < 4 * 20.5 for at in range(10))  # the binomial's standard deviation


def test_corrections_count_and_are_never_overwritten(run):
    nlpbench.sample(run, count=2, out="gold.txt")
    corrected = Path("gold.txt").read_text("utf-8").replace("I do n't", "I don't")
    write("gold.txt", corrected)
    with pytest.raises(nlpbench.InputError, match="may hold your corrections"):
        nlpbench.sample(run, random=True, out="gold.txt")
    assert Path("gold.txt").read_text("utf-8") == corrected
    # It has 9 + 3 tokens where gold has 9 + 2, and they share 9 + 1.
    scored = nlpbench.run("tokens", test="gold.txt", impls="ref/treebank")
    assert figures(scored, "f1") == {"ref/treebank": pytest.approx(200 * 10 / 23)}


@pytest.mark.long
@pytest.mark.parametrize("task", ROWS)
def test_in_every_format_the_draft_reads_back_as_the_outputs_that_it_came_from(task):
    impl, arguments = ROWS[task]
    nlpbench.run(task, impls={"only": impl}, out="run", lang="en", **{"text": AWKWARD, **arguments})
    [stored] = open_benchmarks(RunFolder(Path("run")))
    order = at_random(stored.record.size, 99, seed=0)
    outputs = [stored.predictions(stored.result("only"))[at].output for at in order]
    for suffix in FORMATS.get(task, [""]):
        nlpbench.sample("run", count=99, random=True, out=f"gold{suffix}")
        cases = read_own(stored.task, Path(f"gold{suffix}"), None).cases
        inputs = [stored.cases[at].input for at in order]
        if task == "spelling":
            assert [case.input.word for case in cases] == [each.word for each in inputs]
        else:
            assert repr([case.input for case in cases]).replace("\\t", " ") == repr(inputs).replace("\\t", " ")
        sums = stored.task.counts(*map(sum, zip(*count_all(stored.task, cases, outputs), strict=True)))
        assert metrics_for(stored.task, cases)[0].formula(sums) == pytest.approx(100)


def test_text_that_an_output_drops_or_fails_on_is_still_in_the_gold():
    nlpbench.run("tokens", text=["a, b", "c d!"], impls=lambda text: ["a", "b"] if "a" in text else 1 / 0, out="run")
    nlpbench.sample("run", random=True, out="gold.jsonl")
    assert sorted(each["tokens"] for each in records("gold.jsonl")) == [["a", ",", "b"], ["c", "d!"]]
    with pytest.raises(nlpbench.InputError, match=r"only one row has outputs\. Use --random"):
        nlpbench.sample("run")


def test_only_conllu_keeps_the_words_of_a_multiword_token(caplog):
    nlpbench.run("tokens", text=["au bal"], impls=lambda text: [Multiword("au", ("à", "le")), "bal"], out="run")
    nlpbench.sample("run", random=True, out="gold.conllu")
    rows = [line.split("\t")[:2] for line in Path("gold.conllu").read_text("utf-8").splitlines() if "\t" in line]
    assert rows == [["1-2", "au"], ["1", "à"], ["2", "le"], ["3", "bal"]]
    assert "stand for several words" not in caplog.text
    nlpbench.sample("run", random=True, out="gold.jsonl")
    assert "stand for several words" in caplog.text


def test_a_sample_that_would_be_taken_for_another_format_is_not_written():
    nlpbench.run("tokens", text=['{"a": 1} is JSON'], impls="ref/whitespace", out="run")
    with pytest.raises(nlpbench.InputError, match=r"could not be read back.*end in \.jsonl"):
        nlpbench.sample("run", random=True, out="gold.txt")
    assert not Path("gold.txt").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"out": "gold.xlsx"}, "written as .jsonl or"),
        ({"count": 0}, "more than 0"),
        ({"task": "stems"}, "no task in this run"),
        ({"impl": "nobody"}, "no row of tokens"),
    ],
)
def test_bad_arguments_are_refused_and_nothing_is_written(run, here, arguments, message):
    with pytest.raises(nlpbench.InputError, match=message):
        nlpbench.sample(run, **arguments)
    assert not list(here.iterdir())
