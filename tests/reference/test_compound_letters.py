"""The compound splitter that uses letter statistics. The words in german-compounds.tsv are model-labelled."""

from copy import copy
from itertools import accumulate, pairwise, product
from pathlib import Path

import pytest

from harness.protocol import Example, Span, Unavailable
from impls.reference.compounds.frequency import Frequency
from impls.reference.compounds.letters import Letters

pytestmark = pytest.mark.long


def example(analysis):
    edges = [0, *accumulate(map(len, analysis.split("+")))]
    return Example(analysis.replace("+", ""), [Span(start, end) for start, end in pairwise(edges)])


def analysed(splitter, word):
    return "+".join(span.of(word) for span in splitter.split(word))


@pytest.fixture(scope="module")
def german():
    return Letters("de")


def test_a_compound_is_cut_even_if_it_is_common_or_a_part_is_unknown(german):
    analyses = ["Fuß+ball", "Quorbel+maschine", "Versicherungs+zwurgel", "Auto-+Dach", "Verantwortung", "Lehrerinnen"]
    assert [analysed(german, each.replace("+", "")) for each in analyses] == analyses
    assert [german.split(word) for word in ("", "-", "haus" * 60)] == [[], [Span(0, 1)], [Span(0, 240)]]


def test_the_weights_are_those_that_the_labelled_words_give(german):
    lines = Path(__file__).with_name("german-compounds.tsv").read_text("utf-8").lower().splitlines()[1:]
    refitted = copy(german)
    refitted.fit([example(line.split("\t")[1]) for line in lines])
    assert refitted._weights != german._weights  # which are rounded
    assert refitted._weights == pytest.approx(german._weights, abs=0.05)


def test_it_learns_a_language_from_a_lexicon_and_a_few_words():
    modifiers, heads = ["kirja", "koulu", "kesä", "talvi", "meri", "rauta"], ["kauppa", "päivä", "talo", "laiva"]
    compounds = [f"{modifier}+{head}" for modifier, head in product(modifiers, heads)]
    lexicon = dict.fromkeys(modifiers + heads, 100) | {each.replace("+", ""): 1 for each in compounds}
    lexicon |= {"kirjasto": 50, "koulutus": 50, "talous": 50}
    splitter = Letters("fi", lexicon)
    splitter.fit([example(each) for each in [*compounds[1:], "kirjasto", "koulutus", "talous"]])
    assert [analysed(splitter, word) for word in ("kirjakauppa", "koulutus")] == ["kirja+kauppa", "koulutus"]


@pytest.mark.parametrize("splitter", [Frequency, Letters])
def test_another_language_needs_a_lexicon(splitter):
    with pytest.raises(Unavailable, match=f"ref/{splitter.__name__.lower()}:lexicon=FILE"):
        splitter("nl")
