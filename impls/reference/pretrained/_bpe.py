"""Builds the tables for byte-pair encoding from a vocabulary and its merges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from impls.reference._arrays import NONE, Flags, Integers, SmallIntegers, code_points
from impls.reference.pretrained._batch import Stage, single_tokens
from impls.reference.pretrained._bpe_kernels import FINAL, INSIDE, JOINTS, BpeTable, joint, settle_merged
from impls.reference.pretrained._double_array import WORD, DoubleArray
from impls.reference.pretrained._merging_kernels import RANK_SHIFT
from impls.reference.pretrained._pair_table import PairTable, pair_table


@dataclass(frozen=True)
class Merges:
    """A vocabulary, and the pairs of its tokens that merge. The left of each pair is in `lefts`, and so on."""

    vocabulary: Mapping[str, int]
    lefts: Sequence[str]
    rights: Sequence[str]
    ranks: Integers
    prefix: str = ""
    """Marks a token that does not begin its word."""
    suffix: str = ""
    """Marks a token that ends its word."""

    def stage(self, byte_tokens: SmallIntegers, unknown: int, *, fuse_unknown: bool, whole_words: bool) -> Stage:
        """The stage that segments words. With `whole_words`, one that is in the vocabulary is never cut."""
        words = list(self.vocabulary)
        codes, nodes = DoubleArray.of(words, range(len(words)))
        positions = nodes[:, WORD].copy()
        table = BpeTable(
            codes,
            nodes,
            self._letter_tokens(codes),
            byte_tokens,
            self._table(),
            self._joints(codes),
            int(self.ranks.max(initial=0)) + 1,
            unknown,
            fuse_unknown,
        )
        stage = partial(settle_merged, table)
        nodes[:, WORD] = NONE
        tokens = np.array(list(self.vocabulary.values())) if whole_words else single_tokens(stage, words)
        nodes[:, WORD] = np.append(tokens, NONE)[positions]
        return stage

    def _letter_tokens(self, codes: SmallIntegers) -> SmallIntegers:
        tokens = np.full((codes.max() + 1, 4), NONE, np.int32)
        letters = np.flatnonzero(codes)
        for place in range(4):
            prefix, suffix = self.prefix if place & INSIDE else "", self.suffix if place & FINAL else ""
            marked = (prefix + chr(letter) + suffix for letter in letters.tolist())
            tokens[codes[letters], place] = [self.vocabulary.get(token, NONE) for token in marked]
        return tokens

    def _table(self) -> PairTable:
        joined = [left + right[len(self.prefix) :] for left, right in zip(self.lefts, self.rights, strict=True)]
        return pair_table(self._ids(self.lefts), self._ids(self.rights), self.ranks << RANK_SHIFT | self._ids(joined))

    def _ids(self, tokens: Sequence[str]) -> Integers:
        try:
            return np.fromiter(map(self.vocabulary.__getitem__, tokens), np.int64, len(tokens))
        except KeyError as error:
            number = tokens.index(error.args[0])
            pair = f"{self.lefts[number]} {self.rights[number]}"
            raise ValueError(f"merge {number + 1}, {pair!r}, needs {error}, which is not in the vocabulary") from None

    def _joints(self, codes: SmallIntegers) -> Flags:
        lasts = code_points("".join([left[-1:] or " " for left in self.lefts]))
        firsts = code_points("".join([right[len(self.prefix) :][:1] or " " for right in self.rights]))
        joints = np.zeros(JOINTS, np.bool_)
        joints[joint(codes[lasts], codes[firsts])] = True
        return joints
