"""The stacked sentence splitter, its choice of cuts and its outside tables. A bar marks the end of a sentence."""

import json
import math
from itertools import combinations, pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import strings

from harness.protocol import Example, Span
from impls.reference._lookups import table
from impls.reference.sentences._choosing import best_cuts
from impls.reference.sentences._web_words import web_words
from impls.reference.sentences.stacked import Stacked

AWKWARD = st.text() | st.text("aAnt I.?!'\"’()-:[4]*\n\t\u00a0\u0301\u200b\ud800😀我。เก่")
NOUNS = "cat hat car box pen van cup bed".split()
THAI = ["ฉัน", "เขา", "แม่"], ["กิน", "ซื้อ", "เห็น", "ชอบ"], ["ข้าว", "ปลา", "ไก่", "น้ำ"], ["ครับ", "ค่ะ"]


def marked(text):
    pieces, spans, start = text.split("|"), [], 0
    for piece in pieces:
        spans.append(Span(start + len(piece) - len(piece.lstrip()), start + len(piece)))
        start += len(piece)
    return Example("".join(pieces), spans)


def learned(texts, lang="xx"):
    model = Stacked(lang)
    model.fit([marked(text) for text in texts])
    return model


def thai(between, paragraphs):
    random = Random(0)
    return [
        f"|{between}".join("".join(map(random.choice, THAI)) for _ in range(random.randint(2, 5)))
        for _ in range(paragraphs)
    ]


@pytest.fixture(scope="module")
def english():
    return learned([f"I like the {noun}| We sold it to Ada.| Dr. Li was sad" for noun in NOUNS * 5], "en")


@pytest.fixture(scope="module")
def unspaced():
    return learned(thai("", 60), "th")


@pytest.fixture(scope="module", params=["english", "unspaced"])
def model(request):
    return request.getfixturevalue(request.param)


def test_boundaries_with_and_without_a_mark_are_learned(english):
    text = "I like the jug We sold it to Ada. Dr. Li was sad"
    assert strings(english, text) == ["I like the jug", "We sold it to Ada.", "Dr. Li was sad"]


def test_boundaries_with_no_space_or_mark_are_learned(unspaced):
    sentences = ["แม่ซื้อไก่ค่ะ", "เขากินปลาครับ", "ฉันชอบน้ำค่ะ"]
    assert strings(unspaced, "".join(sentences)) == sentences


def test_a_space_can_be_the_only_mark_of_a_boundary():
    model = learned([text.replace("ปลา", "ปลา ") for text in thai(" ", 60)], "th")
    assert strings(model, "แม่ซื้อปลา ค่ะ เขากินไก่ครับ") == ["แม่ซื้อปลา ค่ะ", "เขากินไก่ครับ"]


@given(st.lists(AWKWARD, max_size=4))
def test_spans_cover_the_text_and_do_not_depend_on_the_batch(model, texts):
    texts = [*texts, "I like the cup We sold it. เขากินปลาครับฉันชอบน้ำค่ะ"]
    for text, spans in zip(texts, model.predict(texts), strict=True):
        assert spans == model.split(text)
        assert all(before.end <= after.start for before, after in pairwise(spans))
        assert all(span.of(text) == span.of(text).strip() != "" for span in spans)
        assert "".join("".join(span.of(text) for span in spans).split()) == "".join(text.split())


def test_invisible_characters_change_no_sentence(unspaced):
    assert strings(unspaced, "แม่\u200bซื้อไก่ค่\u00adะเขากินปลาครับ") == ["แม่\u200bซื้อไก่ค่\u00adะ", "เขากินปลาครับ"]


@pytest.mark.parametrize("texts", [[], [""], ["One sentence only."], ["a| b"], ["It rained.| We left."]])
def test_a_tiny_training_set_gives_a_model_that_loses_no_text(texts):
    assert " ".join(strings(learned(texts), "It snowed. We stayed in")) == "It snowed. We stayed in"


def test_a_saved_model_gives_the_same_sentences(model, tmp_path):
    texts = [text.replace("|", "") for text in thai("", 5)] + ["I like the jug We sold it to Ada. Dr. Li was sad"]
    model.save(tmp_path / "model.json")
    assert Stacked.load(tmp_path / "model.json").predict(texts) == model.predict(texts)


def test_a_model_that_lacks_a_classifier_is_refused(english, tmp_path):
    english.save(path := tmp_path / "model.json")
    content = json.loads(path.read_bytes())
    content["state"]["classifiers"].pop()
    path.write_text(json.dumps(content))
    with pytest.raises(ValueError, match="damaged"):
        Stacked.load(path)


def worth(cuts, probabilities, price):
    """The expected number of right sentences, less their price, straight from the definition."""
    chances = [1, *probabilities, 1]
    return sum(
        chances[first] * chances[last] * math.prod(1 - each for each in chances[first + 1 : last]) - price
        for first, last in pairwise([0, *(cut + 1 for cut in cuts), len(chances) - 1])
    )


@given(st.lists(st.floats(0, 1), max_size=7), st.floats(0, 0.5))
def test_no_other_cuts_are_worth_more(probabilities, price):
    gaps = range(len(probabilities))
    best = max(worth(cuts, probabilities, price) for size in range(len(gaps) + 1) for cuts in combinations(gaps, size))
    assert worth(best_cuts(probabilities, price), probabilities, price) == pytest.approx(best, abs=0.008)


def test_the_head_of_a_table_is_what_the_whole_table_says():
    head = web_words("en").clusters
    assert {"the", "Thanks", "walked"} <= head.keys()
    assert head.items() <= table("en_lexeme_cluster").items()


@pytest.mark.parametrize(
    ("lang", "common", "rare"), [("en", "the", "cat"), ("de", "und", "Katze"), ("es", "de", "gato")]
)
def test_each_language_with_tables_has_its_common_words(lang, common, rare):
    clusters, log_probabilities = web_words(lang)
    assert clusters[common] != clusters[rare]
    assert log_probabilities[common] > log_probabilities[rare]


def test_without_clusters_no_outside_table_is_read(monkeypatch):
    monkeypatch.setattr("impls.reference.sentences.stacked.web_words", None)
    model = Stacked("en", clusters=False)
    model.fit([marked(f"I like the {noun}.| We sold it.") for noun in NOUNS * 3])
    assert strings(model, "I like the jug. We sold it.") == ["I like the jug.", "We sold it."]
