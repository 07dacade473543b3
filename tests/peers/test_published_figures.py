"""Figures measured by an independent scorer, with nltk 3.10.4, spaCy 3.8.21 and sentencepiece 0.2.3."""

import json

import pytest
from support import figures

import nlpbench

pytestmark = pytest.mark.usefixtures("corpora")


def assert_figures(frame, metric, expected, within=0.005):
    found = figures(frame, metric)
    assert {impl: found[impl] for impl in expected} == pytest.approx(expected, abs=within)


@pytest.mark.usefixtures("_peer_models")
def test_sentences():
    expected = {
        "nltk/punkt-pretrained": 82.68,
        "nltk/punkt": 82.48,
        "spacy/sentencizer": 82.50,
        "spacy/senter": 83.83,
        "spacy/parser": 83.37,
        "pysbd/rules": 80.81,
    }
    assert_figures(nlpbench.run("sentences", dataset="ud-ewt", impls=list(expected)), "f1", expected)


def test_tokens():
    impls = ["ref/whitespace", "nltk/word", "nltk/treebank", "spacy/tokenizer"]
    frame = nlpbench.run("tokens", dataset="ud-ewt", impls=impls)
    assert_figures(frame, "f1", dict(zip(impls, [79.04, 96.45, 96.41, 97.48], strict=True)))
    assert_figures(frame, "token_f1", dict(zip(impls, [81.11, 94.89, 94.84, 95.70], strict=True)))


def test_chinese_words():
    expected = {"jieba/cut": 79.87, "spacy/jieba": 79.87, "ref/maxmatch": 64.76}
    assert_figures(nlpbench.run(dataset="ud-gsdsimp", impls=list(expected)), "f1", expected)


def test_subwords():
    expected = {"sentencepiece/bpe": 1.601, "sentencepiece/unigram": 1.661}
    assert_figures(
        nlpbench.run("subwords", dataset="ud-ewt", impls=list(expected)), "pieces_per_word", expected, 0.0005
    )


def test_stems():
    expected = {
        "ref/porter": 0,
        "nltk/porter:mode=ORIGINAL_ALGORITHM": 0,
        "nltk/porter:mode=MARTIN_EXTENSIONS": 67,
        "nltk/porter": 852,
    }
    assert_figures(nlpbench.run(dataset="snowball-porter", impls=list(expected)), "wrong", expected)


def test_parsing():
    """Ties and unseen signatures may move these figures a little."""
    expected = {"ref/cky:h=inf,v=1,unk=plain": 66.50, "ref/cky:h=2,v=2,unk=signature": 74.23}
    frame = nlpbench.run(dataset="ptb-sample", impls=list(expected))
    assert_figures(frame, "f1_40", expected, within=0.7)
    assert max(figures(frame, "peak_mb").values()) < 2048


@pytest.mark.slow
def test_nltk_finds_the_same_best_probability_for_every_short_sentence(tmp_path):
    nlpbench.run(dataset="ptb-short", split="dev", impls=["ref/cky", "nltk/viterbi"], out=tmp_path)
    ours, theirs = (
        [json.loads(line)["output"][1] for line in path.read_text("utf-8").splitlines()]
        for path in (tmp_path / "predictions").iterdir()
    )
    assert len(ours) == 25
    assert None not in ours
    assert ours == pytest.approx(theirs, rel=1e-12)


def test_porter2():
    expected = {"ref/porter2": 0, "nltk/snowball": 57, "pystemmer/snowball": 0}
    assert_figures(nlpbench.run(dataset="snowball-english"), "wrong", expected)


@pytest.mark.usefixtures("_peer_models")
def test_lemmas():
    expected = {"ref/copy": 85.02, "spacy/lookup": 94.69, "spacy/trained": 97.28, "ref/most-frequent": 97.34}
    assert_figures(nlpbench.run("lemmas", dataset="ud-ewt", impls=list(expected)), "accuracy", expected, 0.02)
    tagged = nlpbench.run(dataset="ud-ewt-tagged", impls=["nltk/wordnet", "spacy/rule"])
    assert_figures(tagged, "accuracy", {"nltk/wordnet": 95.95})
    assert_figures(tagged, "accuracy", {"spacy/rule": 95.5}, 0.1)


def test_spelling(corpora):
    quickest = "symspellpy/lookup:verbosity=top"
    frame = nlpbench.run("spelling", test=corpora / "toefl-spell/Annotations.tsv", impls=quickest)
    assert_figures(frame, "accuracy", {quickest: 73.75}, 0.1)
    frame = nlpbench.run(dataset="toefl-spell", impls="symspellpy/lookup")
    assert_figures(frame, "accuracy_5", {"symspellpy/lookup": 88.4}, 0.1)


def test_normalising():
    frame = nlpbench.run(dataset="lexnorm2015", impls="ref/most-frequent")
    assert_figures(frame, "f1", {"ref/most-frequent": 82.67})
    assert_figures(frame, "error_reduction", {"ref/most-frequent": 70.71})


def test_retrieval():
    expected = {
        "sklearn/tfidf": 0.265,
        "sklearn/tfidf:stem=porter": 0.285,
        "sklearn/tfidf:stem=porter2,stop=true,sublinear_tf=true": 0.300,
    }
    assert_figures(nlpbench.run(dataset="cranfield", impls=list(expected)), "map", expected, 0.0005)
