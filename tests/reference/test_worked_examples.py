"""The examples that the textbooks and papers work through."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import strings

from harness.protocol import Unavailable
from impls.reference.compounds.frequency import Frequency
from impls.reference.sentences import classifiers, rules
from impls.reference.tokens import naive_bayes
from impls.reference.tokens.best_path import BestPath
from impls.reference.tokens.maxmatch import MaxMatch
from impls.reference.tokens.toolkit import Clean, Dirty, Rough
from impls.reference.tokens.treebank import Treebank

TEXT = (
    "You can't find Mr. Nobody N. in New York City. "
    "Since 22/11/1996, write to no_one@example.com (or see www.example.com)."
)


def test_rough_dirty_and_clean_tokens():
    assert strings(Rough(), TEXT) == TEXT.split()
    assert " ".join(strings(Dirty(), TEXT)) == (
        "You can't find Mr. Nobody N. in New York City . Since 22/11/1996 , write to no_one@example.com "
        "( or see www.example.com ) ."
    )
    assert "|".join(Clean().words(TEXT)) == (
        "you|cannot|find|mr.|nobody|n.|in|new york city|since|22/11/1996|"
        "write|to|no_one@example.com|or|see|www.example.com"
    )
    assert strings(Dirty(), """,no_one@example.com: "don't" Mr.:""") == [
        ",",
        "no_one@example.com",
        ":",
        '"',
        "don't",
        '"',
        "Mr.",
        ":",
    ]


def test_expressions_come_from_the_lexicon_and_stop_at_punctuation():
    assert strings(Clean(), "Rock 'n' roll is new. York is not.") == ["Rock 'n' roll", "is", "new", "York", "is", "not"]
    assert strings(Clean({"hot tub": 1}), "a hot tub in New York") == ["a", "hot tub", "in", "New", "York"]


def test_the_treebank_convention():
    text = '"The well-known AT&T Ph.D. doesn\'t cost $45.55--or 3%," she said at 10:30 a.m.'
    assert " ".join(strings(Treebank(), text)) == (
        '" The well-known AT&T Ph.D. does n\'t cost $ 45.55 -- or 3 % , " she said at 10:30 a.m .'
    )


def test_the_eight_features_of_each_character():
    text = " You can't "
    rows = [
        "".join(str(int(each)) for each in naive_bayes.character_features(*text[at : at + 3]).values())
        for at in range(9)
    ]
    letter, inner, space, apostrophe = "10000000", "10010000", "00110000", "00011001"
    assert rows == [letter, inner, letter, space, letter, inner, letter, apostrophe, letter]


def test_the_eight_features_of_a_full_stop():
    assert list(classifiers.character_features(TEXT, TEXT.index(".")).values()) == [1, 1, 0, 0, 0, 0, 1, 1]
    assert list(classifiers.character_features("10.8$", 2).values()) == [1, 0, 0, 1, 0, 1, 0, 0]
    assert len(rules.Rules().split(TEXT)) == 2


@pytest.mark.parametrize("direction", ["forward", "backward", "both"])
def test_maxmatch_on_the_students_of_melbourne(direction):
    vocabulary = dict.fromkeys("墨 大 的 学 生 与 众 不 同 墨大 学生 不同 与众不同".split(), 1)
    assert strings(MaxMatch(vocabulary, direction), "墨大的学生与众不同") == ["墨大", "的", "学生", "与众不同"]


def test_where_forward_matching_goes_wrong():
    counts = {"研究": 50, "研究生": 10, "生命": 30, "命": 2, "起源": 5}
    assert strings(MaxMatch(counts), "研究生命起源") == ["研究生", "命", "起源"]
    for segmenter in (MaxMatch(counts, "backward"), MaxMatch(counts, "both"), BestPath(counts)):
        assert strings(segmenter, "研究生命起源") == ["研究", "生命", "起源"]


def cuts(text):
    if not text:
        yield []
    for end in range(1, len(text) + 1):
        yield from ([text[:end], *rest] for rest in cuts(text[end:]))


@given(st.dictionaries(st.text("ab", min_size=2, max_size=4), st.integers(1, 9)), st.text("ab", min_size=1, max_size=8))
def test_the_best_path_is_the_best_of_all_cuts(counts, text):
    counts |= {"a": 3, "b": 1}

    def probability(words):
        return math.prod(counts.get(word, 0) / sum(counts.values()) for word in words)

    assert probability(strings(BestPath(counts), text)) == pytest.approx(
        max(map(probability, cuts(text))), abs=0, rel=1e-9
    )


def test_german_compounds_from_the_general_lexicon():
    splitter = Frequency("de")
    for parts in ("Lebens+versicherungs+gesellschafts+angestellter", "Schul+bus", "Verantwortung", "Auto-+Dach"):
        assert strings(splitter, parts.replace("+", "")) == parts.split("+")


def test_the_geometric_mean_decides():
    """The parts' mean is 60, so the whole word wins only when it is more frequent than that."""
    for whole, expected in ((59, ["Haus", "boot"]), (61, ["Hausboot"])):
        assert strings(Frequency("de", {"haus": 400, "boot": 9, "hausboot": whole}), "Hausboot") == expected


def test_a_language_without_a_general_lexicon_needs_one():
    with pytest.raises(Unavailable, match="lexicon=FILE"):
        Frequency("nl")
