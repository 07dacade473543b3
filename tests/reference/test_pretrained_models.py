"""The segmenters of `ref/pretrained`: against plain slow versions, and against `tokenizers` on tokenisers it trains."""

import itertools
import json
import random

import numpy as np
import pytest
from encoder_oracle import BYTE_TOKENS, assert_same, generated

from impls.reference.pretrained.encoder import Pretrained

TRAINING, TEXTS = generated(1500, seed=1), generated(300, seed=2)


def slow_merge(word, merges):
    symbols, ranks = list(word), {pair: rank for rank, pair in enumerate(merges)}
    while found := [(ranks[pair], place) for place, pair in enumerate(itertools.pairwise(symbols)) if pair in ranks]:
        place = min(found)[1]
        symbols[place : place + 2] = [symbols[place] + symbols[place + 1]]
    return symbols


def segmentations(word, pieces):
    if not word:
        yield []
    for piece in pieces:
        if word.startswith(piece):
            yield from ([piece, *rest] for rest in segmentations(word[len(piece) :], pieces))


def pieces_of(encoder, word):
    return [span.of(word) for span in encoder.offsets(word)]


@pytest.mark.parametrize("padding", [0, 8000], ids=["buckets", "heap"])
@pytest.mark.parametrize("shuffled", [False, True], ids=["as learned", "in any order"])
def test_merging_follows_the_plain_rule_in_words_of_every_length(shuffled, padding):
    chance = random.Random(0)
    for _ in range(6):
        tokens, merges = ["a", "b"], []
        while len(merges) < 25:
            pair = (chance.choice(tokens), chance.choice(tokens))
            if pair not in merges and len("".join(pair)) < 7:
                merges.append(pair)
                tokens.append("".join(pair))
        if shuffled:
            chance.shuffle(merges)
        vocabulary = {token: number for number, token in enumerate(dict.fromkeys([*tokens, "x", "xx"]))}
        # Buckets pay only in a word that is long beside the list of merges.
        model = {"type": "BPE", "vocab": vocabulary, "merges": merges + [("x", "x")] * padding}
        encoder = Pretrained.from_description({"model": model})
        for word in [*tokens, "a" * 99, *("".join(chance.choices("ab", k=size)) for size in range(1, 120, 3))]:
            assert pieces_of(encoder, word) == slow_merge(word, merges)


def test_the_unigram_model_finds_the_best_of_all_segmentations():
    chance = random.Random(0)
    for _ in range(10):
        pieces = ["a", "b", *("".join(chance.choices("ab", k=chance.randint(2, 4))) for _ in range(10))]
        scores = {piece: -chance.randint(1, 12) for piece in pieces}
        encoder = Pretrained.from_description({"model": {"type": "Unigram", "vocab": list(scores.items())}})
        for word in [*pieces, *("".join(chance.choices("ab", k=size)) for size in range(1, 11))]:
            found = pieces_of(encoder, word)
            assert "".join(found) == word
            assert sum(map(scores.get, found)) == max(sum(map(scores.get, cut)) for cut in segmentations(word, scores))


def test_the_unigram_model_settles_ties_as_tokenizers_does():
    chance = random.Random(0)
    for _ in range(20):
        vocabulary = [["a" * size, float(np.float32(-chance.uniform(9, 12)))] for size in (1, 2, 3, 5)]
        assert_same({"model": {"type": "Unigram", "vocab": vocabulary}}, ["a" * size for size in range(40)])


def test_wordpiece_is_greedy_and_gives_up_on_the_whole_word():
    vocabulary = {token: number for number, token in enumerate(["[UNK]", "un", "una", "##able", "##b", "##le"])}
    model = {"type": "WordPiece", "vocab": vocabulary, "max_input_chars_per_word": 7}
    encoder = Pretrained.from_description({"model": model})
    assert encoder.predict(["unable", "unables", "unabbbb", "unabbbbb"]) == [[2, 4, 5], [0], [2, 4, 4, 4, 4], [0]]
    assert encoder.unknown_id == 0


