import pytest
from support import STARTER, conllu, figures, write

import nlpbench
from harness.adapters.options import bind
from harness.adapters.registry import Entry
from harness.errors import InputError
from harness.protocol import Unavailable
from harness.runner.plan import plan
from harness.runner.request import Request


def rows(**request):
    return {
        (benchmark.task.name, benchmark.name): [impl.label for impl in benchmark.impls]
        for benchmark in plan(Request(**request))
    }


def test_a_pattern_keeps_the_suites_options_and_a_name_does_not():
    assert rows(tasks=["subwords"], impls=["*/bpe", "ref/bpe"]) == {
        ("subwords", "starter-english"): [
            "ref/bpe:vocab_size=500",
            "sentencepiece/bpe:vocab_size=500",
            "sentencepiece/bpe:split_by_script=false,vocab_size=500",
            "tokenizers/bpe:vocab_size=500",
            "ref/bpe",
        ]
    }


def test_a_name_chooses_the_tasks_that_have_it():
    assert {task for task, _ in rows(impls=["ref/most-frequent"])} == {"lemmas", "normalise"}


def test_a_pattern_skips_other_languages_and_a_name_does_not():
    assert "ref/rules" not in rows(tasks=["tokens"], lang="de")["tokens", "starter-english"]
    assert rows(tasks=["tokens"], lang="de", impls=["ref/rules"])["tokens", "starter-english"] == ["ref/rules"]


@pytest.mark.long
def test_a_files_format_chooses_the_tasks(here):
    of_any_treebank = ["sentences", "tokens", "subwords", "lm", "pipeline"]
    assert [task for task, _ in rows(test=write("bare.conllu", conllu("a b")))] == of_any_treebank
    of_labels = {task for task, _ in rows(test=STARTER / "english-test.conllu")} - set(of_any_treebank)
    assert of_labels == {"stems", "lemmas", "spelling", "stopwords"}
    for name, task in {
        "misspellings-test.tsv": "spelling",
        "messages-test.norm": "normalise",
        "pages": "clean",
    }.items():
        assert list(rows(test=STARTER / name)) == [(task, name)]
    assert [task for task, _ in rows(test=STARTER / "stems.tsv")] == ["stems"]
    assert [task for task, _ in rows(test=STARTER / "compounds-de-test.tsv")] == ["compounds", "subwords"]
    assert list(rows(test=STARTER / "trees-test.mrg")) == [("parse", "trees-test.mrg")]


def test_a_dataset_lends_its_train_split_to_the_users_test_file(here):
    [benchmark] = plan(Request(test=write("mine.mrg", "(S (NN rain))"), dataset="starter-trees"))
    assert len(benchmark.train.cases) == len((STARTER / "trees-train.mrg").read_text("utf-8").splitlines())
    assert (benchmark.name, benchmark.sheet, len(benchmark.test.cases)) == ("mine.mrg", None, 1)


def test_a_slow_parser_gets_long_sentences_only_when_named():
    [benchmark] = plan(Request(dataset="starter-trees", impls=["nltk/vit*", "nltk/viterbi"]))
    with pytest.raises(Unavailable, match="To run it anyway: --impl nltk/viterbi"):
        benchmark.job(benchmark.impls[0])
    assert benchmark.job(benchmark.impls[1]).target == "impls.nltk.parse:Viterbi"


def test_a_suites_paths_are_relative_to_it(here):
    write("suites/words.tsv", "cats\tcat\n")
    suite = write("suites/mine.toml", '[[benchmark]]\ntask = "stems"\ntest = "words.tsv"\nimpls = ["ref/porter"]\n')
    assert rows(suite=str(suite)) == {("stems", "words.tsv"): ["ref/porter"]}


SWEEP = """
    [[benchmark]]
    task = "parse"
    dataset = "starter-trees-short"
    impls = ["ref/cky:unk=plain"]
    grid = { h = [1, "inf"], v = [2] }
    train_sizes = [20, 0.5]
    seeds = [0, 1]
"""


