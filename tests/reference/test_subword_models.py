import math
from collections import Counter
from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import STARTER, cases
from tokenizers import models

from harness.protocol import Example, Unknown
from impls.extras import tokenizers as peers
from impls.reference._lattice import PieceFinder
from impls.reference.subwords._unigram_kernels import best_without, expected_counts
from impls.reference.subwords.bpe import BPE, Segmenter
from impls.reference.subwords.fewest import Fewest
from impls.reference.subwords.unigram import Unigram
from impls.reference.subwords.wordpiece import WordPiece, learn_merges

KINDS = pytest.mark.parametrize("kind", [BPE, Fewest, Unigram, WordPiece])
TRAIN, TEST = (
    [case.input for case in cases("subwords", (STARTER / f"english-{name}.conllu").read_text("utf-8"), "conllu")]
    for name in ("train", "test")
)


def learned(kind, size, texts=TRAIN):
    model = kind(size)
    model.learn(texts)
    return model


@KINDS
@settings(max_examples=40)
@given(st.text(), st.text())
def test_the_pieces_spell_any_text_and_only_unseen_characters_are_unknown(kind, train, text):
    pieces = learned(kind, 40, [train]).segment(text)
    assert "".join(pieces).strip() == " ".join(text.split())
    assert {piece for piece in pieces if isinstance(piece, Unknown)} == set("".join(text.split())) - set(train)


@KINDS
def test_the_size_is_met_training_repeats_and_a_saved_model_gives_the_same(kind, tmp_path):
    model = learned(kind, 400)
    assert model.facts() == {"vocabulary_size": 400}
    model.save(tmp_path / "model.json")
    assert kind.load(tmp_path / "model.json").predict(TEST) == model.predict(TEST) == learned(kind, 400).predict(TEST)


def test_bpes_shortcut_for_whole_words_changes_nothing():
    model = learned(BPE, 1500)
    words = {word for text in TRAIN for word in text.split()} | {piece.strip() for piece in model.vocabulary} - {""}
    assert all(model.segment(word) == Segmenter(model.merges).segment(word) for word in sorted(words)[::7])


def test_wordpiece_prefers_a_pair_that_belongs_together_to_a_more_frequent_one():
    """`qu` gains 5 ln(56/5) = 12.1, and a space before `a` only 6 ln(6·56/(21·15)) = 0.4."""
    text = ["a " * 6 + "ba ca da ea fa ga ha ia ja " + "k " + "qu " * 5]
    assert [piece for piece in learned(WordPiece, 15, text).vocabulary if len(piece) > 1] == ["qu"]


def merged(symbols, pair):
    result = []
    for symbol in symbols:
        result.append(result.pop() + symbol if result and (result[-1], symbol) == pair else symbol)
    return result


def plain_wordpiece_merges(word_counts):
    """Counts and scores everything again before each merge."""
    words, seen = [(list(word), count) for word, count in word_counts.items()], {}
    while True:
        symbols, pairs = Counter(), Counter()
        for word, count in words:
            for symbol in word:
                symbols[symbol] += count
            for pair in pairwise(word):
                pairs[pair] += count
                seen.setdefault(pair, len(seen))
        if not pairs:
            return
        total = symbols.total()
        gains = {(a, b): n * math.log(n * total / (symbols[a] * symbols[b])) for (a, b), n in pairs.items()}
        yield (best := max(gains, key=lambda pair: (gains[pair], -seen[pair])))
        words = [(merged(word, best), count) for word, count in words]


@given(st.dictionaries(st.text("abcd", min_size=1, max_size=9), st.integers(1, 30), max_size=12))
def test_wordpiece_merges_as_a_plain_learner_does(word_counts):
    assert list(learn_merges(word_counts)) == list(plain_wordpiece_merges(word_counts))


def test_wordpiece_merges_as_a_plain_learner_does_on_real_text():
    word_counts = Counter(f" {word}" for text in TRAIN[:150] for word in text.split())
    assert list(islice(learn_merges(word_counts), 300)) == list(islice(plain_wordpiece_merges(word_counts), 300))


