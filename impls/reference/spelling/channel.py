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
from itertools import repeat, takewhile
from operator import getitem
from typing import Any, Literal, Self

from harness.protocol import Example, Lexicon
from impls.reference._saving import Saveable
from impls.reference.lm.interpolated import KneserNey
from impls.reference.spelling._lexicon import has_letters_of, is_correctable, log_probabilities, plain, written_like
from impls.reference.spelling._shortlist import Shortlister
from impls.reference.spelling.errors import ErrorModel, keyboard_errors, learned_errors, phonetic_errors

__all__ = ["NoisyChannel"]

_SUGGESTIONS = 5  # how many are returned
_LONGEST = 40  # a longer word is left as it is
_COMMONER = 2  # how far above a known word's log probability that of its correction must be
_PRIOR, _CONTEXT = 0.8, 0.7  # the weights of a word's frequency and of its neighbours
_OWN_TEXT = 0.5  # the weight of the examples' words against the lexicon's
_ERROR_RATE = 0.1  # the share of words that are misspelled, if there are no examples to count it in
_NEW_WORD, _NEW_LETTER = -13.0, -1.3  # the score of an unknown word as typed, and what each letter adds
_NAME = 6.0  # added to that for a capital inside a sentence, and half as much for one at the start
_POSSESSIVE = -3.0  # added to a word's score for its form with 's
_RUN_TOGETHER, _COMMON = -5.0, -10.5  # the score of a missing space, and the least that each of its words must have
_ALONE = -5.0  # added for leaving a word that comes with no sentence, since it was probably sent as a misspelling
_HOPELESS = 6.0  # a correction that scores this far below the word as typed is dropped
_REMEMBERED = 1 << 18  # how many words' results are kept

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
            if not phrases or not self._neighbours(example.input)[0]:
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
        words = {word: prior for word, prior in self._prior.items() if is_correctable(word) and len(word) <= _LONGEST}
        self._shortlister = Shortlister(words, _PRIOR, by_sound=self.errors != "keyboard")
        # Words repeat in a text, so each of these is worked out once.
        self._corrections = lru_cache(_REMEMBERED)(self._find_corrections)
        self._remembered = lru_cache(_REMEMBERED)(self._without_context)
        self._as_neighbour = lru_cache(_REMEMBERED)(self._plain_word)

    def correct(self, word: str) -> list[str]:
        """Return up to five spellings of `word`, best first. The word as typed may be among them."""
        return self.predict([word])[0]

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """Return what `correct` gives for each word. Pass `InContext` words to have their neighbours count."""
        has_before = [bool(getattr(word, "before", ())) for word in words]
        is_alone = repeat(False) if self.learns else map(_is_alone, words)
        found = list(map(self._remembered, words, has_before, is_alone))
        suggestions = [list(ranked) for _, ranked in found]
        if self._ngrams:
            doubtful = [position for position, (candidates, _) in enumerate(found) if len(candidates) > 1]
            rescored = self._in_context(self._ngrams, [(words[at], found[at][0]) for at in doubtful])
            for position, candidates in zip(doubtful, rescored, strict=True):
                suggestions[position] = self._ranked(words[position], candidates)
        return suggestions

    def _ranked(self, word: str, candidates: Scored) -> list[str]:
        """The best of `candidates`, with the capitals of `word`."""
        return [written_like(word, each, self.lang) for _, each in sorted(candidates, reverse=True)[:_SUGGESTIONS]]

    def _without_context(self, word: str, has_before: bool, is_alone: bool) -> tuple[Scored, list[str]]:
        """The word as typed and its corrections, with their scores before context is weighed, and then ranked by them.

        `has_before` says whether a token precedes it, and `is_alone` whether to doubt it for having no sentence.
        """
        typed = plain(word, self.lang)
        if not is_correctable(typed) or len(typed) > _LONGEST:
            return [(0.0, typed)], [str(word)]
        score = self._as_typed(word, typed, has_before) + math.log(1 - self._error_rate)
        if is_alone:
            score += _ALONE
        rivals = [each for each in self._corrections(typed) if each[0] > score - _HOPELESS or self._error_rate > 0.5]
        candidates = [(score, typed), *rivals]
        return candidates, self._ranked(word, candidates) if rivals else [str(word)]

    def _as_typed(self, word: str, typed: str, has_before: bool) -> float:
        """The score of the word's being right as it is. `typed` is its `plain` form."""
        if typed in self._prior:
            return _PRIOR * self._prior[typed]
        if typed.endswith("'s"):
            return self._as_typed(word[:-2], typed[:-2], has_before=False) + _POSSESSIVE
        signs_of_a_name = word[:1].isupper() * (1 + has_before)
        return _NEW_WORD + _NEW_LETTER * len(typed) + _NAME * signs_of_a_name / 2

    def _find_corrections(self, typed: str) -> Scored:
        """Score the corrections of `typed`. Distance and frequency pick a shortlist for the slower error model.

        In text that is mostly right, a known word is only compared with much commoner words one edit away.
        """
        if typed in self._prior and self._error_rate < 0.5:
            shortlist = self._shortlister.one_edit_from(typed, self._prior[typed] + _COMMONER)
        else:
            shortlist = self._shortlister.like(typed)
        seen = self._confused.get(typed, {}) if self.errors == "learned" else {}
        scored = [] if typed in self._prior else [each for each in self._run_together(typed) if each[1] not in seen]
        for word in dict.fromkeys([*seen, *shortlist]) if seen else shortlist:
            if word != typed and has_letters_of(typed, word):
                by_rule = self._error_rate * math.exp(-self._model.cost(word, typed))
                by_memory = seen.get(word, 0) / (self._meant[word] + 2)
                scored.append((_PRIOR * self._prior[word] + math.log(by_rule + by_memory + 1e-300), word))
        return scored

    def _run_together(self, typed: str) -> Iterator[tuple[float, str]]:
        """Score each way to read `typed` as two common words with the space missing."""
        for cut in range(1 if typed[0] in "ai" else 2, len(typed) - 1):
            first = self._prior.get(typed[:cut], -math.inf)
            if first > _COMMON and (second := self._prior.get(typed[cut:], -math.inf)) > _COMMON:
                score = _PRIOR * (first + second) + _RUN_TOGETHER + math.log(self._error_rate)
                yield score, f"{typed[:cut]} {typed[cut:]}"

    def _in_context(self, ngrams: KneserNey, doubtful: list[tuple[str, Scored]]) -> Iterator[Scored]:
        """For each word with its candidates, add to their scores how well each fits between the word's neighbours."""
        windows, places = [], []
        for word, candidates in doubtful:
            before, after = self._neighbours(word)
            windows += [[*before, candidate.rpartition(" ")[2], *after] for _, candidate in candidates]
            places += [len(before)] * len(candidates)
        here, anywhere = ngrams.predict(windows), ngrams.unigrams(list(map(getitem, windows, places)))
        fits = (sum(scores[at : at + 3]) - alone for scores, at, alone in zip(here, places, anywhere, strict=True))
        for _, candidates in doubtful:
            yield [(score + _CONTEXT * next(fits), candidate) for score, candidate in candidates]

    def _neighbours(self, word: str) -> tuple[list[str], list[str]]:
        """The words before and after `word`, up to the nearest punctuation, which no n-gram crosses."""
        before = takewhile(bool, map(self._as_neighbour, reversed(getattr(word, "before", ()))))
        after = takewhile(bool, map(self._as_neighbour, getattr(word, "after", ())))
        return list(before)[::-1], list(after)

    def _plain_word(self, token: str) -> str:
        """The `plain` form of `token` if it is a word, and otherwise the empty string."""
        word = plain(token, self.lang)
        return word if is_correctable(word) else ""

    def _state(self) -> dict[str, Any]:
        options = {"errors": self.errors, "context": self.context, "lexicon": self.lexicon, "lang": self.lang}
        return {"options": options, "pairs": self._pairs, "ngrams": self._ngrams and self._ngrams._state()}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(**state["options"])
        model._set_up(state["pairs"])
        model._ngrams = state["ngrams"] and KneserNey._restore(state["ngrams"])
        return model


def _is_alone(word: str) -> bool:
    """Whether `word` comes with no sentence."""
    return not (getattr(word, "before", ()) or getattr(word, "after", ()))
