"""A lemmatiser that learns, in any language, by analogy with the words of its training data.

A word that always had one lemma in training gets it. For any other word, there are four steps:

1. Propose lemmas: the word itself, its lemmas in training or in a lexicon, the results of the edits that words with
   its ending had (*ponies* is to *pony* as *cities* is to *city*), and the lemmas of words that start as it does.
2. Choose one with a log-linear model, by that evidence, by whether it is a known lemma, and by the words around.
3. Decide whether it has a capital.
4. If the training data marks the parts of compounds, as in *kirkko#herra*, decide where the marks go.

The models learn from each tenth of the training data as the other nine describe it, so they meet new words as often
as they will in use.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from harness.protocol import Example, characters
from impls.reference._arrays import Flags, Integers, SmallIntegers
from impls.reference._saving import Saveable
from impls.reference.lemmas import _features
from impls.reference.lemmas._candidate_kernels import Candidates, propose
from impls.reference.lemmas._compound_kernels import GapFacts, describe_gaps
from impls.reference.lemmas._edits import shared_length
from impls.reference.lemmas._fact_kernels import FACTS, Text, describe
from impls.reference.lemmas._knowledge import Knowledge, Use
from impls.reference.lemmas._lexicon import Lexicon
from impls.reference.lemmas._memory import LONGEST_WORD, Memory
from impls.reference.lemmas._ranker import Ranker
from impls.reference.lemmas._spelling_kernels import spell
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table_kernels import hash_each

__all__ = ["Analogy"]

_FOLDS = 10
_AT_ONCE = 2000  # words whose candidates are held in memory together
_NO_STRINGS = Strings.of([])

_Item = TypeVar("_Item")


class _Lessons(NamedTuple):
    """What the three models learn from: rows of features, and the right answer for each."""

    candidates: SmallIntegers
    is_right: Flags
    sizes: Integers
    """How many of the candidates each word has."""
    lemmas: SmallIntegers
    has_capital: Flags
    gaps: SmallIntegers
    is_marked: Flags


@dataclass
class Analogy(Saveable):
    """A lemmatiser that learns from examples. Call `fit` or `load` before using it.

    `lang` is the language's code; `"en"` adds WordNet's lemmas and irregular forms. `lexicon` gives the lemma, or the
    several lemmas, of word forms. It is evidence and not law: training shows how far to trust it.

    >>> lemmatiser = Analogy("xx")
    >>> lemmatiser.fit([Example([stem + "ies"], [stem + "y"]) for stem in ("cit", "lad", "bab", "cop", "dut")])
    >>> lemmatiser.lemmatise(["ponies"])
    ['pony']
    """

    lang: str = "en"
    lexicon: Mapping[str, str | Sequence[str]] | None = None

    _task = "lemmas"
    _name = "ref/analogy"

    def __post_init__(self) -> None:
        self._lexicon = Lexicon(self.lexicon or {}, self.lang)

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Learn from sentences of words, which may be `Tagged`, with a lemma or None for each."""
        words, lemmas = _padded(each.input for each in examples), _padded(each.target for each in examples)
        uses = {
            at: Use(str(word), getattr(word, "tag", ""), lemma)
            for at, (word, lemma) in enumerate(zip(words, lemmas, strict=True))
            if word and lemma and len(word) <= LONGEST_WORD >= len(lemma)
        }
        self._remember(Counter(uses.values()))
        extra = _features.WITH_LEXICON * self._lexicon.has_words + _features.WITH_TAGS * self._known.has_tags
        self._ranker = Ranker(FACTS, _features.LEMMA + extra)
        self._capitals = Ranker(FACTS, _features.CAPITAL)
        self._compounds = Ranker(GapFacts._fields, _features.COMPOUND)
        lessons = _Lessons(*map(np.concatenate, zip(*self._lessons(words, uses), strict=True)))
        self._ranker.fit_choice(lessons.candidates, lessons.sizes, lessons.is_right)
        self._capitals.fit_yes_or_no(lessons.lemmas, lessons.has_capital)
        self._compounds.fit_yes_or_no(lessons.gaps, lessons.is_marked)

    def _remember(self, counts: Mapping[Use, int]) -> None:
        self._known = Knowledge(counts, self.lang, rare=int(self._lexicon.has_words))  # it may know a word better
        self._memory = self._known.memories.of(self._known.entry_counts)

    def _lessons(self, words: list[str], uses: dict[int, Use]) -> Iterator[_Lessons]:
        """Yield the lessons of each fold of `uses`, whose keys are positions in `words`."""
        known, text = self._known, self._text(words)
        totals = Counter(use[:2] for use in uses.values())
        for positions in np.array_split(np.array(list(uses), np.int64), _FOLDS):
            fold = {at: uses[at] for at in positions.tolist()}
            held_out = np.array([known.entry_numbers[use] for use in fold.values()], np.int64)
            memory = known.memories.of(known.entry_counts - np.bincount(held_out, minlength=len(known.entries)))
            here = Counter(use[:2] for use in fold.values())
            unsure = {
                at: known.entries[known.entry_numbers[use]]
                for at, use in fold.items()
                if totals[use[:2]] - here[use[:2]] <= known.rare or known.certain_lemma(use.word, use.tag) is None
            }
            candidates, facts = self._candidates(words, text, list(unsure), memory)
            sizes, lemmas = np.diff(candidates.first), Strings.of(["".join(each.parts) for each in unsure.values()])
            is_right = candidates.keys == np.repeat(hash_each(lemmas), sizes)
            has_capital = np.repeat(np.array([each.has_capital for each in unsure.values()], bool), sizes)
            gaps = describe_gaps(lemmas if known.mark else _NO_STRINGS, memory.table, self._lexicon.classes)
            marks = [set(accumulate(map(len, each.parts))) for each in unsure.values()]
            is_marked = np.array([position in marks[number] for number, position in gaps[:, :2].tolist()], bool)
            yield _Lessons(
                *(self._ranker.features(facts), is_right, sizes),
                *(self._capitals.features(facts[is_right]), has_capital[is_right]),
                *(self._compounds.features(gaps), is_marked),
            )

    def lemmatise(self, words: Sequence[str]) -> list[str]:
        """Return the lemma of each of a sentence's `words`. `Tagged` words' tags are used if training had tags."""
        return self.predict([words])[0]

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the lemma of each word of each sentence."""
        words = _padded(sentences)
        lemmas: list[Any] = self._known.certain_lemmas(words)
        unsure = [at for at, lemma in enumerate(lemmas) if lemma is None]
        if unsure:
            text = self._text(words)
            if (text.words.starts[1:] - text.words.starts[:-1]).max() - 1 > LONGEST_WORD:
                for at in unsure:
                    lemmas[at] = str(words[at])
                unsure = [at for at in unsure if len(words[at]) <= LONGEST_WORD]
            for start in range(0, len(unsure), _AT_ONCE):
                chosen = unsure[start : start + _AT_ONCE]
                for at, lemma in zip(chosen, self._work_out(words, text, chosen), strict=True):
                    lemmas[at] = lemma
        starts = accumulate((len(sentence) + 2 for sentence in sentences), initial=2)
        return [lemmas[start : stop - 2] for start, stop in pairwise(starts)]

    def _work_out(self, words: list[str], text: Text, chosen: list[int]) -> list[str]:
        """The lemmas of the `words` at the positions `chosen`."""
        candidates, facts = self._candidates(words, text, chosen, self._memory)
        best = self._ranker.choose(facts, candidates.first)
        has_capital = self._capitals.decide(facts, best)
        spelled, lacks_capital = spell(text, np.array(chosen, np.int64), candidates.lemmas, best, has_capital)
        lemmas = spelled.unpack()
        for n in lacks_capital.nonzero()[0].tolist():
            lemmas[n] = self._known.spellings.get(lemmas[n]) or _capitalised(lemmas[n], words[chosen[n]], self.lang)
        if mark := self._known.mark:
            gaps = describe_gaps(spelled.lower(self.lang), self._memory.table, self._lexicon.classes)
            for n, position in gaps[self._compounds.decide(gaps, np.arange(len(gaps))), :2][::-1].tolist():
                lemmas[n] = lemmas[n][:position] + mark + lemmas[n][position:]
        return lemmas

    def _text(self, words: list[str]) -> Text:
        written = Strings.of(words)
        tags = Strings.of([getattr(word, "tag", "") for word in words]) if self._known.has_tags else _NO_STRINGS
        return Text(written.lower(self.lang), written.letters, tags)

    def _candidates(
        self, words: list[str], text: Text, chosen: list[int], memory: Memory
    ) -> tuple[Candidates, SmallIntegers]:
        """The possible lemmas of the `words` at the positions `chosen`, and a row of facts for each."""
        positions, hints = np.array(chosen, np.int64), self._lexicon.hints(words, chosen)
        candidates = propose(text.words, positions, hints, memory)
        return candidates, describe(text, positions, candidates, memory.table, self._lexicon.classes)

    def _state(self) -> dict[str, Any]:
        return {
            "lang": self.lang,
            "lexicon": dict(self.lexicon.items()) if self.lexicon else None,
            "counts": [[*use, count] for use, count in self._known.counts.items()],
            "ranker": self._ranker.to_state(),
            "capitals": self._capitals.to_state(),
            "compounds": self._compounds.to_state(),
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["lang"], state["lexicon"])
        model._remember({Use(word, tag, lemma): count for word, tag, lemma, count in state["counts"]})
        model._ranker = Ranker.from_state(FACTS, state["ranker"])
        model._capitals = Ranker.from_state(FACTS, state["capitals"])
        model._compounds = Ranker.from_state(GapFacts._fields, state["compounds"])
        return model


def _padded(sentences: Iterable[Sequence[_Item]]) -> list[_Item | str]:
    """All that is in `sentences`, with two empty strings before and after each, so that every word has neighbours."""
    padded: list[_Item | str] = ["", ""]
    for sentence in sentences:
        padded += sentence
        padded += ("", "")
    return padded


def _capitalised(lemma: str, word: str, lang: str) -> str:
    """`lemma` with the capitals that `word` has in their shared start, or failing that with a capital first letter.

    >>> _capitalised("mcdonald", "McDonalds", "en"), _capitalised("arzt", "Ärzte", "de")
    ('McDonald', 'Arzt')
    """
    lower = characters.lower(word, lang)
    shared = len(lemma) if lower.startswith(lemma) else shared_length(lower, lemma)
    copied = word[:shared] + lemma[shared:]
    return copied if copied != lemma else characters.upper(lemma[0], lang)[0] + lemma[1:]
