"""The models of a tokenizer.json, each as its vocabulary and the stage that turns words into tokens."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Annotated, NamedTuple

import numpy as np
from msgspec import Meta

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference.pretrained._batch import NO_UNKNOWN, Stage, single_tokens
from impls.reference.pretrained._bpe import Merges
from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained._components import Component, read_component
from impls.reference.pretrained._double_array import ROOT, WORD, DoubleArray, child
from impls.reference.pretrained._unigram_kernels import UnigramTable, settle_unigrams
from impls.reference.pretrained._word_kernels import settle_wordpieces, settle_words

_Id = Annotated[int, Meta(ge=0, lt=2**31)]

_CHECKED_PIECES = 100_000
"""So many of a unigram model's pieces are segmented as it loads. The rest are too rare to repay the time."""

_UNKNOWN_PENALTY = 10.0
"""How far an unknown letter scores below the worst piece of a unigram model."""


class Segmenter(NamedTuple):
    """A model that is ready to run."""

    vocabulary: Mapping[str, int]
    tokens: Mapping[int, str]
    """By id. A piece that a unigram model lists twice is here twice."""
    unknown: int
    """The id of the unknown token; `NONE` if unknown letters are dropped; `NO_UNKNOWN` if they are an error."""
    stage: Stage


def read_model(description: object) -> Segmenter:
    """The "model" of a tokenizer.json. In an older file it has no type, which its options then show."""
    if isinstance(description, Mapping) and "type" not in description:
        signs = {"merges": "BPE", "max_input_chars_per_word": "WordPiece", "unk_token": "WordLevel"}
        kind = next((kind for option, kind in signs.items() if option in description), "Unigram")
        description = {**description, "type": kind}
    return read_component("model", _Model, description).segmenter()


class _Model(Component):
    def segmenter(self) -> Segmenter:
        raise NotImplementedError


class BPE(_Model):
    """Byte-pair encoding. A merge's rank is its place in the list."""

    vocab: dict[str, _Id]
    merges: list[str | tuple[str, str]]
    dropout: float | None = None
    unk_token: str | None = None
    continuing_subword_prefix: str | None = None
    end_of_word_suffix: str | None = None
    fuse_unk: bool | None = None
    byte_fallback: bool | None = None
    ignore_merges: bool | None = None

    def segmenter(self) -> Segmenter:
        prefix, suffix = self.continuing_subword_prefix or "", self.end_of_word_suffix or ""
        if self.dropout:
            raise ValueError("the option dropout of the model BPE is not supported, since it makes the ids random")
        if self.byte_fallback and (prefix or suffix):
            raise ValueError(
                "the option byte_fallback of the model BPE is not supported together with "
                "continuing_subword_prefix or end_of_word_suffix"
            )
        pairs = [merge.split(" ") if isinstance(merge, str) else merge for merge in self.merges]
        for number, pair in enumerate(pairs, 1):
            if len(pair) != 2:
                raise ValueError(f"merge {number}, {' '.join(pair)!r}, is not two tokens with a space between them")
        lefts, rights = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        unknown = NONE if self.unk_token is None else self.vocab.get(self.unk_token, NO_UNKNOWN)
        stage = Merges(self.vocab, lefts, rights, np.arange(len(pairs)), prefix, suffix).stage(
            _byte_tokens(self.vocab if self.byte_fallback else {}),
            unknown,
            fuse_unknown=bool(self.fuse_unk),
            whole_words=bool(self.ignore_merges),
        )
        return Segmenter(self.vocab, _by_id(self.vocab), unknown, stage)


class Tiktoken(_Model):
    """Our own type, for a rank file. Any two tokens merge if together they spell a third, whose id is the rank."""

    vocab: dict[str, _Id]

    def segmenter(self) -> Segmenter:
        known = self.vocab
        cuts = [
            (word, cut) for word in known for cut in range(1, len(word)) if word[cut:] in known and word[:cut] in known
        ]
        lefts, rights = [word[:cut] for word, cut in cuts], [word[cut:] for word, cut in cuts]
        _, ranks = np.unique([known[word] for word, _ in cuts], return_inverse=True)
        unknown = NONE if all(letter in known for letter in BYTE_LETTERS) else NO_UNKNOWN
        merges = Merges(known, lefts, rights, ranks)
        stage = merges.stage(_byte_tokens({}), unknown, fuse_unknown=False, whole_words=True)
        return Segmenter(known, _by_id(known), unknown, stage)


