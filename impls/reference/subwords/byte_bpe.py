"""Byte-level BPE, as in GPT-2 (Radford and others, 2019): merge bytes, so that no text is unknown or lost.

A pattern first cuts the text into runs of letters, of digits, of other marks and of white space, and merges stay
inside those. Learning is that of `bpe`, and the model is run as a pretrained one is. Left out: special tokens.

>>> model = ByteBPE(vocab_size=258)  # the bytes, and two merges
>>> model.learn(["so, so, sol"])
>>> model.merges  # Ġ is how a space is written
[('s', 'o'), ('Ġ', 'so')]
>>> [ids] = model.predict(["a so é"])
>>> len(ids), model.decode(ids)
(5, 'a so é')
"""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

import regex

from harness.protocol import Example, Span
from impls.reference._saving import Saveable
from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained.encoder import Pretrained
from impls.reference.subwords import _tokenizer_json
from impls.reference.subwords.bpe import Pair, merges_by_count

__all__ = ["ByteBPE"]

_WORD = regex.compile(r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+")


@dataclass
class ByteBPE(Saveable):
    """Learns `vocab_size` tokens: the 256 bytes, with the ids that they have in GPT-2, and one for each of `merges`."""

    _task = "encode"
    _name = "ref/byte-bpe"

    vocab_size: int = 8000

    unknown_id = None

    def __post_init__(self) -> None:
        if self.vocab_size < len(BYTE_LETTERS):
            raise ValueError("vocab_size must be at least 256, since each byte is a token")
        self._use([])

    @property
    def vocabulary_size(self) -> int:
        """How many tokens there are. That is fewer than `vocab_size` if the text ran out of pairs to merge."""
        return self._encoder.vocabulary_size

    def learn(self, texts: Iterable[str]) -> None:
        """Learn `merges` from `texts`, exactly as they are. They replace any earlier ones."""
        words: Counter[str] = Counter()
        for text in texts:
            words.update(_WORD.findall(text))
        merges = merges_by_count({_as_bytes(word): count for word, count in words.items()})
        self._use(list(islice(merges, self.vocab_size - len(BYTE_LETTERS))))

    def fit(self, examples: Sequence[Example[str, Any]]) -> None:
        """Call `learn` on the examples' inputs. Their targets are not used."""
        self.learn(example.input for example in examples)

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of the tokens of each text."""
        return self._encoder.predict(texts)

    def offsets(self, text: str) -> list[Span]:
        """The characters that each token of `text` comes from. Tokens that share a character each cover all of it."""
        return self._encoder.offsets(text)

    def decode(self, ids: Iterable[int]) -> str:
        """The text that `ids` stand for."""
        return self._encoder.decode(ids)

    def save_tokenizer(self, path: str | os.PathLike[str]) -> None:
        """Write a `tokenizer.json` to `path`, replacing any file there. Its ids for a text are those of `predict`."""
        _tokenizer_json.write(path, self._description)

    def _use(self, merges: list[Pair]) -> None:
        self.merges = merges
        ids = {token: number for number, token in enumerate([*sorted(BYTE_LETTERS), *map("".join, merges)])}
        self._description = _tokenizer_json.of_bytes(_tokenizer_json.bpe(ids, merges, unknown=None))
        self._encoder = Pretrained.from_description(self._description)

    def _state(self) -> dict[str, Any]:
        return {"vocab_size": self.vocab_size, "merges": self.merges}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use([(left, right) for left, right in state["merges"]])
        return model


def _as_bytes(word: str) -> str:
    """The bytes of `word` in UTF-8, with each written as the letter that stands for it."""
    return "".join([BYTE_LETTERS[byte] for byte in word.encode("utf-8", "surrogatepass")])
