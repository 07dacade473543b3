"""The scorers of the word-level and corpus tasks, on examples that were worked out on paper or by another tool."""

import math
import random

import pytest
import pytrec_eval
from support import cases, figures, scores, statuses, write

import nlpbench
from harness.errors import BadOutput
from harness.tasks import get_task
from harness.tasks.retrieval import Query
from harness.tasks.task import Case


def annotated(*words):
    """Each word is its form, lemma, tag and any MISC, with spaces between."""
    rows = [[*word.split(), "_"] for word in words]
    return "".join("\t".join([str(at), *each[:3], *"_____", each[3]]) + "\n" for at, each in enumerate(rows, 1)) + "\n"


def test_clean_averages_over_pages():
    pages = [Case("", "a b c d e", "one", 1), Case("", "v w x y", "two", 1)]
    found = scores("clean", pages, ["a b, c d", "u v w x y z"])
    assert found == pytest.approx({"precision": 200 / 3, "recall": 75, "f1": 2 * 75 * 200 / 3 / (75 + 200 / 3)})


def test_paices_indices():
    text = annotated(*(f"{pair} X" for pair in ("run run", "runs run", "ran run", "rung rung", "rungs rung")))
    words = cases("stems", text, "conllu")
    found = scores("stems", words, [case.input[:3] for case in words])
    # Of four pairs that share a lemma, two are joined. Of the six that do not, four are.
    assert (found["understemming"], found["overstemming"], found["f1"]) == pytest.approx((2 / 4, 4 / 6, 40))


def test_lemmas_ignore_case_and_leave_out_what_has_none():
    sentence = cases("lemmas", annotated("Geese goose NOUN", "flew fly VERB", "x _ X", "_ _ SYM"), "conllu")
    found = scores("lemmas", sentence, [["Goose", "flew", "any", "_"]])
    assert found == pytest.approx({"accuracy": 200 / 3, "inflected": 50, "left_out": 1})


def test_changing_a_right_word_counts_against_a_speller():
    words = cases(
        "spelling", annotated("teh the DET CorrectForm=the", "cat cat NOUN", "sat sit VERB", ". . PUNCT"), "conllu"
    )
    assert [tuple(case.input) for case in words][1] == ("cat", ("teh",), ("sat", "."))
    found = scores("spelling", words, [["the"], ["car", "cat"], []])
    expected = {"accuracy": 200 / 3, "precision": 50, "recall": 100, "false_alarms": 50, "accuracy_5": 100}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_normalising_counts_changed_words():
    message = cases("normalise", "u\tyou\nr\tare\nl8\tlate\nAgain\tagain\nok\tok\n")
    found = scores("normalise", message, [["You", "or", "l8", "Again", "okay"]])
    assert found == pytest.approx({"precision": 100 / 3, "recall": 100 / 3, "f1": 100 / 3, "error_reduction": 0})


def test_stop_words_may_be_flags_or_the_words_kept():
    sentence = cases("stopwords", annotated("The the DET", "cat cat NOUN", "is be AUX", ". . PUNCT"), "conllu")
    assert scores("stopwords", sentence, [[True, False, False, True]]) == scores("stopwords", sentence, [["cat", "is"]])
    assert scores("stopwords", sentence, [["cat", "is"]])["f1"] == pytest.approx(200 / 3)


@pytest.mark.parametrize("seed", range(5))
def test_retrieval_scores_equal_trec_evals(seed):
    draw, documents = random.Random(seed), [f"d{number}" for number in range(40)]
    grades = {f"q{n}": {each: draw.choice([0, 0, 1, 2, 3]) for each in draw.sample(documents, n)} for n in range(1, 20)}
    rankings = {query: draw.sample(documents, draw.randint(1, 40)) for query in grades}
    run = {query: {each: -float(rank) for rank, each in enumerate(ranking)} for query, ranking in rankings.items()}
    theirs = pytrec_eval.RelevanceEvaluator(grades, {"map", "ndcg_cut_10", "P_10"}).evaluate(run)
    queries = [Case(Query(query, ""), judged, "", 1) for query, judged in grades.items()]
    expected = [sum(each[name] for each in theirs.values()) / len(grades) for name in ("map", "ndcg_cut_10", "P_10")]
    assert list(scores("retrieval", queries, list(rankings.values())).values()) == pytest.approx(expected)


COLLECTIONS = {
    "trec": {
        "docs.xml": "<DOC><DOCNO> a </DOCNO><TEXT>red fish</TEXT></DOC>\n<DOC><DOCNO>b</DOCNO><TEXT>fish</TEXT></DOC>",
        "topics.txt": "<top>\n<num> Number: 7\n<title> fish\n</top>",
        "qrels.txt": "7 0 a 1\n7 0 b 0\n",
    },
    "jsonl": {
        "corpus.jsonl": '{"_id": "a", "text": "red fish"}\n{"_id": "b", "text": "fish"}\n',
        "queries.jsonl": '{"_id": 7, "text": "fish"}\n',
        "qrels/test.tsv": "query-id\tcorpus-id\tscore\n7\ta\t1\n",
    },
}


@pytest.mark.parametrize("files", COLLECTIONS.values(), ids=COLLECTIONS)
def test_a_users_collection(here, files):
    for name, text in files.items():
        write(f"mine/{name}", text)
    assert figures(nlpbench.run(test="mine", impls="ref/bm25"), "map") == {"ref/bm25": 0.5}
    run = write("run.txt", "7 Q0 b 1 0.2 mine\n7 Q0 a 2 0.9 mine\n")
    assert figures(nlpbench.score("retrieval", "mine", run), "map") == {"run.txt": 1}


def test_a_ranking_may_not_repeat_a_document():
    with pytest.raises(BadOutput, match="twice"):
        get_task("retrieval").check(Query("1", ""), ["a", "a"])


def test_the_harness_owns_the_vocabulary_and_refuses_probabilities_that_sum_to_too_much(here):
    class Constant:
        def __init__(self, probability):
            self.score = math.log(probability)

        def predict(self, sentences):
            assert {word for words in sentences for word in words} <= {"a", "b", "<unk>"}
            return [[self.score] * (len(words) + 1) for words in sentences]

        def fit(self, examples):
            pass

    train, test = write("train.txt", "a b a\nb c\n"), write("test.txt", "a c\nnew b\n")
    frame = nlpbench.run("lm", train=train, test=test, impls={"even": Constant(1 / 4), "cheat": Constant(0.9)})
    assert statuses(frame) == {"even": "ok", "cheat": "error"}
    assert figures(frame, "perplexity")["even"] == pytest.approx(4)


def test_a_page_is_read_in_the_encoding_that_it_declares(here):
    page = "<html><head><meta charset='koi8-r'></head><body><p>Река вышла из берегов ночью</p>"
    write("pages/one.txt", "Река вышла из берегов ночью")
    (here / "pages/one.html").write_bytes(page.encode("koi8-r"))
    assert figures(nlpbench.run("clean", test="pages", impls="ref/markup"), "f1") == {"ref/markup": 100}
