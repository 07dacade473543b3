from collections import Counter
from itertools import islice, pairwise

from hypothesis import given
from hypothesis import strategies as st

from harness.protocol import Unknown
from impls.reference.subwords.bpe import BPE, END, Segmenter, learn_merges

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


def recounting_learner(word_counts):
    words = {word: [*word, END] for word in word_counts}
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
