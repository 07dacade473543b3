import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.stem import PorterStemmer

from impls.reference.stems.porter import Porter, measure, stem, steps

SUFFIXES = """
    s ies sses eed ed ing y ational tional enci anci izer abli alli entli eli ousli ization ation ator alism
    iveness fulness ousness aliti iviti biliti icate ative alize iciti ical ful ness al ance ence er ic able
    ible ant ement ment ent sion tion ou ism ate iti ous ive ize e ll at bl iz
""".split()


@pytest.mark.parametrize(
    ("m", "words"), [(0, "tr ee tree y by"), (1, "trouble oats trees ivy"), (2, "troubles private oaten ORRERY")]
)
def test_the_papers_measures(m, words):
    assert {measure(word) for word in words.split()} == {m}


@pytest.mark.parametrize(
    "pair",
    """
    caresses:caress ponies:poni cats:cat feed:feed agreed:agre plastered:plaster bled:bled motoring:motor sing:sing
    happy:happi replacement:replac computational:comput computer:comput multidimensional:multidimension
    caring:care runner:runner ran:ran automate:autom automatic:automat automation:autom nobody:nobodi
    controll:control cease:ceas dying:dy as:a possibly:possibli :
    """.split(),
)
def test_worked_examples(pair):
    word, expected = pair.split(":")
    assert stem(word) == expected


def test_the_steps_show_each_rule_and_its_measure():
    assert steps("agreed") == [("1b", "eed", "ee", 1, "agree"), ("5a", "e", "", 1, "agre")]
    assert steps("conflated")[0] == ("1b", "ed", "", 2, "conflate")
    assert steps("caress") == []


@given(st.lists(st.tuples(st.text("aeybtlswé", max_size=6), *[st.sampled_from(["", *SUFFIXES])] * 2), min_size=30))
def test_made_up_words_get_the_stems_of_nltks_original_mode(parts):
    words = ["".join(each) for each in parts]
    assert Porter().predict(words) == list(map(PorterStemmer("ORIGINAL_ALGORITHM").stem, words))
