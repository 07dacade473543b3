"""A normaliser that learns: it gathers candidate forms for a word, and logistic regression weighs each in context.

The candidates are the word's forms in training and, in English, what the rules and the speller make of it. In
training, each message is left out of the counts that describe it, so that a rare word looks as a new word will.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

from harness.protocol import Example, characters
from impls.reference._english.word_classes import likely_class
from impls.reference._learning.named import Linear, train_ranker
from impls.reference._saving import Saveable
from impls.reference.normalise._guesses import Guesser

__all__ = ["Learned"]

_FOLDS, _COST = 10, 0.3
_ENOUGH = -0.6
"""The log odds that a change needs. F1 is best a little below even odds."""
_CERTAIN = 5  # a word seen this often and never changed is left alone

Message = tuple[list[str], list[str]]


class _Memory:
    """Counts from training messages: each word's standard forms, and those forms alone and in adjacent pairs."""

    def __init__(self, messages: Sequence[Message], lang: str) -> None:
        self.forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.standard: Counter[str] = Counter()
        self.pairs: Counter[tuple[str, str]] = Counter()
        for words, forms in messages:
            for word, form in zip(characters.lower_each(words, lang), forms, strict=True):
                self.forms[word][form] += 1
            self.standard.update(forms)
            self.pairs.update(pairwise(["", *" ".join(forms).split(), ""]))
        self.usual = {word: forms.most_common(1)[0][0] for word, forms in self.forms.items()}
        self.settled = {word for word, forms in self.forms.items() if forms[word] == forms.total() >= _CERTAIN}


@dataclass
class Learned(Saveable):
    """A normaliser that learns from examples. Call `fit` or `load` before using it.

    `lang` is the language's code; `"en"` adds guesses from the English rules and lexicon to the candidates.
    """

    lang: str = "en"

    _task = "normalise"
    _name = "ref/learned"

    def __post_init__(self) -> None:
        self._guesser = Guesser() if self.lang == "en" else None

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str]]]) -> None:
        """Learn from messages, each a sequence of words with the standard form of each."""
        messages = [(list(each.input), characters.lower_each(each.target, self.lang)) for each in examples]
        instances, labels = [], []
        for fold in range(_FOLDS):
            memory = _Memory([message for number, message in enumerate(messages) if number % _FOLDS != fold], self.lang)
            for words, forms in messages[fold::_FOLDS]:
                for position, form, features in self._candidates(words, memory):
                    instances.append(features)
                    labels.append(form == forms[position])
        self._messages, self._memory = messages, _Memory(messages, self.lang)
        self._ranker = train_ranker(instances, labels, _COST)

    def normalise(self, words: Sequence[str]) -> list[str]:
        """Return the standard form of each of a message's `words`. A changed word is in lower case."""
        forms, best = list(words), [_ENOUGH] * len(words)
        for position, form, features in self._candidates(words, self._memory):
            if (score := self._ranker.score(features)) > best[position]:
                forms[position], best[position] = form, score
        return forms

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the standard form of each word of each sentence."""
        return list(map(self.normalise, sentences))

    def _candidates(self, words: Sequence[str], memory: _Memory) -> Iterator[tuple[int, str, list[str]]]:
        """Yield each possible change to `words`: its position, the new form, and its features."""
        lower = characters.lower_each(words, self.lang)
        usual = ["", *(memory.usual.get(word) or word for word in lower), ""]
        letters = [word for word in usual if characters.is_letters(word)]
        familiar = f"familiar {5 * sum(memory.standard[word] > 2 for word in letters) // (len(letters) or 1)}"
        for at, word in enumerate(lower):
            if word in memory.settled:
                continue
            seen = memory.forms.get(word, Counter())
            guesses = self._guesser.guesses(word) if self._guesser else {}
            for form in dict.fromkeys([*seen, *guesses]):
                if form == word:
                    continue
                before, after = usual[at].rpartition(" ")[2], usual[at + 2].partition(" ")[0]
                first, last = form.partition(" ")[0], form.rpartition(" ")[2]
                source = "seen" if seen[form] else "refused" if seen else "new"
                fits = [
                    f"fits before {_level(memory.pairs[before, first])} {memory.pairs[before, word] > 0}",
                    f"fits after {_level(memory.pairs[last, after])} {memory.pairs[word, after] > 0}",
                    f"standard {_level(memory.standard[form])}",
                    f"case {words[at].istitle()} {words[at].isupper()} {at == 0}",
                    f"length {min(len(word), 7)}",
                    familiar,
                    *guesses.get(form, ["no guess"]),
                ]
                around = [
                    f"< {before}",
                    f"> {after}",
                    f"class< {likely_class(before)}",
                    f"class> {likely_class(after)}",
                ]
                yield (
                    at,
                    form,
                    [
                        f"share {round(6 * seen[form] / (seen.total() or 1))} of {_level(seen.total())}",
                        f"usual {memory.usual.get(word) == form}",
                        *fits,
                        *(f"{source} {each}" for each in fits),
                        *(f"{word}>{form} {each}" for each in ("", *around) if seen[form]),
                        *(f">{form} {each}" for each in ("", *around)),
                    ],
                )

    def _state(self) -> dict[str, Any]:
        return {
            "lang": self.lang,
            "messages": self._messages,
            "weights": self._ranker.weights,
            "bias": self._ranker.bias,
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["lang"])
        model._messages, model._memory = state["messages"], _Memory(state["messages"], model.lang)
        model._ranker = Linear(state["weights"], state["bias"])
        return model


def _level(count: int) -> int:
    """A count on a logarithmic scale from 0 to 6."""
    return min(count.bit_length(), 6)
