"""The files that `ref/pretrained` reads, and what it refuses."""

import base64
import json
import random
import re

import pytest
from encoder_oracle import generated, spelling_out

from impls.reference.pretrained.encoder import Pretrained

TEXTS = generated(300)
WORDPIECES = "[PAD]\n[UNK]\n[MASK]\ncafe\ncafé\n##s\n\u2028x\n.\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_word_list_in_any_ordinary_form(tmp_path, encoding, ending):
    (tmp_path / "vocab.txt").write_bytes(WORDPIECES.replace("\n", ending).encode(encoding))
    assert Pretrained(tmp_path).predict(["Cafés [MASK]. Tea"]) == [[3, 5, 2, 7, 1]]


@pytest.mark.parametrize(
    ("extra", "settings", "expected"),
    [
        ("", {"do_lower_case": False}, [1, 4]),
        ("", {"strip_accents": False}, [4, 4]),
        ("Tea\n", {}, [1, 4]),
        ("Tea\n", {"do_lower_case": True}, [3, 3]),
        ("", {"added_tokens_decoder": {"8": {"content": "Café"}}}, [8, 3]),
    ],
)
def test_a_word_list_follows_its_settings_or_else_its_capitals(tmp_path, extra, settings, expected):
    (tmp_path / "vocab.txt").write_text(WORDPIECES + extra, encoding="utf-8")
    (tmp_path / "tokenizer_config.json").write_text(json.dumps(settings))
    assert Pretrained(tmp_path / "vocab.txt").predict(["Café café"]) == [expected]


@pytest.mark.parametrize("name", ["", "vocab.json", "merges.txt"])
def test_a_vocabulary_with_merges(tmp_path, name):
    theirs = pytest.importorskip("tokenizers").ByteLevelBPETokenizer()
    theirs.train_from_iterator(TEXTS, 500, show_progress=False, special_tokens=["<|endoftext|>"])
    theirs.save_model(str(tmp_path))
    assert Pretrained(tmp_path / name).predict(TEXTS) == [theirs.encode(text).ids for text in TEXTS]


def test_a_vocabulary_like_robertas_has_its_special_tokens(tmp_path):
    tokens = ["<s>", "</s>", "<mask>", "<|endoftext|>", "Ġ", "a"]
    (tmp_path / "vocab.json").write_text(json.dumps({token: number for number, token in enumerate(tokens)}))
    (tmp_path / "merges.txt").write_text("#version: 0.2\n")
    assert Pretrained(tmp_path).predict(["<s> a <mask></s>", "<|endoftext|>"]) == [[0, 4, 5, 2, 1], []]


def write_ranks(path):
    """All the bytes, and stretches of the texts in no order: some can be made in several ways, and some in none."""
    chance, corpus = random.Random(0), "".join(TEXTS).encode()
    stretches = [corpus[start : start + chance.randint(2, 5)] for start in chance.sample(range(len(corpus) - 5), 3000)]
    tokens = dict.fromkeys([*(bytes([byte]) for byte in range(256)), *stretches])
    path.write_text("".join(f"{base64.b64encode(token).decode()} {rank}\n" for rank, token in enumerate(tokens)))
    return {token: rank for rank, token in enumerate(tokens)}


@pytest.mark.parametrize("name", ["r50k_base", "cl100k_base", "o200k_base"])
def test_rank_files_give_what_tiktoken_gives(tmp_path, monkeypatch, name):
    tiktoken, public = pytest.importorskip("tiktoken"), pytest.importorskip("tiktoken_ext.openai_public")
    ranks = write_ranks(tmp_path / f"{name}.tiktoken")
    monkeypatch.setattr(public, "load_tiktoken_bpe", lambda *_, **__: ranks)
    pattern = getattr(public, name)()["pat_str"]
    theirs = tiktoken.Encoding(name, pat_str=pattern, mergeable_ranks=ranks, special_tokens={})
    texts = [*TEXTS, "tokens" * 200, " " * 500]
    expected = list(map(theirs.encode_ordinary, texts))
    assert Pretrained(tmp_path).predict(texts) == expected
    renamed = (tmp_path / f"{name}.tiktoken").rename(tmp_path / "ranks")
    assert Pretrained(renamed, pattern=pattern).predict(texts) == expected
    assert list(map(Pretrained(renamed, pattern=name).decode, expected)) == texts
    with pytest.raises(ValueError, match="Set the option pattern"):
        Pretrained(renamed)


