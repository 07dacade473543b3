"""What the subword models share: their size, their training data, their ids, and their place in the harness."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from harness.protocol import Example, Unknown
from impls.reference._arrays import Integers
from impls.reference._saving import Saveable
from impls.reference.subwords import _tokenizer_json
from impls.reference.subwords._tokenizer_json import UNKNOWN, Json

SPACE = " "
"""Marks the edge of a word. Textbooks write `_`, but no word can contain a space."""


@dataclass
class SubwordModel(Saveable):
    """A subword vocabulary: every character of the training text, and longer pieces up to `vocab_size` in all."""

    _task = "subwords"

    vocab_size: int = 8000
    vocabulary: set[str] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if self.vocab_size < 1:
            raise ValueError("vocab_size must be at least 1")
        self.learn([])

    def learn(self, texts: Iterable[str]) -> None:
        """Learn `vocabulary` from the words of `texts`, which white space separates. It replaces any earlier one."""
        word_counts: Counter[str] = Counter()
        for text in texts:
            word_counts.update(text.split())
        self._learn(word_counts, alphabet={SPACE, *"".join(word_counts)})

    def segment(self, text: str) -> list[str]:
        """Cut `text` into pieces, with one space marking each word. An unseen character is an `Unknown` piece."""
        raise NotImplementedError

    def encode(self, text: str) -> list[int]:
        """Return the id of each piece of `text`. An `Unknown` piece has 0, and the rest count from the shortest."""
        return [self._ids.get(piece, 0) for piece in self.segment(text)]

    def save_tokenizer(self, path: str | os.PathLike[str]) -> None:
        """Write a `tokenizer.json` to `path`, replacing any file there. Its ids for a text are those of `encode`."""
        _tokenizer_json.write(path, self._description())

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        raise NotImplementedError

    def _description(self) -> Json:
        """The content of the model's `tokenizer.json`."""
        raise NotImplementedError

    def _set_vocabulary(self, pieces: Iterable[str]) -> None:
        self.vocabulary = set(pieces)
        in_order = [UNKNOWN, *sorted(sorted(self.vocabulary), key=len)]
        self._ids = {piece: number for number, piece in enumerate(in_order)}
        self._spelling: NDArray[np.object_] = np.array(in_order, object)

    def _spell(self, sentences: Sequence[str], starts: Integers, ids: Integers) -> list[list[str]]:
        """The pieces of each of `sentences`, from the `ids` and `starts` of the pieces of them all, end to end."""
        text, pieces = "".join(sentences), self._spelling[ids].tolist()
        unknown = np.flatnonzero(ids == 0)
        for position, start in zip(unknown.tolist(), starts[unknown].tolist(), strict=True):
            pieces[position] = Unknown(text[start])
        bounds = np.searchsorted(starts, np.cumsum([0, *map(len, sentences)])).tolist()
        return [pieces[first:last] for first, last in pairwise(bounds)]

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        """Call `learn` on the examples' inputs. Their targets are not used."""
        self.learn(example.input for example in examples)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """Return the pieces of each sentence, as `segment` gives them."""
        return [self.segment(sentence) for sentence in sentences]

    def facts(self) -> dict[str, float]:
        """Report the real size of the vocabulary, which may differ from `vocab_size`."""
        return {"vocabulary_size": len(self.vocabulary)}


class PiecesAlone(SubwordModel):
    """A subword model that needs only its pieces to cut a word, and so saves only them."""

    def _use(self, pieces: Iterable[str]) -> None:
        raise NotImplementedError

    def _state(self) -> dict[str, Any]:
        return {"vocab_size": self.vocab_size, "pieces": sorted(self.vocabulary)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use(state["pieces"])
        return model


class WordByWord(SubwordModel):
    """A subword model that cuts each distinct word once, with `_cut`, and remembers the pieces."""

    _pieces: dict[str, list[str]]

    def segment(self, text: str) -> list[str]:
        """Cut `text` into pieces, with one space marking each word. An unseen character is an `Unknown` piece."""
        pieces = []
        for word in text.split():
            pieces += self._pieces.get(word) or self._pieces.setdefault(word, self._cut(word))
        return pieces

    def _cut(self, word: str) -> list[str]:
        raise NotImplementedError
