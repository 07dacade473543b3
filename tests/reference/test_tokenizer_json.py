"""What `save_tokenizer` writes, Hugging Face's `tokenizers` and our `Pretrained` read, and cut as the model does."""

import json
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, STARTER, cases
from tokenizers import Tokenizer

from harness.protocol import Unknown
from impls.reference.pretrained.encoder import Pretrained
from impls.reference.subwords.bpe import BPE
from impls.reference.subwords.byte_bpe import ByteBPE
from impls.reference.subwords.fewest import Fewest
from impls.reference.subwords.unigram import Unigram
from impls.reference.subwords.wordpiece import WordPiece

pytestmark = pytest.mark.usefixtures("here")

KINDS = pytest.mark.parametrize("kind", [BPE, Fewest, Unigram, WordPiece])
TRAIN, TEST = (
    [
        case.input
        for language in ("english", "chinese")
        for case in cases("subwords", (STARTER / f"{language}-{split}.conllu").read_text("utf-8"), "conllu")
    ]
    for split in ("train", "test")
)
MARKS = "▁ ▁a a▁ ## ##a a## </w> a</w> Ġa [UNK] <unk> <unknown character> _ @@ ] [ ^ - \\ && || ~~ -- [:alpha:] $"
SCRIPTS = "Привет, мир! नमस्ते दुनिया สวัสดีชาวโลก مرحبا بالعالم 안녕하세요 e\u0301 ﬁ 👩‍👩‍👧 \0 \ufeff \u200b \u180e"
SPACES = [chr(point) for point in range(sys.maxunicode + 1) if chr(point).isspace()]
ODD = [
    *["", MARKS, SCRIPTS, "ЖЖЖ aЖЖb 𝔘𝔘a", "the" * 300, "a\r\n\r\nb\n"],
    *[text for space in SPACES for text in (space, f"{space}a{space}{space}b{space}")],
    *[f"{before}{letter * size}" for before in ("", "the", "Ж") for letter in ".0-a" for size in range(1, 12)],
]


def learned(kind, size, texts):
    model = kind(size)
    model.learn(texts)
    return model


def assert_cut_alike(model, texts):
    model.save_tokenizer("tokenizer.json")
    theirs = Tokenizer.from_file("tokenizer.json")
    assert theirs.get_vocab().keys() == model.vocabulary | {"<unknown character>"}
    for text, pieces in zip(texts, model.predict(texts), strict=True):
        ids = theirs.encode(text).ids
        assert ids == model.encode(text), text
        assert list(map(theirs.id_to_token, ids)) == [
            "<unknown character>" if isinstance(piece, Unknown) else piece for piece in pieces
        ]
        if 0 not in ids:
            assert theirs.decode(ids) == " ".join(text.split())
    assert Pretrained("tokenizer.json").predict(texts) == list(map(model.encode, texts))


@KINDS
@pytest.mark.parametrize("also", [[], [MARKS, SCRIPTS, "..... 00000 -----"] * 20], ids=["unseen", "seen"])
def test_held_out_and_odd_text_gets_the_same_pieces_and_ids(kind, also):
    assert_cut_alike(learned(kind, 2500, TRAIN + also), TEST + ODD)


@KINDS
@settings(max_examples=40)
@given(st.text("ab. ", max_size=80), st.text(), st.lists(st.text("ab. Ж\n") | st.text()), st.integers(1, 30))
def test_any_small_model_cuts_any_text_alike(kind, repetitive, other, texts, size):
    assert_cut_alike(learned(kind, size + len(set(other)), [repetitive, other]), [repetitive, other, *texts])


@pytest.mark.parametrize("kind", [BPE, Unigram])  # the library's WordPiece takes cubic time
def test_a_very_long_word_is_cut_alike(kind):
    assert_cut_alike(learned(kind, 300, TRAIN[:200]), ["".join("".join(TRAIN[:200]).split()) * 5])


@KINDS
def test_a_loaded_model_writes_the_same_file(kind, here):
    model = learned(kind, 300, TRAIN[:200])
    model.save("model.json")
    model.save_tokenizer("first.json")
    kind.load("model.json").save_tokenizer("second.json")
    assert (here / "first.json").read_bytes() == (here / "second.json").read_bytes()


@KINDS
def test_half_a_surrogate_pair_is_refused_and_nothing_is_written(kind, here):
    with pytest.raises(ValueError, match=r"cannot hold U\+D83D"):
        learned(kind, 10, ["a\ud83d"]).save_tokenizer("tokenizer.json")
    assert not list(here.glob("tokenizer*"))


def test_a_byte_level_model_gives_the_same_ids_and_offsets_and_loses_nothing():
    model, texts = learned(ByteBPE, 2500, TRAIN + ODD), TEST + ODD
    model.save_tokenizer("tokenizer.json")
    theirs = Tokenizer.from_file("tokenizer.json")
    assert model.vocabulary_size == theirs.get_vocab_size() == 2500
    assert Pretrained("tokenizer.json").predict(texts) == model.predict(texts)
    for text, ids in zip(texts, model.predict(texts), strict=True):
        encoding = theirs.encode(text)
        assert (ids, model.offsets(text)) == (encoding.ids, encoding.offsets)
        assert model.decode(ids) == theirs.decode(ids) == text


def test_a_stored_unigram_model_keeps_its_own_way_with_ties(here):
    """Both cuts of three dots score -4. Searching backward prefers a long first piece, and forward a long last one."""
    stored = json.loads((ROOT / "tests/stored/v1/models/unigram-en.json").read_bytes())
    stored["state"]["log_probabilities"] = {" ": -1.0, ".": -1.5, "..": -1.5}
    (here / "backward.json").write_text(json.dumps(stored))
    Unigram.load("backward.json").save("again.json")
    assert Unigram.load("again.json").segment("... Ж") == [" ", "..", ".", " ", "Ж"]
    stored["state"]["ties"] = "forward"
    (here / "forward.json").write_text(json.dumps(stored))
    assert Unigram.load("forward.json").segment("...") == [" ", ".", ".."]
