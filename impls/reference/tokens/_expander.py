"""Which words each token of a sentence stands for.

A form that was common in training can be only what it was there. A rare or new one may also be any stem between
known affixes. Where that leaves several readings, a linear model chooses by the stem, the affixes and the neighbours.
All forms and words here are in lower case.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple, Self

from impls.reference._learning.named import Linear
from impls.reference.tokens._affixes import Affixes, Reading, Words, around_stem
from impls.reference.tokens._choices import Choice, train_chooser
from impls.reference.tokens._reading_features import Evidence, paired, surroundings

_NEVER: Counter[Words] = Counter()
_COMMON = 3
_FOLDS = 10
_COST = 1.0
_OUT_OF_REACH = 4.0  # the surroundings are not asked about a reading that trails the best by this much


class Sentence(NamedTuple):
    """A sentence's tokens as they are written, and their forms in lower case."""

    tokens: Sequence[str]
    forms: Sequence[str]

    def around(self, at: int) -> list[str]:
        """Features of the surroundings of the token `at` a position."""
        return surroundings(self.forms, at, self.tokens[at][0].isupper())


Labelled = tuple[Sentence, Sequence[Words]]
"""A sentence, and the words of each of its tokens."""


class _Candidate(NamedTuple):
    score: float
    reading: Reading


class Expander:
    """The readings that `forms` had in training, with their counts, and the `chooser` that scores them in `lang`."""

    def __init__(self, forms: Mapping[str, Counter[Words]], chooser: Linear, lang: str) -> None:
        self._evidence, self._affixes, self._chooser = Evidence(forms, lang), Affixes(forms), chooser
        self._expanded = {form for form, seen in forms.items() if max(map(len, seen)) > 1}
        self._never_expanded = {form for form, seen in forms.items() if seen.total() >= _COMMON} - self._expanded

    @classmethod
    def train(cls, sentences: Sequence[Labelled], lang: str) -> Self:
        """Learn from `sentences` in the language `lang`. If no token of theirs has several words, none ever will."""
        if all(len(words) == 1 for _, answers in sentences for words in answers):
            return cls({}, Linear({}, 0.0), lang)
        forms = _count(sentences)
        affixes = Affixes(forms)
        # Each fold is judged by the evidence of the others, so that it has new forms and stems as new text will.
        bounds = [len(sentences) * fold // _FOLDS for fold in range(_FOLDS + 1)]
        choices = (
            choice
            for start, end in pairwise(bounds)
            for choice in _choices(sentences[start:end], Evidence(_without(forms, sentences[start:end]), lang), affixes)
        )
        return cls(forms, train_chooser(choices, _COST), lang)

    def expand(self, sentences: Sequence[Sentence]) -> Iterator[dict[int, Words]]:
        """For each of `sentences`, the words of each token that has several, by the token's position."""
        forms = {form for sentence in sentences for form in sentence.forms} - self._never_expanded
        open_forms = {
            form: candidates
            for form in forms
            if form in self._expanded or self._affixes.fit_on(form) or self._evidence.by_rule(form)
            if len(candidates := self._candidates(form)) > 1 or len(candidates[0].reading.words) > 1
        }
        for sentence in sentences:
            yield {
                at: words
                for at, form in enumerate(sentence.forms)
                if form in open_forms and len(words := self._choose(open_forms[form], sentence, at)) > 1
            }

    @property
    def expands(self) -> bool:
        """Whether it knows any token of several words."""
        return bool(self._expanded)

    def _candidates(self, form: str) -> list[_Candidate]:
        """The readings of `form` that its surroundings could make the best, with their scores so far."""
        readings = _readings(form, self._evidence, self._affixes)
        if len(readings) == 1:
            return [_Candidate(0.0, readings[0])]
        scores = [self._chooser.score(self._evidence.of_form(form, reading)) for reading in readings]
        lowest = max(scores) - _OUT_OF_REACH
        return [_Candidate(score, reading) for score, reading in zip(scores, readings, strict=True) if score > lowest]

    def _choose(self, candidates: list[_Candidate], sentence: Sentence, at: int) -> Words:
        if len(candidates) == 1:
            return candidates[0].reading.words
        around = sentence.around(at)
        best = max(candidates, key=lambda each: each.score + self._chooser.score(paired(each.reading, around)))
        return best.reading.words

    def to_state(self) -> dict[str, Any]:
        """The counts and the weights, as values that JSON can hold."""
        forms = {form: list(seen.items()) for form, seen in self._evidence.forms.items()}
        return {"forms": forms, "weights": self._chooser.weights}

    @classmethod
    def from_state(cls, state: dict[str, Any], lang: str) -> Self:
        """Rebuild an expander for `lang` from the result of `to_state`."""
        forms = {form: Counter({tuple(words): n for words, n in seen}) for form, seen in state["forms"].items()}
        return cls(forms, Linear(state["weights"], 0.0), lang)


def _count(sentences: Iterable[Labelled]) -> dict[str, Counter[Words]]:
    pairs = Counter(pair for sentence, answers in sentences for pair in zip(sentence.forms, answers, strict=True))
    forms: dict[str, Counter[Words]] = defaultdict(Counter)
    for (form, words), count in pairs.items():
        forms[form][words] = count
    return dict(forms)


def _without(forms: Mapping[str, Counter[Words]], sentences: Iterable[Labelled]) -> dict[str, Counter[Words]]:
    rest = {**forms, **{form: forms[form] - seen for form, seen in _count(sentences).items()}}
    return {form: seen for form, seen in rest.items() if seen}


def _readings(form: str, evidence: Evidence, affixes: Affixes) -> list[Reading]:
    seen = evidence.forms.get(form, _NEVER)
    readings = {}
    if seen.total() < _COMMON:
        readings = {reading.words: reading for reading in affixes.readings(form)}
        if words := evidence.by_rule(form):
            readings.setdefault(words, around_stem(words))
    return list((readings | {words: around_stem(words) for words in seen}).values())


def _choices(sentences: Iterable[Labelled], evidence: Evidence, affixes: Affixes) -> Iterator[Choice]:
    """A choice for each token of `sentences` that has several readings, if the right one is among them."""

    @cache
    def described(form: str) -> dict[Words, tuple[Reading, list[str]]]:
        readings = _readings(form, evidence, affixes)
        return {each.words: (each, evidence.of_form(form, each)) for each in readings if len(readings) > 1}

    for sentence, answers in sentences:
        for at, (form, words) in enumerate(zip(sentence.forms, answers, strict=True)):
            if words in (readings := described(form)):
                around = sentence.around(at)
                yield [alone + paired(each, around) for each, alone in readings.values()], [*readings].index(words)
