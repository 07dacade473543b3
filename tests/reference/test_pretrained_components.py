"""Each normaliser, pre-tokeniser, pattern, added token and decoder of `ref/pretrained`, against `tokenizers`."""

import base64
import io
import itertools
import random

import pytest
from encoder_oracle import BYTE_TOKENS, CHARACTERS, added, assert_same, generated, oracle, spelling_out

from impls.reference.pretrained.encoder import Pretrained

pytestmark = pytest.mark.long

TEXTS = generated(250)
BEHAVIOURS = ["Removed", "Isolated", "MergedWithPrevious", "MergedWithNext", "Contiguous"]


def bert(clean=True, chinese=True, accents=None, lower=True):
    options = {"clean_text": clean, "handle_chinese_chars": chinese, "strip_accents": accents, "lowercase": lower}
    return {"type": "BertNormalizer", **options}


def split(pattern, behaviour="Isolated", invert=False):
    return {"type": "Split", "pattern": {"Regex": pattern}, "behavior": behaviour, "invert": invert}


def metaspace(scheme, cuts=True):
    return {"type": "Metaspace", "replacement": "▁", "prepend_scheme": scheme, "split": cuts}


def byte_level(prefix, cuts=True):
    return {"type": "ByteLevel", "add_prefix_space": prefix, "trim_offsets": True, "use_regex": cuts}


def strip(left, right):
    return {"type": "Strip", "strip_left": left, "strip_right": right}


NORMALISERS = [
    *({"type": name} for name in ["NFC", "NFD", "NFKC", "NFKD", "Lowercase", "StripAccents", "Nmt", "ByteLevel"]),
    bert(),
    bert(lower=False),
    bert(clean=False, chinese=False, accents=True, lower=False),
    strip(True, False),
    strip(False, True),
    {"type": "Prepend", "prepend": "▁x"},
    {"type": "Replace", "pattern": {"String": "."}, "content": "dot"},
    {"type": "Replace", "pattern": {"Regex": r"\s+"}, "content": " "},
    {"type": "Replace", "pattern": {"Regex": r"(?<=\d)\d|\p{P}"}, "content": ""},
    {"type": "Sequence", "normalizers": [{"type": "NFKD"}, strip(True, True), {"type": "Lowercase"}, {"type": "NFC"}]},
]
PRE_TOKENISERS = [
    *({"type": name} for name in ["Whitespace", "WhitespaceSplit", "BertPreTokenizer"]),
    *({"type": "Digits", "individual_digits": each} for each in (True, False)),
    *({"type": "Punctuation", "behavior": behaviour} for behaviour in ("Isolated", "Contiguous")),
    {"type": "CharDelimiterSplit", "delimiter": "a"},
    {"type": "FixedLength", "length": 3},
    *(byte_level(prefix, cuts) for prefix, cuts in [(True, True), (False, True), (True, False)]),
    *(metaspace(scheme, cuts) for scheme in ("always", "first", "never") for cuts in (True, False)),
    {"type": "Sequence", "pretokenizers": [{"type": "WhitespaceSplit"}, metaspace("first"), byte_level(True)]},
    *(split(r"\s|a+", behaviour, invert) for behaviour in BEHAVIOURS for invert in (True, False)),
    *(split(r"\s*", behaviour) for behaviour in BEHAVIOURS),
]
PATTERNS = [
    r"(?i:'s|'t|'re|'ve|'m|'ll|'d)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}"
    r"| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+",
    r"[^\r\n\p{L}\p{N}]?[\p{Lu}\p{Lt}\p{Lm}\p{Lo}\p{M}]*[\p{Ll}\p{Lm}\p{Lo}\p{M}]+(?i:'s|'ll)?|\p{Lu}+\p{Ll}*|\s+",
    r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s",
    r" ?[^(\s|[.,!?…。，、।۔،])]+",
    r"[\p{Han}]+|[\p{L}&&[^\p{Han}]]+|[一-龥\u3040-\u309f\x{1F600}-\x{1F64F}]",
    r"\s+$|\w+|[^\w\s]",
    r"\d{1,3}(?=(?:\d{3})*\b)",
    r"^.|(?<!a)b|\Ba|.\z|(?>t|to)k",
    r"(?i)[a-h]+?e|t.{2,4}?\s|[[:upper:]]{2}|\P{L}\p{^N}{,2}|[\-\]$-]",
]


@pytest.mark.parametrize("normaliser", NORMALISERS, ids=str)
def test_normalisers(normaliser):
    byte_by_byte = {"type": "FixedLength", "length": 1}
    assert_same(spelling_out(normalizer=normaliser, pre_tokenizer=byte_by_byte), TEXTS)


@pytest.mark.parametrize("pre_tokeniser", PRE_TOKENISERS + [split(pattern) for pattern in PATTERNS], ids=str)
def test_pre_tokenisers(pre_tokeniser):
    assert_same(spelling_out(pre_tokenizer=pre_tokeniser, added_tokens=[added("<s>", 257)]), TEXTS)


