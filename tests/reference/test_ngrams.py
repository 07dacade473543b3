import json
import math
from collections import Counter, defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import STARTER, cases

from harness.protocol import END, UNK
from impls.reference.lm.interpolated import (
    AbsoluteDiscounting,
    AddK,
    JelinekMercer,
    KneserNey,
    MaximumLikelihood,
    ModifiedKneserNey,
    WittenBell,
)
from impls.reference.lm.katz import Katz, good_turing

SMOOTHED = [AddK, Katz, JelinekMercer, WittenBell, AbsoluteDiscounting, KneserNey, ModifiedKneserNey]
SAM = [text.split() for text in ("I am Sam", "Sam I am", "I do not like green eggs and ham")]
TRAIN, TEST = (
    [case.input for case in cases("lm", (STARTER / f"english-{split}.conllu").read_text("utf-8"), "conllu")]
    for split in ("train", "test")
)


def trained(model, sentences):
    model.learn(sentences)
    return model


def probability(model, context, word):
    return math.exp(model.next_word(context.split(), [word])[0])


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (MaximumLikelihood(2), 2 / 3),
        (AddK(2, k=1), (2 + 1) / (3 + 12)),  # ten words, the end and UNK
        (JelinekMercer(2, weight=0.5), 0.5 * 2 / 3 + 0.5 * (0.5 * 2 / 17 + 0.5 / 12)),
        (WittenBell(2), (2 + 2 * (2 + 11 / 12) / (17 + 11)) / (3 + 2)),
        (AbsoluteDiscounting(2, discount=0.5), (1.5 + 0.5 * 2 * (1.5 + 0.5 * 11 / 12) / 17) / 3),
        (KneserNey(2, discount=0.5), (1.5 + 0.5 * 2 * (0.5 + 0.5 * 11 / 12) / 15) / 3),  # 15 different bigrams
    ],
    ids=lambda each: type(each).__name__,
)
def test_am_after_i_as_worked_out_on_paper(model, expected):
    assert probability(trained(model, SAM), "I", "am") == pytest.approx(expected)


def test_good_turing_as_katz_gives_it():
    counts = np.repeat([1, 2, 3, 4, 5, 6], [100, 40, 20, 10, 6, 2])
    assert good_turing(counts)[[0, -1]] == pytest.approx([(2 * 40 / 100 - 0.12) / (1 - 0.12), 1])


@pytest.mark.parametrize("kind", SMOOTHED)
@settings(max_examples=60)
@given(
    st.lists(st.lists(st.sampled_from(["a", "b", "c", UNK]), max_size=6), min_size=1, max_size=25),
    st.lists(st.sampled_from("abcdx"), max_size=4),
    st.integers(1, 4),
)
def test_probabilities_sum_to_one_in_seen_and_unseen_contexts(kind, sentences, context, order):
    model = kind(order)
    model.set_vocabulary("abcd")
    model.learn(sentences)
    for history in (context, sentences[0][:2]):
        texts = [history if word == END else [*history, word] for word in model.vocabulary]
        scores = [each[len(history)] for each in model.predict(texts)]
        assert min(scores) > -math.inf
        assert math.fsum(map(math.exp, scores)) == pytest.approx(1)
        assert model.next_word(history, model.vocabulary) == pytest.approx(scores)


@pytest.mark.parametrize("kind", SMOOTHED)
@pytest.mark.parametrize("order", [2, 3, 5])
def test_kenlm_gives_the_same_probabilities_from_our_arpa_file(kind, order, tmp_path):
    kenlm = pytest.importorskip("kenlm")
    model = trained(kind(order), TRAIN)
    assert math.fsum(map(math.exp, model.next_word(TRAIN[0][:3], model.vocabulary))) == pytest.approx(1)
    model.save_arpa(tmp_path / "model.arpa")
    theirs, sentences = kenlm.Model(str(tmp_path / "model.arpa")), TEST + TRAIN[:20]
    for words, ours in zip(sentences, model.predict(sentences), strict=True):
        assert ours == pytest.approx([each[0] * math.log(10) for each in theirs.full_scores(" ".join(words))], abs=1e-4)


