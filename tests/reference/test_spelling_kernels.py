"""The speller's quick ways of searching and scoring, each against a plain and slow one."""

import math
import random
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.protocol import InContext
from impls.reference.spelling._shortlist import Shortlister
from impls.reference.spelling.channel import NoisyChannel
from impls.reference.spelling.distance import damerau
from impls.reference.spelling.errors import ErrorModel, sound_key
from impls.reference.spelling.index import Index

LETTERS = "aA\1\ud800𝒜"  # the first three share a place in the walk's sets of letters
PIECES = st.text(st.sampled_from(LETTERS + "^$"), max_size=3)
RULES = st.lists(st.tuples(PIECES, PIECES, st.floats(0, 9)).filter(lambda rule: rule[0] or rule[1]), max_size=40)
WORDS = st.text(st.sampled_from(LETTERS), max_size=7)


def plain_cost(rules, intended, typed):
    intended, typed = f"^{intended}$", f"^{typed}$"
    start = next((at for at, (a, b) in enumerate(zip(intended, typed, strict=False)) if a != b), len(typed))
    backwards = list(zip(intended[start:][::-1], typed[start:][::-1], strict=False))
    end = next((at for at, (a, b) in enumerate(backwards) if a != b), len(backwards))

    @cache
    def cost(a, b):
        steps = [*rules, (a[:1], "", 6.0), ("", b[:1], 8.5), (a[:1], a[:1], 0.0)]
        steps += [(a[:1], b[:1], 8.5)] * bool(a and b) + [(a[:2], a[:2][::-1], 6.0)] * (len(a) > 1)
        fitting = [(x, y, price) for x, y, price in steps if (x or y) and a.startswith(x) and b.startswith(y)]
        return min((price + cost(a[len(x) :], b[len(y) :]) for x, y, price in fitting), default=0.0)

    return cost(*(word[max(0, start - 2) : len(word) - max(0, end - 2)] for word in (intended, typed)))


@given(RULES, WORDS, WORDS)
def test_the_cost_is_that_of_the_cheapest_series_of_rules_and_edits(rules, intended, typed):
    assert ErrorModel(rules).cost(intended, typed) == pytest.approx(plain_cost(rules, intended, typed))


def test_costs_worked_out_on_paper():
    model = ErrorModel([("ough", "o", 1.0), ("^ph", "^f", 2.0), ("aaaaa", "", 0.0)])
    assert model.cost("though", "tho") == 1
    assert (model.cost("phone", "fone"), model.cost("graph", "graf")) == (2, 8.5 + 6)
    assert model.cost("baaaaa", "b") == 5 * 6  # no rule is over four letters
    assert model.cost("a" * 1_000_000 + "th", "a" * 1_000_000 + "ht") == 6


def mistyped(word, draw, letters):
    for _ in range(draw.randint(0, 4)):
        at, letter = draw.randint(0, len(word)), draw.choice(letters)
        middle = draw.choice([word[at : at + 2][::-1], word[at + 1 : at + 2], letter + word[at + 1 : at + 2]])
        word = word[:at] + draw.choice([middle, letter + word[at : at + 2]]) + word[at + 2 :]
    return word


def families(letters, count):
    """Lexicons of words that are a few edits from each other, each with one more such word."""
    draw = random.Random(0)
    for _ in range(count):
        word = "".join(draw.choices(letters, k=draw.randint(0, 10)))
        words = {mistyped(word, draw, letters) for _ in range(draw.choice([3, 40]))} - {""}
        yield {each: draw.uniform(-20, -4) for each in sorted(words)}, mistyped(word, draw, letters)


@pytest.mark.parametrize("letters", ["ab", "abcdefgh", LETTERS], ids=range(3))
def test_the_two_walks_find_what_a_scan_finds(letters):
    for words, typed in families(letters, 150):
        index, distances = Index(words), {word: damerau(typed, word) for word in words}
        for limit in range(6):
            assert list(index.within(typed, limit).items()) == [each for each in distances.items() if each[1] <= limit]


def test_a_million_letters_are_near_no_word():
    assert Index(["a"]).within("a" * 1_000_000, 2) == {}


def test_the_shortlist_is_what_ranking_the_whole_lexicon_gives():
    def best(near):
        costs = sorted((4 * edits - 0.8 * prior[word], word) for word, edits in near.items())
        return [word for cost, word in costs[:10] if cost < costs[0][0] + 7]

    for prior, typed in families("aeickst", 200):
        shortlister, distances = Shortlister(prior, 0.8, by_sound=True), {word: damerau(typed, word) for word in prior}
        near = {word: edits for word, edits in distances.items() if edits <= 2}
        if len(near) < 2 and len(typed) > 6 and 1 not in near.values():
            near = {word: edits for word, edits in distances.items() if edits <= 3}
        assert shortlister.like(typed) == best(
            {word: 2 for word in prior if sound_key(word) == sound_key(typed)} | near
        )
        for floor in (-math.inf, -15, -12, -5):
            commoner = {word: 1 for word, edits in distances.items() if edits <= 1 and prior[word] > floor}
            assert shortlister.one_edit_from(typed, floor) == best(commoner)


def test_a_remembered_word_depends_neither_on_earlier_places_nor_on_what_became_of_its_suggestions():
    lexicon = {"the": 10**6, "them": 1000, "then": 1}
    words = ["Thw", InContext("Thw", ("to",)), InContext("then", (), ("go",)), "then", InContext("3")]
    expected = [NoisyChannel(lexicon=lexicon).correct(word) for word in words]
    assert expected[2] != expected[3]
    speller = NoisyChannel(lexicon=lexicon)
    for suggestions in speller.predict(words[::-1]):
        suggestions.clear()
    found = speller.predict(words)
    assert found == expected
    assert {type(each) for suggestions in found for each in suggestions} == {str}