def trained(style):
    tokenizers = pytest.importorskip("tokenizers")
    from tokenizers import Regex, decoders, models, normalizers, pre_tokenizers, processors, trainers

    options = {"vocab_size": 1500, "show_progress": False, "special_tokens": ["<unk>", "<s>"]}
    as_bytes = pre_tokenizers.ByteLevel(add_prefix_space=False, use_regex=False)
    alphabet = as_bytes.alphabet()
    marking = normalizers.Replace(" ", "▁")
    unmarking = decoders.Sequence([decoders.Replace("▁", " "), decoders.ByteFallback(), decoders.Fuse()])
    falling_back = models.BPE(unk_token="<unk>", byte_fallback=True, fuse_unk=True)
    words = Regex(r"(?i:'s|'ll)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+")
    model, normaliser, pre_tokeniser, decoder, trainer = {
        "RoBERTa": (
            models.BPE(),
            None,
            pre_tokenizers.ByteLevel(),
            decoders.ByteLevel(),
            trainers.BpeTrainer(**options, initial_alphabet=alphabet),
        ),
        "Llama 2": (
            falling_back,
            normalizers.Sequence([normalizers.Prepend("▁"), marking]),
            None,
            unmarking,
            trainers.BpeTrainer(**options, limit_alphabet=60),
        ),
        "Llama 3": (
            models.BPE(ignore_merges=True),
            normalizers.NFC(),
            pre_tokenizers.Sequence([pre_tokenizers.Split(words, "isolated"), as_bytes]),
            decoders.ByteLevel(),
            trainers.BpeTrainer(**options, initial_alphabet=alphabet),
        ),
        "Gemma": (
            falling_back,
            marking,
            pre_tokenizers.Split(" ", "merged_with_previous"),
            unmarking,
            trainers.BpeTrainer(**options, limit_alphabet=60),
        ),
        "CLIP": (
            models.BPE(unk_token="<unk>", end_of_word_suffix="</w>"),
            normalizers.Sequence([normalizers.NFC(), normalizers.Replace(Regex(r"\s+"), " "), normalizers.Lowercase()]),
            pre_tokenizers.Sequence(
                [pre_tokenizers.Split(Regex(r"'s|[\p{L}]+|[\p{N}]|[^\s\p{L}\p{N}]+"), "removed", True), as_bytes]
            ),
            decoders.ByteLevel(),
            trainers.BpeTrainer(**options, end_of_word_suffix="</w>"),
        ),
        "BPE with a prefix": (
            models.BPE(unk_token="<unk>", continuing_subword_prefix="##", fuse_unk=True),
            None,
            pre_tokenizers.Whitespace(),
            decoders.WordPiece(),
            trainers.BpeTrainer(**options, continuing_subword_prefix="##", limit_alphabet=60),
        ),
        "BERT": (
            models.WordPiece(unk_token="<unk>", max_input_chars_per_word=12),
            normalizers.BertNormalizer(),
            pre_tokenizers.BertPreTokenizer(),
            decoders.WordPiece(),
            trainers.WordPieceTrainer(**options, limit_alphabet=100),
        ),
        "unigram": (
            models.Unigram(),
            normalizers.NFKC(),
            pre_tokenizers.Metaspace(),
            decoders.Metaspace(),
            trainers.UnigramTrainer(**options, unk_token="<unk>"),
        ),
        "words": (
            models.WordLevel(unk_token="<unk>"),
            None,
            pre_tokenizers.Whitespace(),
            None,
            trainers.WordLevelTrainer(**options),
        ),
    }[style]
    tokenizer = tokenizers.Tokenizer(model)
    tokenizer.normalizer, tokenizer.pre_tokenizer, tokenizer.decoder = normaliser, pre_tokeniser, decoder
    if style == "RoBERTa":
        tokenizer.post_processor = processors.RobertaProcessing(("<s>", 1), ("<s>", 1))
    tokenizer.train_from_iterator(TRAINING, trainer)
    tokenizer.add_tokens(["Quick", tokenizers.AddedToken("<mask>", lstrip=True)])
    description = json.loads(tokenizer.to_str())
    if model is falling_back:
        vocabulary = description["model"]["vocab"]
        vocabulary |= {token: number for number, token in enumerate(BYTE_TOKENS, len(vocabulary))}
    return description


@pytest.mark.parametrize(
    "style", ["RoBERTa", "Llama 2", "Llama 3", "Gemma", "CLIP", "BPE with a prefix", "BERT", "unigram", "words"]
)
def test_trained_tokenisers_give_what_tokenizers_gives(style):
    assert_same(trained(style), [*TEXTS, " ".join(TEXTS), "a" * 3000, "thetokens" * 300])


def test_a_batch_of_any_size_gives_what_its_texts_give_alone():
    encoder = Pretrained.from_description(trained("RoBERTa"))
    texts = [*TEXTS * 4, " ".join(TEXTS * 8), "", *TEXTS]
    assert encoder.predict(texts) == [encoder.predict([text])[0] for text in texts]
    assert encoder.predict([]) == []
    assert encoder.predict(["a\ud800"]) == encoder.predict(["a\ufffd"])


@pytest.mark.parametrize(("ignore_merges", "expected"), [(False, [[0, 1], [0, 1, 0]]), (True, [[2], [0, 1, 0]])])
def test_ignore_merges_keeps_a_known_word_whole(ignore_merges, expected):
    model = {"vocab": {"a": 0, "b": 1, "ab": 2}, "merges": [], "ignore_merges": ignore_merges}
    assert Pretrained.from_description({"model": model}).predict(["ab", "aba"]) == expected


def test_bpe_with_no_unknown_token_drops_letters_and_keeps_true_offsets():
    encoder = Pretrained.from_description({"model": {"vocab": {"a": 0, "b": 1, "ab": 2}, "merges": ["a b"]}})
    assert (encoder.predict(["a?b?a"]), encoder.offsets("a?b?a")) == ([[2, 0]], [(0, 3), (4, 5)])
    assert encoder.unknown_id is None


def test_text_that_needs_a_missing_unknown_token_is_an_error():
    encoder = Pretrained.from_description({"model": {"type": "Unigram", "vocab": [["a", -1.0]]}})
    with pytest.raises(ValueError, match="has no unknown token"):
        encoder.predict(["ab"])
    with pytest.raises(ValueError, match="no token has the id 7"):
        encoder.decode([7])