@pytest.fixture(scope="module")
def precompiled():
    """SentencePiece's usual character map, out of a model that is learned for the purpose."""
    sentencepiece, model = pytest.importorskip("sentencepiece"), io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(["a b"]), model_writer=model, model_type="char", vocab_size=6, minloglevel=2
    )
    # In the protocol buffer, the map follows the name of its rules, after a tag and a length in three bytes.
    rest = model.getvalue().partition(b"nmt_nfkc\x12")[2]
    size = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(rest[:3]))
    return {"type": "Precompiled", "precompiled_charsmap": base64.b64encode(rest[3 : 3 + size]).decode()}


def test_the_precompiled_map_goes_by_grapheme(precompiled):
    joining = "aª\u0301\u200d©\r\n\x01\u0600\u0958\u094d\u1100\u1161ﬁ\U0001d165"
    texts = TEXTS + ["".join(letters) for letters in itertools.product(joining, repeat=3)]
    assert_same(spelling_out(normalizer=precompiled, pre_tokenizer={"type": "FixedLength", "length": 1}), texts)


def test_random_patterns():
    chance = random.Random(0)

    def pattern(depth):
        parts = []
        for _ in range(chance.randint(1, 3)):
            atom = (
                f"(?:{pattern(depth - 1)})"
                if depth and chance.random() < 0.4
                else chance.choice(["a", "b", "[ab]", "."])
            )
            parts.append(atom + chance.choice(["", "", "+", "+?", "{2}", "{1,3}", "c?", "a*", "b*+", "(?!a)", "$"]))
        return "".join(parts) + (f"|{pattern(depth - 1)}" if depth and chance.random() < 0.5 else "")

    texts = ["".join(chance.choices("abc", (8, 3, 1), k=chance.randint(1, 30))) for _ in range(40)]
    for _ in range(30):
        assert_same(spelling_out(pre_tokenizer=split(pattern(1), "Removed", invert=True)), texts)


@pytest.mark.parametrize("options", list(itertools.product([False, True], repeat=4)), ids=str)
def test_added_tokens(options):
    flags = dict(zip(["single_word", "lstrip", "rstrip", "normalized"], options, strict=True))
    tokens = [added(content, 257 + count, **flags) for count, content in enumerate(["The", "a", "aa", "<mask>", "中"])]
    description = spelling_out(
        added_tokens=[*tokens, added("ing", 262)],
        normalizer={"type": "Lowercase"},
        pre_tokenizer=metaspace("first"),
        post_processor=byte_level(options[0]),
    )
    assert_same(description, TEXTS)


DECODERS = [
    None,
    byte_level(True),
    metaspace("always"),
    metaspace("never"),
    *({"type": "WordPiece", "prefix": "##", "cleanup": cleanup} for cleanup in (True, False)),
    {"type": "BPEDecoder", "suffix": "</w>"},
    {"type": "CTC", "pad_token": "<?>", "word_delimiter_token": "|", "cleanup": True},
    {"type": "Replace", "pattern": {"Regex": "▁+|#"}, "content": r"\1"},
    {"type": "Strip", "content": "▁", "start": 1, "stop": 0},
    {"type": "Sequence", "decoders": [{"type": "ByteFallback"}, {"type": "Fuse"}]},
]


@pytest.mark.parametrize("decoder", DECODERS, ids=str)
def test_decoders(decoder):
    tokens = ["<?>", *"a ##b ▁c ▁▁d▁ e</w> . n't 's | Ġf Ã © 中".split(), "do not", *BYTE_TOKENS[0x41::0x41]]
    vocabulary = {token: number for number, token in enumerate(tokens)}
    description = {"model": {"type": "WordLevel", "vocab": vocabulary, "unk_token": "<?>"}, "decoder": decoder}
    ours, theirs, chance = Pretrained.from_description(description), oracle(description), random.Random(0)
    for _ in range(300):
        ids = chance.choices(range(len(tokens)), k=chance.randint(1, 6))
        assert ours.decode(ids) == theirs.decode(ids)
    assert ours.decode([]) == ""


@pytest.mark.slow
@pytest.mark.parametrize("normaliser", [*NORMALISERS[:7], bert(), "precompiled"], ids=str)
def test_every_code_point_is_normalised_alike(normaliser, precompiled):
    description = spelling_out(normalizer=precompiled if normaliser == "precompiled" else normaliser)
    ours, theirs = Pretrained.from_description(description), oracle(description).normalizer
    texts = [f"ª{letter} a\u0345{letter}\u0334 {letter}ª" for letter in CHARACTERS]
    for text, ids in zip(texts, ours.predict(texts), strict=True):
        assert bytes(token - 1 for token in ids).decode() == theirs.normalize_str(text), ascii(text)


@pytest.mark.slow
@pytest.mark.parametrize("pre_tokeniser", [*PRE_TOKENISERS[:4], *map(split, PATTERNS[:2])], ids=str)
def test_every_code_point_is_cut_alike(pre_tokeniser):
    model = {"type": "WordLevel", "vocab": {"?": 0}, "unk_token": "?"}
    description = {"model": model, "pre_tokenizer": pre_tokeniser}
    ours, theirs = Pretrained.from_description(description), oracle(description)
    for start in range(0, len(CHARACTERS), 200):
        text = "".join(f"a{letter}1{letter}" for letter in CHARACTERS[start : start + 200])
        assert ours.offsets(text) == theirs.encode(text).offsets, ascii(text[1])
