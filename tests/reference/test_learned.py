import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import BernoulliNB
from sklearn.tree import DecisionTreeClassifier
from support import STARTER, cases, scores, strings

from harness.formats.trees import parse_tree
from harness.metrics.brackets import tagged_words
from harness.protocol import Example, Span
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import training_examples
from harness.tasks.task import Case
from harness.tasks.tokens import Layers
from impls.reference._learning.named import train
from impls.reference.compounds.frequency import Frequency
from impls.reference.sentences import rules as sentence_rules
from impls.reference.sentences.classifiers import Logistic, WordLogistic, WordTree
from impls.reference.sentences.gaps import Gaps
from impls.reference.tokens.best_path import BestPath
from impls.reference.tokens.boundaries import Boundaries
from impls.reference.tokens.maxmatch import MaxMatch
from impls.reference.tokens.naive_bayes import NaiveBayes
from impls.reference.tokens.rules import Rules
from impls.reference.tokens.toolkit import Clean, Dirty
from impls.reference.tokens.treebank import Treebank

AWKWARD = st.text() | st.text("aAnt I.?!'\"’()-:/@#$1,w\n\u00a0\u0301😀我们。İß")
LEARNERS = {
    "logistic": ("sentences", "english", Logistic),
    "word-logistic": ("sentences", "english", WordLogistic),
    "word-tree": ("sentences", "english", WordTree),
    "gaps": ("sentences", "english", Gaps),
    "naive-bayes": ("tokens", "english", NaiveBayes),
    "boundaries": ("tokens", "english", Boundaries),
    "boundaries-zh": ("tokens", "chinese", lambda: Boundaries("zh", {"我们": 5, "公司": 3})),
    "maxmatch": ("tokens", "chinese", lambda: MaxMatch(direction="both")),
    "best-path": ("tokens", "chinese", BestPath),
}


def starter(task, name):
    return cases(task, (STARTER / f"{name}.conllu").read_text("utf-8"))


def fitted(model, task, examples):
    model.fit(training_examples(get_task(task), [(case.input, case.gold) for case in examples]))
    return model


def marked(text):
    """An example whose pieces are between bars."""
    pieces, spans, start = text.split("|"), [], 0
    for piece in pieces:
        spans.append(Span(start + len(piece) - len(piece.lstrip()), start + len(piece)))
        start += len(piece)
    return Example("".join(pieces), spans)


@pytest.fixture(scope="module", params=LEARNERS)
def learner(request):
    task, language, kind = LEARNERS[request.param]
    inputs = [case.input for case in starter(task, f"{language}-test")]
    return fitted(kind(), task, starter(task, f"{language}-train")), inputs, request.param


def assert_partition(splitter, text):
    assert all(before.end <= after.start for before, after in pairwise(splitter.split(text)))
    pieces = strings(splitter, text)
    assert all(piece and piece == piece.strip() for piece in pieces)
    assert "".join("".join(pieces).split()) == "".join(text.split())


@settings(max_examples=60)
@given(text=AWKWARD)
def test_learned_spans_are_ordered_disjoint_and_cover_any_text(learner, text):
    assert_partition(learner[0], text)


@pytest.mark.parametrize("splitter", [Treebank(), Dirty()])
@given(AWKWARD)
def test_so_are_those_of_the_other_conventions(splitter, text):
    assert_partition(splitter, text)


@given(AWKWARD)
def test_clean_tokens_keep_every_letter_and_compound_parts_every_character(text):
    assert [each for each in "".join(strings(Clean(), text)) if each.isalnum()] == [
        each for each in text if each.isalnum()
    ]
    assert "".join(strings(Frequency("de", {"ant": 9, "tan": 9}), text)) == text


def test_a_batch_gives_what_its_inputs_give_alone(learner):
    model, inputs, _ = learner
    inputs = [*inputs[:30], "", " ", "x"]
    assert model.predict(inputs) == [model.split(each) for each in inputs]
    assert model.predict([]) == []


def test_training_is_repeatable_and_a_saved_model_gives_the_same(learner, tmp_path):
    model, inputs, name = learner
    task, language, kind = LEARNERS[name]
    model.save(tmp_path / "first.json")
    fitted(kind(), task, starter(task, f"{language}-train")).save(tmp_path / "second.json")
    assert (tmp_path / "first.json").read_bytes() == (tmp_path / "second.json").read_bytes()
    assert type(model).load(tmp_path / "first.json").predict(inputs) == model.predict(inputs)


@pytest.mark.parametrize("name", LEARNERS)
def test_one_tiny_example_is_enough_to_run(name):
    model = LEARNERS[name][2]()
    model.fit([marked("Hi")])
    assert_partition(model, "Hi there. Bye!")