class WordPiece(_Model):
    """Greedy longest match, as in BERT."""

    vocab: dict[str, _Id]
    unk_token: str = "[UNK]"
    continuing_subword_prefix: str = "##"
    max_input_chars_per_word: Annotated[int, Meta(ge=0)] = 100

    def segmenter(self) -> Segmenter:
        trie, inside = DoubleArray.of(list(self.vocab), list(self.vocab.values())), ROOT
        for letter in self.continuing_subword_prefix:
            inside = NONE if inside == NONE else child(trie.codes, trie.nodes, inside, ord(letter))
        unknown = self.vocab.get(self.unk_token, NO_UNKNOWN)
        stage = partial(settle_wordpieces, *trie, inside, min(self.max_input_chars_per_word, 2**31), unknown)
        return Segmenter(self.vocab, _by_id(self.vocab), unknown, stage)


class WordLevel(_Model):
    """A token for each word."""

    vocab: dict[str, _Id]
    unk_token: str = "<unk>"

    def segmenter(self) -> Segmenter:
        trie = DoubleArray.of(list(self.vocab), list(self.vocab.values()))
        unknown = self.vocab.get(self.unk_token, NO_UNKNOWN)
        return Segmenter(self.vocab, _by_id(self.vocab), unknown, partial(settle_words, *trie, unknown))


class Unigram(_Model):
    """The likeliest segmentation, given the log probability of each piece."""

    vocab: list[tuple[str, float]]
    unk_id: _Id | None = None
    byte_fallback: bool = False

    def segmenter(self) -> Segmenter:
        if self.unk_id is not None and self.unk_id >= len(self.vocab):
            raise ValueError(f"the unk_id of the model Unigram, {self.unk_id}, is not in its vocabulary")
        pieces, scores = [piece for piece, _ in self.vocab], [_as_tokenizers_reads(score) for _, score in self.vocab]
        vocabulary = dict(zip(pieces, range(len(pieces)), strict=True))
        codes, nodes = DoubleArray.of(pieces, range(len(pieces)))
        unknown = NO_UNKNOWN if self.unk_id is None else self.unk_id
        table = UnigramTable(
            codes,
            nodes,
            np.array([*scores, -np.inf])[nodes[:, WORD]],
            np.zeros(len(nodes), np.bool_),
            _byte_tokens(vocabulary if self.byte_fallback and self.unk_id is not None else {}),
            unknown,
            min(scores, default=0.0) - _UNKNOWN_PENALTY,
        )
        stage = partial(settle_unigrams, table)
        likeliest = np.argsort(scores)[-_CHECKED_PIECES:]
        unbeaten = np.zeros(len(pieces), np.bool_)
        unbeaten[likeliest] = single_tokens(stage, [pieces[number] for number in likeliest.tolist()]) == likeliest
        table.unbeaten[:] = np.append(unbeaten, False)[nodes[:, WORD]]
        return Segmenter(vocabulary, dict(enumerate(pieces)), unknown, stage)


def _as_tokenizers_reads(score: float) -> float:
    """Its JSON reader rounds the digits, and then their quotient by a power of ten. The last bit settles ties."""
    if not math.isfinite(score):
        raise ValueError(f"the model Unigram has the score {score}, which is not a finite number")
    digits, _, exponent = repr(score).partition("e")
    whole, _, fraction = digits.partition(".")
    places = len(fraction) - int(exponent or 0)
    return float(whole + fraction) / 10.0**places if 0 < places < 300 else score


def _by_id(vocabulary: Mapping[str, int]) -> dict[int, str]:
    return dict(zip(vocabulary.values(), vocabulary, strict=True))


def _byte_tokens(vocabulary: Mapping[str, int]) -> SmallIntegers:
    return np.array([vocabulary.get(f"<0x{byte:02X}>", NONE) for byte in range(256)], np.int32)
