from collections import Counter
from itertools import islice, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tokenizers import pre_tokenizers

from harness.protocol import Example, Unknown
from impls.extras import tokenizers_bytes
from impls.reference.subwords.bpe import BPE, END, Segmenter, learn_merges
from impls.reference.subwords.byte_bpe import ByteBPE

TEXTBOOK = {"low": 5, "lowest": 2, "newer": 6, "wider": 3, "new": 2}
WORDS = st.text("abc", min_size=1, max_size=9)


def merges(written):
    return [tuple(pair.replace("_", END).split("+")) for pair in written.split()]


def apply(pair, symbols):
    merged = []
    for symbol in symbols:
        if merged and (merged[-1], symbol) == pair:
            merged[-1] += symbol
        else:
            merged.append(symbol)
    return merged


def recounting_learner(word_counts, end=END):
    words = {word: [*word, *end] for word in word_counts}
    first_seen = {}
    while True:
        counts = Counter()
        for word, symbols in words.items():
            for pair in pairwise(symbols):
                counts[pair] += word_counts[word]
                first_seen.setdefault(pair, len(first_seen))
        if not counts:
            return
        yield (best := max(counts, key=lambda pair: (counts[pair], -first_seen[pair])))
        words = {word: apply(best, symbols) for word, symbols in words.items()}


def test_the_textbook_merges_are_learned_with_ties_to_the_first_pair():
    assert list(islice(learn_merges(TEXTBOOK), 8)) == merges("e+r er+_ n+e ne+w l+o lo+w new+er_ low+_")


def test_both_textbook_traces_segment_alike():
    for trace in ("e+r er+_ n+e ne+w l+o lo+w new+er_ low+_", "r+_ e+r_ e+w n+ew l+o lo+w new+er_ low+_"):
        segment = Segmenter(merges(trace)).segment
        assert (segment("newer"), segment("lower")) == (["newer "], ["low", "er "])


@given(st.dictionaries(WORDS, st.integers(1, 4), max_size=8), WORDS)
def test_learner_and_segmenter_agree_with_the_plain_algorithm(word_counts, word):
    learned = list(learn_merges(word_counts))
    assert learned == list(recounting_learner(word_counts))
    symbols = [*word, END]
    for pair in learned:
        symbols = apply(pair, symbols)
    assert Segmenter(learned).segment(word) == symbols


def test_the_real_vocabulary_size_and_unknown_characters_are_told():
    model = BPE(500)
    model.learn(["ab ab"])
    assert model.facts() == {"vocabulary_size": len(["a", "b", " ", "ab", "ab "])}
    assert [piece for piece in model.segment("ab Ж_") if isinstance(piece, Unknown)] == ["Ж", "_"]


@given(st.text("abc ", max_size=60), st.lists(st.text("abcЖ \n", max_size=40)), st.integers(1, 30))
def test_the_kernel_for_many_sentences_agrees_with_the_segmenter(train, texts, size):
    model = BPE(size)
    model.learn([train])
    cut = Segmenter(model.merges).segment
    assert model.predict(texts) == [[piece for word in text.split() for piece in cut(word)] for text in texts]


@pytest.mark.long
@settings(max_examples=40)
@given(st.lists(st.text("abs'1é中😀. \t\n\x1c\x85\xa0", max_size=30), max_size=4))
def test_bytes_are_merged_as_the_plain_algorithm_merges_gpt2s_words(texts):
    split = pre_tokenizers.ByteLevel(add_prefix_space=False).pre_tokenize_str
    model = ByteBPE(1000)
    model.learn(texts)
    assert model.merges == list(recounting_learner(Counter(word for text in texts for word, _ in split(text)), end=""))


@pytest.mark.parametrize("kind", [ByteBPE, tokenizers_bytes.ByteBPE])
def test_bytes_have_gpt2s_ids_and_merges_follow_them(kind):
    """GPT-2 has 0 for `!`, 64 for `a`, 198 for a line feed, 220 for a space, and 127 and 102 for the bytes of `é`."""
    model = kind(257)
    model.fit([Example("so, so", None)])
    assert model.predict(["!a\n soé", ""]) == [[0, 64, 198, 220, 256, 127, 102], []]
    assert model.offsets("soé") == [(0, 2), (2, 3), (2, 3)]
    assert (model.decode([256, 127, 102]), model.vocabulary_size, model.unknown_id) == ("soé", 257, None)


def test_a_byte_level_model_is_saved_and_needs_room_for_the_bytes(tmp_path):
    model = ByteBPE(300)
    model.learn(["so, so"])
    model.save(tmp_path / "model.json")
    assert ByteBPE.load(tmp_path / "model.json").predict(["so so"]) == [[256, 257]]
    with pytest.raises(ValueError, match="at least 256"):
        ByteBPE(255)
