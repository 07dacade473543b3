"""`ref/pretrained` on the tokenisers of five published models, against `tokenizers`."""

import json

import pytest
from encoder_oracle import CHARACTERS, MODELS, assert_same, generated, oracle, published, pud_sentences

from impls.reference.pretrained.encoder import Pretrained

pytestmark = pytest.mark.long


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    path = published(request.param)
    return json.loads(path.read_bytes()), Pretrained(path)


def assert_same_ids(model, texts):
    description, encoder = model
    expected = oracle(description).encode_batch(texts, add_special_tokens=False)
    for text, ids, encoding in zip(texts, encoder.predict(texts), expected, strict=True):
        assert ids == encoding.ids, ascii(text)


def test_generated_text(model):
    description, encoder = model
    assert_same(description, [*generated(500), "a" * 5000, "tokenisation" * 400], encoder)


@pytest.mark.parametrize("step", [10, pytest.param(1, marks=pytest.mark.slow)])
def test_ten_languages(model, corpora, step):
    texts = [text for sentences in pud_sentences(corpora).values() for text in sentences[::step]]
    assert len(texts) == 10_000 // step
    assert_same_ids(model, texts)


@pytest.mark.slow
def test_every_code_point(model):
    assert_same_ids(model, ["".join(f"a{letter}b " for letter in CHARACTERS[start::997]) for start in range(997)])
