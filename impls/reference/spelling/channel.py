"""The noisy channel: the best correction c of a typed word w has the highest P(c) · P(w | c).

The candidates are the words within two edits, those that sound alike, two words run together, and the word itself.
With `context`, an n-gram model of the training text says how much likelier each is between its neighbours than
anywhere. All the scores below are natural logarithms.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from typing import Any, Literal, Self

from harness.protocol import Example, Lexicon
from impls.reference._saving import Saveable
from impls.reference.lm.interpolated import KneserNey
from impls.reference.spelling._lexicon import has_letters_of, is_correctable, log_probabilities, plain, written_like
from impls.reference.spelling.errors import ErrorModel, keyboard_errors, learned_errors, phonetic_errors, sound_keys
from impls.reference.spelling.index import Index

__all__ = ["NoisyChannel"]

_SHORTLIST = 10  # how many candidates the error model scores
_SUGGESTIONS = 5  # how many are returned
_LONGEST = 40  # a longer word is left as it is
_ROUGH_EDIT, _ROUGH_MARGIN = 4.0, 7.0  # for the shortlist: what an edit costs, and how far behind a word may be
_PRIOR, _CONTEXT = 0.8, 0.7  # the weights of a word's frequency and of its neighbours
_OWN_TEXT = 0.5  # the weight of the examples' words against the lexicon's
_ERROR_RATE = 0.1  # the share of words that are misspelled, if there are no examples to count it in
_NEW_WORD, _NEW_LETTER = -13.0, -1.3  # the score of an unknown word as typed, and what each letter adds
_NAME = 6.0  # added to that for a capital inside a sentence, and half as much for one at the start
_POSSESSIVE = -3.0  # added to a word's score for its form with 's
_RUN_TOGETHER, _COMMON = -5.0, -10.5  # the score of a missing space, and the least that each of its words must have
_ALONE = -5.0  # added for leaving a word that comes with no sentence, since it was probably sent as a misspelling
_HOPELESS = 6.0  # a correction that scores this far below the word as typed is dropped

Scored = list[tuple[float, str]]


@dataclass
class NoisyChannel(Saveable):
    """A speller that ranks corrections by how common each is and how likely it is to be mistyped so.

    `errors` is the error model: `keyboard` slips, `phonetic` spellings, or one `learned` from examples. `context` also
    weighs the neighbouring words. `lexicon` is words with their counts, and `lang` the language's code; only English
    has a lexicon by default.

    With `errors="learned"` or `context`, call `fit` or `load` before using it.
    """

    errors: Literal["keyboard", "phonetic", "learned"] = "phonetic"
    context: bool = False
    lexicon: Lexicon | None = None
    lang: str = "en"

    _task = "spelling"
    _name = "ref/channel"

    def __post_init__(self) -> None:
        self._ngrams: KneserNey | None = None
        if not self.learns:
            self._set_up([])

    @property
    def learns(self) -> bool:
        """Whether these options need training examples."""
        return self.errors == "learned" or self.context

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Learn from typed words with their right spellings: the words, the error rate, the errors and the context.

        For `context`, the inputs are `InContext` words in the order of the text.
        """
        pairs = Counter((plain(example.input, self.lang), plain(example.target, self.lang)) for example in examples)
        self._set_up([(typed, intended, count) for (typed, intended), count in pairs.items()])
        phrases: list[list[str]] = []
        for example in examples if self.context else ():
            if not phrases or not _neighbours(example.input, self.lang)[0]:
                phrases.append([])
            phrases[-1].append(plain(example.target, self.lang))
        if any(len(phrase) > 1 for phrase in phrases):
            self._ngrams = KneserNey()
            self._ngrams.learn(phrases)

    def _set_up(self, pairs: list[tuple[str, str, int]]) -> None:
        """Build the error model, the word probabilities and the indexes from (typed, intended, count) triples."""
        self._pairs = pairs
        self._meant: Counter[str] = Counter()
        self._confused: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for typed, intended, count in pairs:
            self._meant[intended] += count
            if typed != intended and max(len(typed), len(intended)) <= _LONGEST:
                self._confused[typed][intended] = count
        wrong = [(intended, typed) for typed, words in self._confused.items() for intended in words]
        self._wrong = sum(sum(words.values()) for words in self._confused.values())
        self._total = self._meant.total()
        self._error_rate = (self._wrong + _ERROR_RATE) / (self._total + 1)
        self._model: ErrorModel = (
            learned_errors(wrong)
            if self.errors == "learned"
            else {"keyboard": keyboard_errors, "phonetic": phonetic_errors}[self.errors]()
        )
        self._prior = dict(log_probabilities(self.lexicon, self.lang))
        for word, count in self._meant.items():
            own = _OWN_TEXT * count / (self._total + 1000)
            self._prior[word] = math.log(own + math.exp(self._prior.get(word, -math.inf)))
        words = [word for word in self._prior if is_correctable(word) and len(word) <= _LONGEST]
        self._index, self._by_sound = Index(words), defaultdict(list)
        for word, key in zip(words, sound_keys(words), strict=True) if self.errors != "keyboard" else ():
            self._by_sound[key].append(word)
        self._corrections = lru_cache(1 << 18)(self._find_corrections)

    def correct(self, word: str) -> list[str]:
        """Return up to five spellings of `word`, best first. The word as typed may be among them."""
        return self.predict([word])[0]

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """Return what `correct` gives for each word. Pass `InContext` words to have their neighbours count."""
        scored = list(map(self._candidates, words))
        if self._ngrams:
            scored = self._in_context(self._ngrams, words, scored)
        return [
            [written_like(word, each, self.lang) for _, each in sorted(candidates, reverse=True)[:_SUGGESTIONS]]
            for word, candidates in zip(words, scored, strict=True)
        ]

    def _candidates(self, word: str) -> Scored:
        """The word as typed and its corrections, each with its score before context is weighed."""
        typed = plain(word, self.lang)
        if not is_correctable(typed) or len(typed) > _LONGEST:
            return [(0.0, typed)]
        score = self._as_typed(word, typed) + math.log(1 - self._error_rate)
        if not self.learns and not (getattr(word, "before", ()) or getattr(word, "after", ())):
            score += _ALONE
        rivals = self._corrections(typed)
        return [(score, typed), *(each for each in rivals if each[0] > score - _HOPELESS or self._error_rate > 0.5)]

    def _as_typed(self, word: str, typed: str) -> float:
        """The score of the word's being right as it is. `typed` is its `plain` form."""
        if typed in self._prior:
            return _PRIOR * self._prior[typed]
        if typed.endswith("'s"):
            return self._as_typed(word[:-2], typed[:-2]) + _POSSESSIVE
        signs_of_a_name = word[:1].isupper() * (1 + bool(getattr(word, "before", ())))
        return _NEW_WORD + _NEW_LETTER * len(typed) + _NAME * signs_of_a_name / 2

    def _find_corrections(self, typed: str) -> Scored:
        """Score the corrections of `typed`. Distance and frequency pick a shortlist for the slower error model.

        In text that is mostly right, a known word is only compared with much commoner words one edit away.
        """
        if typed in self._prior and self._error_rate < 0.5:
            floor = self._prior[typed] + 2
            near = {word: 1 for word in self._index.within(typed, 1) if self._prior[word] > floor}
        else:
            near = self._index.within(typed, 2)
            if len(near) < 2 and len(typed) > 6 and 1 not in near.values():
                near = self._index.within(typed, 3)
            near = dict.fromkeys(self._by_sound.get(sound_keys([typed])[0], ()), 2) | near
        rough = sorted((_ROUGH_EDIT * edits - _PRIOR * self._prior[word], word) for word, edits in near.items())
        shortlist = [word for cost, word in rough[:_SHORTLIST] if cost < rough[0][0] + _ROUGH_MARGIN]
        seen = self._confused.get(typed, {}) if self.errors == "learned" else {}
        scored = [each for each in self._run_together(typed) if each[1] not in seen]
        for word in dict.fromkeys([*seen, *shortlist]):
            if word != typed and has_letters_of(typed, word):
                by_rule = self._error_rate * math.exp(-self._model.cost(word, typed))
                by_memory = seen.get(word, 0) / (self._meant[word] + 2)
                scored.append((_PRIOR * self._prior[word] + math.log(by_rule + by_memory + 1e-300), word))
        return scored

    def _run_together(self, typed: str) -> Iterator[tuple[float, str]]:
        """Score each way to read `typed` as two common words with the space missing."""
        for cut in range(1, len(typed) - 1) if typed not in self._prior else ():
            first, second = (self._prior.get(half, -math.inf) for half in (typed[:cut], typed[cut:]))
            if min(first, second) > _COMMON and (cut > 1 or typed[0] in "ai"):
                score = _PRIOR * (first + second) + _RUN_TOGETHER + math.log(self._error_rate)
                yield score, f"{typed[:cut]} {typed[cut:]}"

    def _in_context(self, ngrams: KneserNey, words: Sequence[str], scored: list[Scored]) -> list[Scored]:
        """Add to each candidate's score how well it fits between its neighbours."""
        doubtful = [position for position, candidates in enumerate(scored) if len(candidates) > 1]
        windows, counted = [], []
        for position in doubtful:
            before, after = _neighbours(words[position], self.lang)
            for _, candidate in scored[position]:
                windows.append([*before, candidate.rpartition(" ")[2], *after])
                counted.append(slice(len(before), len(before) + 3))
        here = iter(zip(ngrams.predict(windows), counted, strict=True))
        anywhere = iter(ngrams.unigrams([window[part.start] for window, part in zip(windows, counted, strict=True)]))
        for position in doubtful:
            scored[position] = [
                (score + _CONTEXT * (sum(window[part]) - next(anywhere)), candidate)
                for (score, candidate), (window, part) in zip(scored[position], here, strict=False)
            ]
        return scored

    def _state(self) -> dict[str, Any]:
        options = {"errors": self.errors, "context": self.context, "lexicon": self.lexicon, "lang": self.lang}
        return {"options": options, "pairs": self._pairs, "ngrams": self._ngrams and self._ngrams._state()}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(**state["options"])
        model._set_up(state["pairs"])
        model._ngrams = state["ngrams"] and KneserNey._restore(state["ngrams"])
        return model


def _neighbours(word: str, lang: str) -> tuple[list[str], list[str]]:
    """The words before and after `word`, up to the nearest punctuation, which no n-gram crosses."""
    before, after = ([plain(each, lang) for each in getattr(word, side, ())] for side in ("before", "after"))
    return list(takewhile(is_correctable, reversed(list(before))))[::-1], list(takewhile(is_correctable, after))