def test_wordpiece_and_unigram_cut_as_hugging_face_does_with_the_same_vocabulary():
    wordpiece, unigram = learned(WordPiece, 500), learned(Unigram, 500)
    vocabulary = {
        f"##{piece}" if piece[0] != " " else piece: number for number, piece in enumerate(wordpiece.vocabulary)
    }
    greedy = models.WordPiece(vocabulary, unk_token=" ")
    viterbi = models.Unigram(list(unigram.log_probabilities.items()), 0, False)
    for word in {word for text in TEST for word in text.split() if set(word) <= unigram.vocabulary}:
        assert wordpiece.segment(word) == [token.value.removeprefix("##") for token in greedy.tokenize(f" {word}")]
        ours, theirs = unigram.segment(word), [token.value for token in viterbi.tokenize(f" {word}")]
        assert sum(map(unigram.log_probabilities.get, ours)) == pytest.approx(
            sum(map(unigram.log_probabilities.get, theirs))
        )
    assert sum(map(math.exp, unigram.log_probabilities.values())) == pytest.approx(1)


def cuts(text, pieces):
    if not text:
        yield []
    for piece in filter(text.startswith, pieces):
        yield from ([piece, *rest] for rest in cuts(text[len(piece) :], pieces))


@given(
    st.dictionaries(st.text("ab", min_size=2, max_size=4), st.floats(0.01, 1)), st.text("ab", min_size=2, max_size=7)
)
def test_the_unigram_kernels_agree_with_listing_every_cut(probabilities, word):
    probabilities |= {"a": 0.3, "b": 0.1}
    lattice, scores = PieceFinder(list(probabilities)).lattice(word), np.log(list(probabilities.values()))
    every = [(cut, math.prod(map(probabilities.get, cut))) for cut in cuts(word, probabilities)]
    expected = Counter()
    for cut, probability in every:
        for piece in cut:
            expected[piece] += 3 * probability / sum(each for _, each in every)
    assert expected_counts(lattice, np.full(len(word), 3.0), scores) == pytest.approx(
        [expected[each] for each in probabilities]
    )
    [second_best] = best_without(lattice, scores, np.array([0]), np.array([len(word)]))
    assert math.exp(second_best) == pytest.approx(max(probability for cut, probability in every if len(cut) > 1))


@given(st.dictionaries(st.text("ab", min_size=1, max_size=4), st.integers(1, 3)), st.text("ab", min_size=1, max_size=8))
def test_no_cut_is_shorter_than_that_of_fewest(word_counts, word):
    model = learned(Fewest, 9, ["a b", *(f"{each} " * count for each, count in word_counts.items())])
    assert len(model.segment(word)) == min(map(len, cuts(f" {word}", model.vocabulary)))


@pytest.mark.parametrize("size", [500, 2000])
def test_fewest_needs_fewer_pieces_than_hugging_faces_learners_on_unseen_text(size):
    needed = []
    for kind in (Fewest, peers.BPE, peers.WordPiece):
        model = kind(size)
        model.fit([Example(text, None) for text in TRAIN[::2]])
        pieces = [piece for each in model.predict(TRAIN[1::2]) for piece in each]
        needed.append(sum(len(piece.strip()) if isinstance(piece, Unknown) else 1 for piece in pieces))
    assert needed[0] < min(needed[1:])


def test_fewest_fills_spare_room_with_short_pieces_of_frequent_letters():
    """Nothing longer than a letter is repeated, and of the pairs only `aa` has the commonest letter twice."""
    assert learned(Fewest, 5, ["baaca"]).vocabulary == {" ", "a", "b", "c", "aa"}


def test_a_unigram_cut_does_not_depend_on_the_sentences_beside_it():
    model = learned(Unigram, 300, [*TRAIN[:100], *["a..b c..d e..f"] * 9])
    texts = [f"{text} {'.' * (3 + 2 * (number % 3))}" for number, text in enumerate(TRAIN[:300])]
    assert model.predict(texts) == list(map(model.segment, texts))