def bpe(**options):
    return {"model": {"type": "BPE", "vocab": {"a": 0}, "merges": [], **options}}


def splitting(pattern):
    return {"pre_tokenizer": {"type": "Split", "pattern": {"Regex": pattern}, "behavior": "Isolated"}}


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"normalizer": {"type": "Sequence", "normalizers": [{"type": "Rot13"}]}}, "normaliser Rot13 is not supported"),
        ({"normalizer": {"type": "NFC", "fast": True}}, "option fast of the normaliser NFC is not supported"),
        ({"normalizer": {"type": "Precompiled", "precompiled_charsmap": "AAAA"}}, "precompiled_charsmap .* damaged"),
        ({"normalizer": "NFC"}, "normaliser must be a JSON object"),
        ({"pre_tokenizer": {"type": "UnicodeScripts"}}, "pre-tokeniser UnicodeScripts is not supported"),
        ({"pre_tokenizer": {"type": "Punctuation", "behavior": "Odd"}}, "Punctuation is not valid: .*Odd.*behavior"),
        ({"post_processor": {"type": "Shuffle"}}, "post-processor Shuffle is not supported"),
        ({"decoder": {"type": "Morse"}}, "decoder Morse is not supported"),
        ({"decoder": {"type": "Replace", "pattern": {"Regex": "("}, "content": ""}}, "before a bracket is closed"),
        ({"added_tokens": [{"id": 1}]}, "added token 1 is not valid: .*content"),
        ({"model": {"type": "Neural"}}, "model Neural is not supported"),
        ({"extras": {}}, "section extras is not supported"),
        (bpe(dropout=0.1), "option dropout"),
        (bpe(byte_fallback=True, end_of_word_suffix="</w>"), "option byte_fallback"),
        (bpe(merges=["a a"]), "merge 1, 'a a', needs 'aa'"),
        (bpe(merges=["a"]), "merge 1, 'a', is not two tokens"),
        (splitting(r"(a)\1"), r"not supported at '\\1'"),
        (splitting(r"\p{Nonsense}"), "unknown class"),
    ],
)
def test_a_component_is_refused_by_name(tmp_path, sections, message):
    path = tmp_path / "tokenizer.json"
    path.write_text(json.dumps(spelling_out(**sections)))
    with pytest.raises(ValueError, match=f"^{re.escape(str(path))}: .*{message}"):
        Pretrained(tmp_path)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "the folder has no tokeniser"),
        ({"tokenizer.json": b'{\n"model": '}, "tokenizer.json:2: not valid JSON"),
        ({"tokenizer.json": b"[]"}, "tokenizer.json: expected a JSON object"),
        ({"tokenizer.json": b"{}"}, 'tokenizer.json: .* no "model"'),
        ({"tokenizer.model": b"\n\x0e\xff"}, "tokenizer.model: SentencePiece's own files are not supported"),
        ({"vocab.txt": b"[UNK]\ncaf\xe9\n"}, "vocab.txt:2: the file is not text in UTF-8"),
        ({"vocab.txt": b"a\nb\n"}, "vocab.txt: this is not a WordPiece vocabulary"),
        ({"vocab.txt": b"[UNK]", "tokenizer_config.json": b'{"never_split": ["a"]}'}, "option never_split"),
        ({"vocab.txt": b"[UNK]", "tokenizer_config.json": b'{"tokenizer_class": "Other"}'}, "tokenizer_class Other"),
        ({"vocab.json": b'{"a": 0}'}, "merges.txt: cannot be read"),
        ({"vocab.json": b'{"a": 0}', "merges.txt": b"#version: 0.2\na b\n"}, "merges.txt:2: 'a b' is not two tokens"),
        ({"vocab.json": b'{"a": 0}', "merges.txt": b""}, "vocab.json: this is not a byte-level vocabulary"),
        ({"x.tiktoken": b"YQ== 0\nYQ 1\n"}, "x.tiktoken:2: expected a token in Base64"),
    ],
)
def test_a_bad_file_is_named(tmp_path, files, message):
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=message):
        Pretrained(tmp_path)
