import nltk
from hypothesis import given
from hypothesis import strategies as st

from harness.protocol import Example, InContext
from impls.reference.spelling.channel import NoisyChannel
from impls.reference.spelling.distance import align, damerau, levenshtein
from impls.reference.spelling.errors import learned_errors, phonetic_errors
from impls.reference.spelling.index import Index

WORDS = st.text("abcé", max_size=6)


@given(WORDS, WORDS)
def test_distances_equal_nltks(a, b):
    assert levenshtein(a, b) == nltk.edit_distance(a, b)
    assert levenshtein(a, b, substitution=2) == nltk.edit_distance(a, b, substitution_cost=2)
    assert damerau(a, b, restricted=False) == nltk.edit_distance(a, b, transpositions=True)


@given(WORDS, WORDS, st.booleans())
def test_an_alignment_spells_both_words_at_the_least_cost(a, b, swaps):
    edits = align(a, b, swaps)
    assert ("".join(edit.source for edit in edits), "".join(edit.target for edit in edits)) == (a, b)
    assert sum(edit.source != edit.target for edit in edits) == (damerau if swaps else levenshtein)(a, b)


@given(st.lists(WORDS.filter(bool), max_size=30), WORDS, st.integers(0, 3))
def test_the_index_finds_what_a_scan_finds(words, word, limit):
    assert Index(words).within(word, limit) == {each: far for each in words if (far := damerau(word, each)) <= limit}


def test_each_error_model_prefers_its_own_kind_of_error():
    lexicon = {"bat": 5, "bet": 5, "phone": 5, "cone": 5}
    assert NoisyChannel("keyboard", lexicon=lexicon).correct("brt")[0] == "bet"
    assert NoisyChannel("keyboard", lexicon=lexicon).correct("bzt")[0] == "bat"
    assert NoisyChannel("phonetic", lexicon=lexicon).correct("fone")[0] == "phone"
    learned = learned_errors([("think", "zink"), ("thick", "zick"), ("thing", "zing")])
    assert learned.cost("thumb", "zumb") < phonetic_errors().cost("thumb", "zumb") - 5


def test_everyday_misspellings_in_running_text():
    words = "I definately recieve Anna's leters , eventhough teh 3 🙂 кот".split()
    placed = [InContext(word, tuple(words[:at][-2:]), tuple(words[at + 1 :][:2])) for at, word in enumerate(words)]
    found = " ".join(ranked[0] for ranked in NoisyChannel().predict(placed))
    assert found == "I definitely receive Anna's letters , even though the 3 🙂 кот"


def test_context_chooses_between_equal_candidates_and_survives_saving(tmp_path):
    def sentence(text):
        words = text.split()
        return [
            Example(InContext(word, tuple(words[:at]), tuple(words[at + 1 :])), word) for at, word in enumerate(words)
        ]

    model = NoisyChannel("keyboard", context=True, lexicon={"cat": 9, "car": 9})
    model.fit((sentence("my cat purrs") + sentence("my car stalls")) * 20 + [Example(InContext("mu"), "my")] * 9)
    model.save(tmp_path / "model.json")
    words = [InContext("caf", ("my",), (after,)) for after in ("purrs", "stalls")]
    for each in (model, NoisyChannel.load(tmp_path / "model.json")):
        assert [ranked[0] for ranked in each.predict(words)] == ["cat", "car"]