def test_samples_follow_the_model_and_the_seed():
    model = trained(MaximumLikelihood(3), [["a", "b"]] * 3 + [["c"]])
    drawn = Counter(map(tuple, model.sample(2000, seed=1)))
    assert drawn.keys() == {("a", "b"), ("c",)}
    assert drawn["c",] / 2000 == pytest.approx(0.25, abs=0.03)
    assert model.sample(20, seed=1) == model.sample(20, seed=1) != model.sample(20, seed=2)


def test_a_saved_model_scores_the_same(tmp_path):
    model = trained(ModifiedKneserNey(), TRAIN)
    model.save(tmp_path / "model.json")
    assert ModifiedKneserNey.load(tmp_path / "model.json").predict(TEST[:1])[0] == pytest.approx(
        model.predict(TEST[:1])[0]
    )


@pytest.mark.parametrize(("order", "warnings"), [(1, 1), (2, 0)])
def test_an_arpa_file_that_kenlm_refuses_gets_a_warning(order, warnings, tmp_path, caplog):
    model = KneserNey(order)
    model.learn([["a", "b"], ["a"]])
    model.save_arpa(tmp_path / "model.arpa")
    assert sum("KenLM refuses" in each.message and each.name == "nlpbench" for each in caplog.records) == warnings


def plain_witten_bell(training, order, size, sentence):
    """The log probability of each word of `sentence` and of its end, by the formula and counts in dictionaries."""
    followers = defaultdict(Counter)
    for words in training:
        padded = ("<s>", *words, END)
        for at, length in product(range(1, len(padded)), range(order)):
            if length <= at:
                followers[padded[at - length : at]][padded[at]] += 1

    def chance(context, word):
        lower, seen = chance(context[1:], word) if context else 1 / size, followers[context]
        return (seen[word] + len(seen) * lower) / (seen.total() + len(seen)) if seen else lower

    padded = ("<s>", *sentence, END)
    return [math.log(chance(padded[max(0, at - order + 1) : at], padded[at])) for at in range(1, len(padded))]


ODD_WORDS = ["a", "", "𝒜", "\ud800", "a b"]
ODD_SENTENCES = st.lists(st.lists(st.sampled_from(ODD_WORDS), max_size=7), min_size=1, max_size=8)


@given(ODD_SENTENCES, ODD_SENTENCES, st.integers(1, 5))
def test_a_batch_scores_as_the_formula_does(training, sentences, order):
    model = WittenBell(order)
    model.set_vocabulary(ODD_WORDS)
    model.learn(training)
    expected = [plain_witten_bell(training, order, len(ODD_WORDS) + 2, each) for each in sentences + training]
    assert model.predict(sentences + training) == list(map(pytest.approx, expected))


def test_the_padding_symbols_in_a_sentence_are_unknown_words():
    model = trained(KneserNey(), SAM)
    assert model.predict([["I", "<s>", END, "am"]]) == model.predict([["I", UNK, UNK, "am"]])


def test_no_sentence_and_one_of_a_million_words():
    model = trained(MaximumLikelihood(2), [["a", "a"]])
    assert model.predict([]) == []
    assert model.predict([["a"] * 1_000_000]) == [[0.0] + [math.log(0.5)] * 1_000_000]


@pytest.mark.parametrize("length", range(3))
@pytest.mark.parametrize("column", range(3))
def test_a_saved_model_with_a_table_cut_short_is_refused(length, column, tmp_path):
    path = tmp_path / "model.json"
    trained(KneserNey(), SAM).save(path)
    content = json.loads(path.read_bytes())
    content["state"]["tables"][length][column].pop()
    path.write_text(json.dumps(content), "utf-8")
    with pytest.raises(ValueError, match=r"model\.json: is not a saved model, or is damaged"):
        KneserNey.load(path)