def test_a_sweep_is_every_combination(here):
    [benchmark] = plan(Request(suite=str(write("sweep.toml", SWEEP)), impls=["ref/*"]))
    assert [impl.label for impl in benchmark.impls] == [
        f"ref/cky:unk=plain,h={h},v=2@train={size},seed={seed}"
        for h in (1, "inf")
        for size in (20, 0.5)
        for seed in (0, 1)
    ]
    small, other_seed, half, _ = (
        {case.input for case in benchmark.train_for(impl).cases} for impl in benchmark.impls[:4]
    )
    assert (len(small), len(half)) == (20, round(len(benchmark.train.cases) / 2))
    assert small < half
    assert small != other_seed
    assert [benchmark.job(impl).seed for impl in benchmark.impls[:2]] == [0, 1]


@pytest.mark.long
def test_a_sweep_runs_and_what_does_not_learn_runs_once(here):
    adapter = """
        class Counter:
            def fit(self, examples): self.seen = len(examples)
            def predict(self, words): return words
            def facts(self): return {"seen": self.seen}
    """
    write("mine.py", adapter)
    write("words.tsv", "cats\tcat\ndogs\tdog\nowls\towl\n")
    benchmark = '[[benchmark]]\ntask = "stems"\ntrain = "words.tsv"\ntest = "words.tsv"\n'
    benchmark += 'impls = ["mine.py:Counter", "ref/*ter"]\n'
    frame = nlpbench.run(suite=write("sweep.toml", benchmark + "train_sizes = [1, 2]"))
    assert figures(frame, "seen") == {"mine.py:Counter@train=1": 1, "mine.py:Counter@train=2": 2}
    assert list(figures(frame, "accuracy"))[2:] == ["ref/porter"]
    with pytest.raises(InputError, match="has only 3 examples"):
        nlpbench.run(suite=write("sweep.toml", benchmark + "train_sizes = [4]"))


def test_a_missing_library_says_how_to_install_it():
    assert Entry("stems", "x/y", "x:Y", needs=("json", "no_such_library")).missing().endswith("install no_such_library")


def test_options_get_their_declared_types():
    def adapter(size: int | None = 1, strict: bool = False, name: str = "", rate=0.5, anything=None): ...

    given = {"size": "inf", "strict": "true", "name": "007", "rate": "2", "anything": "3"}
    assert bind(adapter, given, {"seed": 1}) == {"size": None, "strict": True, "name": "007", "rate": 2, "anything": 3}


@pytest.mark.long
@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"tasks": ["token"]}, "Did you mean tokens"),
        ({"suite": "standrad"}, "Did you mean standard"),
        ({"dataset": "ud_ewt"}, "Did you mean ud-ewt"),
        ({"impls": ["ref/portr"]}, "Did you mean ref/porter"),
        ({"impls": ["porter"]}, "Did you mean ref/porter or nltk/porter"),
        ({"impls": ["ref/bpe:vocab=9"]}, "Did you mean vocab_size"),
        ({"impls": ["ref/bpe:vocab_size=big"]}, "vocab_size must be int, not 'big'"),
        ({"impls": ["ref/cky:unk=signatures"]}, "Did you mean signature"),
        ({"impls": ["ref/cky:v=0"]}, "v must be at least 1"),
        ({"impls": ["ref/cky:h"]}, "expected options as name=value"),
        ({"impls": ["mine.py:split"]}, "Say which task"),
        ({"tasks": ["tokens"], "impls": ["ref/porter"]}, "no implementation of tokens called 'ref/porter'"),
        ({"tasks": ["parse"], "dataset": "starter-stems"}, "has no labels for parse"),
        ({"dataset": "starter-stems", "split": "dev"}, "Choose from test"),
        ({"limit": 0}, "--limit must be more than 0"),
    ],
)
def test_bad_requests_are_refused(request_, message):
    with pytest.raises(InputError, match=message):
        nlpbench.run(**request_)


def test_a_dataset_without_a_dev_split_holds_one_out_of_train():
    def benchmark(split):
        return plan(Request(tasks=["parse"], dataset="starter-trees", split=split, impls=["ref/cky"]))[0]

    dev, whole = benchmark("dev"), benchmark("test").train.cases
    assert dev.name == "starter-trees.dev"
    assert dev.test.cases == whole[4::5]
    assert dev.train.cases == [case for case in whole if case not in dev.test.cases]
