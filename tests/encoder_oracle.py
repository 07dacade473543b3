"""Generated text, and the comparison of `ref/pretrained` with `tokenizers` on it."""

import json
import random
import re
import sys
from pathlib import Path

import pytest
from huggingface_hub import hf_hub_download

from impls.reference.pretrained.encoder import Pretrained

BYTE_TOKENS = [f"<0x{byte:02X}>" for byte in range(256)]
CHARACTERS = [chr(number) for number in range(sys.maxunicode + 1) if not 0xD800 <= number < 0xE000]

_FRAGMENTS = [
    *"the The THE quick token tokens ing un a b aa ab 's 'S 'LL 'ſ n't 1 23 4567".split(),
    *"½ ² ٣ . , ... !? $ - _ / ## ▁ Ġ".split(),
    *"é É ñ ß İ Σ ς ǅ ﬁ ª Å ™ ㍿ Ａ ｶﾞ я Привет 中 文字 の 한 국어 กำ น้ำ क्षि क़ ো ୋ مَرْ ؀ 😀 👩‍💻 🇫🇮 © 𝐀".split(),
    *"<s> </s> <unk> <mask> [MASK] [UNK] <|endoftext|> <extra_id_1>".split(),
    *"\u0301\u0308\u0323\u0327\u0345\u093c\u094d\u1100\u1161\u11a8\u302e\U0001d165\U0001d16d\u200d\ufe0f",
    *"\t\n\r\x00\x01\x0b\x1c\x85\xa0\xad\u200b\u2028\u3000\ufeff\ufffd\ue000",
    *["\r\n", "  ", "\n\n", " " * 12],
    *" " * 25,
]


def generated(count, seed=0):
    """Texts of awkward fragments, with now and then any character at all."""
    chance = random.Random(seed)

    def fragment():
        return chance.choice(_FRAGMENTS if chance.random() < 0.93 else chance.choice([CHARACTERS, _COMMON]))

    return ["", " ", *("".join(fragment() for _ in range(chance.randint(1, 14))) for _ in range(count))]


_COMMON = CHARACTERS[:0x3400]


def oracle(description):
    """The tokeniser of `tokenizers` for a description, with no padding or truncation."""
    tokenizer = pytest.importorskip("tokenizers").Tokenizer.from_str(json.dumps(description))
    tokenizer.no_padding()
    tokenizer.no_truncation()
    return tokenizer


def assert_same(description, texts, encoder=None):
    """Ids, offsets and decoded text are those of `tokenizers`."""
    theirs, ours = oracle(description), encoder or Pretrained.from_description(description)
    assert ours.vocabulary_size == theirs.get_vocab_size()
    for text, ids in zip(texts, ours.predict(texts), strict=True):
        expected = theirs.encode(text, add_special_tokens=False)
        assert ids == expected.ids, ascii(text)
        assert ours.offsets(text) == expected.offsets, ascii(text)
        assert ours.decode(ids) == theirs.decode(ids, skip_special_tokens=False), ascii(text)


def spelling_out(**sections):
    """A tokeniser that shows what its other sections do: a token for each byte, which spans the byte's whole word."""
    vocabulary = [[token, -1.0] for token in ["<?>", *BYTE_TOKENS]]
    return {"model": {"type": "Unigram", "vocab": vocabulary, "unk_id": 0, "byte_fallback": True}, **sections}


def added(content, number=0, **options):
    """An entry of "added_tokens"."""
    flags = dict.fromkeys(["single_word", "lstrip", "rstrip", "normalized", "special"], False)
    return {"id": number, "content": content, **flags, **options}


MODELS = [
    "openai-community/gpt2",
    "google-bert/bert-base-uncased",
    "google-bert/bert-base-multilingual-cased",
    "FacebookAI/xlm-roberta-base",
    "google-t5/t5-small",
]


def published(model):
    """The path of a model's tokenizer.json. The test is skipped if the file is not cached and cannot be downloaded."""
    for cached in (True, False):
        try:
            return Path(hf_hub_download(model, "tokenizer.json", local_files_only=cached))
        except (OSError, RuntimeError) as error:
            reason = type(error).__name__
    return pytest.skip(f"the tokeniser of {model} cannot be downloaded ({reason})")


def pud_sentences(corpora):
    """The sentences of the Parallel Universal Dependencies treebanks, by language."""
    return {
        path.name[:2]: re.findall("^# text = (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        for path in sorted((corpora / "pud").glob("*.conllu"))
    }