def test_a_file_of_another_model_or_version_is_refused(tmp_path):
    MaxMatch({"a": 1}).save(path := tmp_path / "model.json")
    with pytest.raises(ValueError, match="holds tokens ref/maxmatch of version 1"):
        BestPath.load(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    with pytest.raises(ValueError, match="of version 2"):
        MaxMatch.load(path)


@pytest.mark.parametrize(
    ("method", "oracle"),
    [
        ("logistic", LogisticRegression()),
        ("naive-bayes", BernoulliNB()),
        ("tree", DecisionTreeClassifier(min_samples_leaf=3, random_state=0)),
    ],
)
def test_classifiers_decide_as_scikit_learn_does(method, oracle):
    random = np.random.default_rng(0)
    table = random.random((400, 5)) < [0.2, 0.5, 0.5, 0.7, 0.9]
    labels = table @ [2, -1, 1, 0.5, -1] + random.normal(size=400) > 0
    instances = [[name for name, holds in zip("abcde", row, strict=True) if holds] for row in table]
    classifier = train(method, instances, labels.tolist())
    assert list(map(classifier.decide, instances)) == oracle.fit(table, labels).predict(table).tolist()


@pytest.mark.parametrize(("labels", "expected"), [("gold", 1), ("rules", 2)])
def test_a_splitter_learns_from_gold_or_from_the_rules(labels, expected):
    model = Logistic(labels)
    model.fit([marked("We left. They stayed, at 3.5 km. It rained.")] * 20)  # gold says that it is one sentence
    assert len(model.split("She came. He went, at 2.5 km.")) == expected


@pytest.mark.parametrize(("labels", "expected"), [("gold", ["a", "-", "b"]), ("rules", ["a-b"])])
def test_naive_bayes_learns_from_gold_or_from_the_rules(labels, expected):
    model = NaiveBayes(labels)
    model.fit([marked("a| well|-|known| cat|,| a| dog")] * 20)
    assert strings(model, "a-b") == expected


def test_sentences_with_no_final_punctuation_are_learned():
    model = Gaps()
    model.fit(
        [marked(f"I like the {noun}| We sold it to Ada| It was cheap") for noun in "cat hat car box pen".split() * 5]
    )
    assert strings(model, "I like the van We sold it to Ada") == ["I like the van", "We sold it to Ada"]


@pytest.mark.parametrize(
    ("lang", "corpus", "expected"),
    [
        ("fr", ["l'|eau| d'|ici|.", "l'|ami| d'|Ada|.", "l'|air| d'|or|."], "l'|île| d'|Elbe|."),
        ("en", ["a| well-made| hat|.", "an| ill-timed| one|.", "don't| re-do| it|."], "a| far-off| land|."),
        ("vi", ["học sinh| đi| học", "tôi| là| học sinh", "học sinh| ăn| cơm"], "tôi| đi| học sinh"),
    ],
)
def test_the_boundary_classifier_picks_up_a_corpuss_conventions(lang, corpus, expected):
    model = Boundaries(lang)
    model.fit(list(map(marked, corpus)) * 20)
    assert model.split(marked(expected).input) == marked(expected).target


def detokenise(tree):
    """A treebank sentence as it might have been written, with the spans of its words."""
    text, spans, joined = "", [], True
    for word, tag in tagged_words(tree):
        word = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]"}.get(word, word)
        is_clitic = word.lower() in ("n't", "n’t") or (word[0] in "'’" and word[1:].isalpha())
        leans = tag in (",", ".", "''", "-RRB-", "POS", "HYPH") or word in (":", ";", "%") or is_clitic
        text += word if joined or leans else f" {word}"
        spans.append(Span(len(text) - len(word), len(text)))
        joined = tag in ("``", "-LRB-", "HYPH", "$")
    return Case(text, Layers(spans, spans), "gum", 0)


def test_what_is_learned_on_web_text_holds_on_gums_dev_text(corpora):
    names = (corpora / "gum/splits.md").read_text().split("## dev")[1].split("##")[0].replace("*", "").split()
    files = [path for name in names if (path := corpora / f"gum/const/{name}.ptb").exists()]
    trees = [block for path in files for block in path.read_text("utf-8").split("\n\n") if block.strip()]
    sentences = [detokenise(parse_tree(block)) for block in trees]
    joined = (
        marked("| ".join(case.input.replace("|", "/") for case in sentences[at : at + 6]))
        for at in range(0, len(trees), 6)
    )
    paragraphs = [Case(each.input, each.target, "gum", 0) for each in joined]
    ewt = (corpora / "ud-ewt/en_ewt-ud-train.conllu").read_text("utf-8")
    benchmarks = ("sentences", paragraphs, Gaps(), sentence_rules.Rules()), ("tokens", sentences, Boundaries(), Rules())
    for task, gold, model, rules in benchmarks:
        fitted(model, task, cases(task, ewt))
        learned, by_rule = (
            scores(task, gold, each.predict([case.input for case in gold]))["f1"] for each in (model, rules)
        )
        assert learned >= by_rule > 85, task
