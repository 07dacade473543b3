"""The base of the n-gram models: a table of probabilities with back-off, as in an ARPA file.

A seen n-gram has its own probability. Any other has that of the n-gram without its first word, times its context's
back-off weight. The smoothing methods differ only in how they fill the table.
"""

import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import chain, pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from harness.protocol import END, UNK, Example
from impls.reference._saving import Saveable, write_whole
from impls.reference.lm._counts import END_ID, RESERVED, START_ID, Level, Numbers, Reals, count_levels, encode

__all__ = ["NGramModel"]

log = logging.getLogger("nlpbench")

_ARPA_ZERO = -99.0


class _Table(NamedTuple):
    """The n-grams of one length: their sorted keys, their log probabilities, and each context's log back-off weight."""

    keys: Numbers
    probability: Reals
    backoff: Reals


@dataclass
class NGramModel(Saveable):
    """A language model that predicts each word from the `order - 1` before it. Subclasses choose the smoothing.

    A sentence is padded with one start symbol, and with an end symbol that is predicted like a word. A word outside the
    vocabulary is read as `UNK`. Log probabilities are natural logarithms.
    """

    order: int = 3

    _task = "lm"

    def __post_init__(self) -> None:
        if self.order < 1:
            raise ValueError("order must be at least 1")
        self._ids: dict[str, int] = {}

    def set_vocabulary(self, words: Iterable[str]) -> None:
        """Fix the vocabulary to `words`. Call it before `learn`, which otherwise takes every training word."""
        self._ids = {word: number for number, word in enumerate(dict.fromkeys(chain(RESERVED, words)))}

    @property
    def vocabulary(self) -> list[str]:
        """Every word that the model can predict, `UNK` and `END` included."""
        return [word for word, number in self._ids.items() if number != START_ID]

    def learn(self, sentences: Sequence[Sequence[str]]) -> None:
        """Count the n-grams of `sentences`, each a sequence of words, and estimate their probabilities."""
        if not sentences:
            raise ValueError("there is no sentence to learn from")
        if not self._ids:
            self.set_vocabulary(chain.from_iterable(sentences))
        size = len(self._ids)
        levels = list(count_levels(encode(sentences, self._ids), size, self.order))
        self._tables = []
        probability = np.array([1 / (size - 1)])  # below the unigrams, all words are equal
        for level, longer in pairwise([*levels, None]):
            assert level is not None
            with np.errstate(divide="ignore", invalid="ignore"):
                probability, backoff = self._estimate(level, longer, probability[level.shorter])
                probability[level.word == START_ID] = 0
                backoff[level.total(level.count) == 0] = 1
                self._tables.append(_Table(level.context * size + level.word, np.log(probability), np.log(backoff)))

    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        """Return the probability of each n-gram of `level`, and the back-off weight of each context.

        `longer` is the next level, if there is one. `lower` has each n-gram's probability without its first word.
        """
        raise NotImplementedError

    def fit(self, examples: Sequence[Example[Sequence[str], None]]) -> None:
        """Learn from the sentences that are the inputs of `examples`."""
        self.learn([example.input for example in examples])

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[float]]:
        """The natural log probability of each word of each sentence, and of its end."""
        text = encode(sentences, self._ids)
        scores, numbers = self._tables[0].probability[text], text
        for table in self._tables[1:]:
            contexts = np.where(text == START_ID, -1, np.roll(numbers, 1))
            scores, numbers = self._extend(table, contexts, text, scores)
        flat, starts = scores.tolist(), np.flatnonzero(text == START_ID).tolist()
        return [flat[start + 1 : end] for start, end in pairwise([*starts, len(text)])]

    def _extend(self, table: _Table, contexts: Numbers, words: Numbers, scores: Reals) -> tuple[Reals, Numbers]:
        """Rescore `words` with one more word of context. Also returns the n-grams' numbers, -1 where unseen."""
        if not len(table.keys):
            return scores, np.full(len(words), -1)
        keys = contexts * len(self._ids) + words
        places = np.minimum(table.keys.searchsorted(keys), len(table.keys) - 1)
        is_seen = table.keys[places] == keys
        backed_off = scores + np.where(contexts >= 0, table.backoff[contexts], 0)
        return np.where(is_seen, table.probability[places], backed_off), np.where(is_seen, places, -1)

    def next_word(self, context: Sequence[str], words: Sequence[str]) -> list[float]:
        """The log probability of each of `words` as the next word of a sentence that starts with `context`."""
        history = encode([context], self._ids)[:-1].tolist()
        scores: list[float] = self._distribution(history)[self._numbers(words)].tolist()
        return scores

    def unigrams(self, words: Sequence[str]) -> list[float]:
        """The log probability of each word with no context."""
        scores: list[float] = self._tables[0].probability[self._numbers(words)].tolist()
        return scores

    def _numbers(self, words: Sequence[str]) -> Numbers:
        return np.array([self._ids.get(word, self._ids[UNK]) for word in words], np.int64)

    def _distribution(self, history: list[int]) -> Reals:
        """The log probability of every word of the vocabulary after the word numbers in `history`."""
        size = len(self._ids)
        scores = self._tables[0].probability.copy()
        for length in range(1, min(self.order, len(history) + 1)):
            context = history[-length]
            for table, word in zip(self._tables[1:length], history[len(history) - length + 1 :], strict=True):
                place = int(table.keys.searchsorted(key := context * size + word))
                if place == len(table.keys) or table.keys[place] != key:
                    return scores
                context = place
            table = self._tables[length]
            seen = slice(*table.keys.searchsorted([context * size, (context + 1) * size]))
            scores += table.backoff[context]
            scores[table.keys[seen] % size] = table.probability[seen]
        return scores

    def sample(self, count: int = 1, seed: int = 0, max_words: int = 100) -> list[list[str]]:
        """Draw `count` random sentences, the same for the same `seed`. Each is cut off at `max_words`."""
        random, words, sentences = np.random.default_rng(seed), list(self._ids), []
        for _ in range(count):
            history = [START_ID]
            while history[-1] != END_ID and len(history) <= max_words:
                cumulative = np.exp(self._distribution(history)).cumsum()
                history.append(int(cumulative.searchsorted(random.random() * cumulative[-1], "right")))
            sentences.append([words[number] for number in history[1:] if words[number] != END])
        return sentences

    def arpa(self) -> Iterator[str]:
        """The lines of an ARPA file. A space in a word becomes an underscore, and the logarithm of 0 is -99.

        A model of order 1 logs a warning, since KenLM does not read such a file.
        """
        if self.order == 1:
            log.warning("KenLM refuses ARPA files of order 1, such as this one. For KenLM, set order=2 or more.")
        yield "\\data\\\n"
        yield from (f"ngram {length}={len(table.keys)}\n" for length, table in enumerate(self._tables, start=1))
        words, ngrams = ["_".join(word.split()) for word in self._ids], [""]
        for length, table in enumerate(self._tables, start=1):
            contexts, last = (each.tolist() for each in np.divmod(table.keys, len(words)))
            ngrams = [f"{ngrams[context]} {words[word]}".lstrip() for context, word in zip(contexts, last, strict=True)]
            backoffs = [_log10(longer.backoff) for longer in self._tables[length : length + 1]]
            yield f"\n\\{length}-grams:\n"
            yield from ("\t".join(row) + "\n" for row in zip(_log10(table.probability), ngrams, *backoffs, strict=True))
        yield "\n\\end\\\n"

    def save_arpa(self, path: str | os.PathLike[str]) -> None:
        """Write the model to `path` as an ARPA file, which KenLM and other toolkits read."""
        write_whole(path, "".join(self.arpa()))

    def _state(self) -> dict[str, Any]:
        """The model in the types of JSON. That has no infinity, so it holds probabilities and not logarithms."""
        tables = [[keys.tolist(), *(np.exp(each).tolist() for each in logs)] for keys, *logs in self._tables]
        return {"options": asdict(self), "words": list(self._ids), "tables": tables}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(**state["options"])
        model.set_vocabulary(state["words"])
        with np.errstate(divide="ignore"):
            model._tables = [
                _Table(np.array(keys, np.int64), np.log(probability), np.log(backoff))
                for keys, probability, backoff in state["tables"]
            ]
        return model


def _log10(logarithms: Reals) -> list[str]:
    return [f"{each:.7g}" for each in np.maximum(logarithms / np.log(10), _ARPA_ZERO).tolist()]
