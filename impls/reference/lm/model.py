"""The base of the n-gram models: a table of probabilities with back-off, as in an ARPA file.

A seen n-gram has its own probability. Any other has that of the n-gram without its first word, times its context's
back-off weight. The smoothing methods differ only in how they fill the table.
"""

import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from harness.protocol import END, UNK, Example
from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._saving import Saveable, write_whole
from impls.reference.lm._counts import END_ID, RESERVED, START_ID, Level, Numbers, Reals, count_levels, encode
from impls.reference.lm._scoring_kernels import extend, find

__all__ = ["NGramModel"]

log = logging.getLogger("nlpbench")

_ARPA_ZERO = -99.0


class _Table(NamedTuple):
    """The n-grams of one length, in order of context and then of last word."""

    first: SmallIntegers
    """The n-grams that continue context c run from `first[c]` up to, but not including, `first[c + 1]`."""
    word: SmallIntegers
    """Each n-gram's last word."""
    probability: Reals
    """Each n-gram's log probability."""
    backoff: Reals
    """Each context's log back-off weight."""

    @classmethod
    def of(cls, context: Numbers, word: Numbers, probability: Reals, backoff: Reals) -> Self:
        """The table of n-grams with this `context` and last `word`. It takes the logarithms of the other two."""
        first = context.searchsorted(np.arange(len(backoff) + 1)).astype(np.int32)
        with np.errstate(divide="ignore"):
            return cls(first, word.astype(np.int32), np.log(probability), np.log(backoff))

    @property
    def context(self) -> Numbers:
        """The number of each n-gram's context."""
        return np.repeat(np.arange(len(self.backoff)), np.diff(self.first))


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
                self._tables.append(_Table.of(level.context, level.word, probability, backoff))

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
        flat = self._scores(text).tolist()
        starts = accumulate((len(sentence) + 2 for sentence in sentences), initial=0)
        return [flat[start + 1 : end] for start, end in pairwise(starts)]

    def _scores(self, text: Numbers) -> Reals:
        """The log probability of each word of an encoded `text`. Those of the start symbols mean nothing."""
        scores, numbers = self._tables[0].probability[text], text.copy()
        for table in self._tables[1:]:
            extend(*table, text, numbers, scores)
        return scores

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
        scores = self._tables[0].probability.copy()
        for length in range(1, min(self.order, len(history) + 1)):
            context = history[-length]
            for table, word in zip(self._tables[1:length], history[len(history) - length + 1 :], strict=True):
                context = find(table.word, table.first[context], table.first[context + 1], word)
                if context == NONE:
                    return scores
            table = self._tables[length]
            seen = slice(table.first[context], table.first[context + 1])
            scores += table.backoff[context]
            scores[table.word[seen]] = table.probability[seen]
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
        yield from (f"ngram {length}={len(table.word)}\n" for length, table in enumerate(self._tables, start=1))
        words, ngrams = ["_".join(word.split()) for word in self._ids], [""]
        for length, table in enumerate(self._tables, start=1):
            contexts, last = table.context.tolist(), table.word.tolist()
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
        tables = []
        for table in self._tables:
            keys = table.context * len(self._ids) + table.word
            tables.append([each.tolist() for each in (keys, np.exp(table.probability), np.exp(table.backoff))])
        return {"options": asdict(self), "words": list(self._ids), "tables": tables}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(**state["options"])
        model.set_vocabulary(state["words"])
        model._tables, size, contexts = [], len(model._ids), 1
        for keys, probability, backoff in state["tables"]:
            context, word = np.divmod(np.array(keys, np.int64), size)
            # The kernel does not check its indexes, so a damaged file must not reach it.
            if len(backoff) != contexts or len(probability) != len(keys) or (not model._tables and len(keys) != size):
                raise ValueError("its tables of n-grams do not fit together")
            model._tables.append(_Table.of(context, word, probability, backoff))
            contexts = len(keys)
        return model


def _log10(logarithms: Reals) -> list[str]:
    return [f"{each:.7g}" for each in np.maximum(logarithms / np.log(10), _ARPA_ZERO).tolist()]
