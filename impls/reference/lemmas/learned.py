"""A lemmatiser that learns, in any language: it remembers the words that are certain, and ranks lemmas for the rest.

The candidates are a word's lemmas in training, the word itself, the changes of ending that similar words had and, in
English, what the rules make of it. Logistic regression weighs each by the words around it. In training, each token is
left out of the counts that describe it, so that a word seen once looks as a new word will.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from harness.protocol import Example, characters
from impls.reference._english.word_classes import likely_class
from impls.reference._learning.named import Linear, train_ranker
from impls.reference._saving import Saveable
from impls.reference.lemmas.rules import Rules

__all__ = ["Learned"]

_RARE = 3  # a word seen no more often than this is rare
_CERTAIN = 0.98  # a lemma with this share of a word's uses is taken without ranking
_ENDINGS = (4, 3, 2, 1)  # the lengths of ending by which a new word is likened to known ones
_CHANGES = 3  # how many changes are tried for an ending
_COST = 1.0

Counts = dict[str, dict[str, int]]


@dataclass
class Learned(Saveable):
    """A lemmatiser that learns from examples. Call `fit` or `load` before using it.

    `lang` is the language's code; `"en"` adds the rule-based lemmatiser's answers to the candidates.
    """

    lang: str = "en"

    _task = "lemmas"
    _name = "ref/learned"

    def __post_init__(self) -> None:
        self._rules = Rules() if self.lang == "en" else None

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Learn from sentences of words, which may be `Tagged`, with a lemma or None for each."""
        tokens = [
            (example.input, position, lemma)
            for example in examples
            for position, lemma in enumerate(example.target)
            if lemma is not None
        ]
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for words, position, lemma in tokens:
            word, lower = self._lower(words[position]), self._lower(lemma)
            for key in {word, _key(words[position], word)}:
                seen[key][lower] += 1
            for key in (lower, f"{words[position]}\t{lower}"):
                spellings[key][lemma] += 1
        self._spelling = {lemma: counts.most_common(1)[0][0] for lemma, counts in spellings.items()}
        self._changes = _changes_by_ending(seen)
        self._remember({word: dict(lemmas.most_common()) for word, lemmas in seen.items()})
        instances, labels = [], []
        for words, position, lemma in tokens:
            key = _key(words[position], self._lower(words[position]))
            if key not in self._certain or seen[key].total() <= _RARE:
                for candidate, features in self._candidates(words, position, hidden=self._lower(lemma)):
                    instances.append(features)
                    labels.append(candidate == self._lower(lemma))
        self._ranker = train_ranker(instances, labels, _COST)

    def _lower(self, word: str) -> str:
        return characters.lower(word, self.lang)

    def _remember(self, seen: Counts) -> None:
        """Keep the counts of each word's lemmas, and find the words whose lemma needs no ranking."""
        self._seen = seen
        self._lemma_counts = Counter(lemma for word, lemmas in seen.items() if "\t" not in word for lemma in lemmas)
        self._certain = {
            word: next(iter(lemmas))
            for word, lemmas in seen.items()
            if max(lemmas.values()) >= _CERTAIN * (total := sum(lemmas.values()))
            and (total > _RARE or self._has_no_rival(word.partition("\t")[0], next(iter(lemmas))))
        }

    def _has_no_rival(self, word: str, lemma: str) -> bool:
        """Whether the English rules offer no other lemma for `word`. False in any other language."""
        return self._rules is not None and set(self._rules.readings(word).values()) <= {lemma}

    def lemmatise(self, words: Sequence[str]) -> list[str]:
        """Return the lemma of each of a sentence's `words`. The tags of `Tagged` words are used."""
        lower, certain = characters.lowering([words], self.lang), self._certain.get
        lemmas = [certain(_key(word, lower(word))) or self._choose(words, at) for at, word in enumerate(words)]
        return [self._capitalised(word, lemma, at) for at, (word, lemma) in enumerate(zip(words, lemmas, strict=True))]

    def _capitalised(self, word: str, lemma: str, position: int) -> str:
        """Give `lemma` the capitals that it usually had in training, or failing that those of `word`."""
        if known := self._spelling.get(f"{word}\t{lemma}"):
            return known
        if lemma in self._spelling and (not position or word.isupper()):
            return self._spelling[lemma]
        if self._lower(word).startswith(lemma):
            return word[: len(lemma)]
        return characters.upper(lemma[:1], self.lang) + lemma[1:] if word[:1].isupper() else lemma

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the lemma of each word of each sentence."""
        return list(map(self.lemmatise, sentences))

    def _choose(self, words: Sequence[str], position: int) -> str:
        """The candidate lemma with the highest score, for the word at `position`."""
        word = words[position]
        if word.lower() == word.upper() and word.isascii() and word not in self._seen:  # numbers and punctuation
            return str(word)
        return max(self._candidates(words, position), key=lambda candidate: self._ranker.score(candidate[1]))[0]

    def _candidates(self, words: Sequence[str], at: int, hidden: str = "") -> Iterator[tuple[str, list[str]]]:
        """Yield each possible lemma of the word at position `at`, with its features.

        In training, `hidden` is this token's gold lemma. One use of it is taken off the counts, so that the features do
        not give the answer away.
        """
        word, tag = self._lower(words[at]), getattr(words[at], "tag", "")
        sources: defaultdict[str, list[str]] = defaultdict(list, {word: []})
        is_new = True
        for name, key in {"word": word, "tagged": tag and _key(words[at], word)}.items():
            counts = {lemma: left for lemma, n in self._seen.get(key, {}).items() if (left := n - (lemma == hidden))}
            for lemma, count in counts.items():
                sources[lemma].append(f"{name} {round(5 * count / sum(counts.values()))} {min(count, 3)}")
                is_new = False
        if is_new:
            changes = next((self._changes[word[-n:]] for n in _ENDINGS if word[-n:] in self._changes), [])
            for rank, (ending, replacement) in enumerate(changes):
                if word.endswith(ending) and len(word) > len(ending):
                    sources[word.removesuffix(ending) + replacement].append(f"change {rank}")
        kinds = ""
        if self._rules:
            readings = self._rules.readings(word)
            kinds = " ".join(kind + "=" * (lemma == word) for kind, lemma in readings.items())
            for kind, lemma in (*readings.items(), ("rules", self._rules.lemma(word, tag).lower())):
                sources[lemma].append(f"{kind} {tag} {is_new}")
        if len(sources) == 1:
            yield word, []
            return
        around = [
            *_surroundings(words, at, self.lang),
            f"kinds {kinds}",
            f"tag {tag}",
            f"new {is_new}",
            f"word {word} {tag}",
        ]
        for lemma, reasons in sources.items():
            kind = "same" if lemma == word else word[-1:]
            is_known = self._lemma_counts[lemma] > (lemma == hidden)
            own = [f"change {_change(word, lemma)} {tag}", f"known {is_known} {is_new} {lemma == word}"]
            pair = [f"{word} {lemma} {each}" for each in around[:4] if not is_new]
            yield lemma, [*reasons, *own, *pair, *(f"{kind} {word[-1:]} {each}" for each in around)]

    def _state(self) -> dict[str, Any]:
        learned = {"seen": self._seen, "spelling": self._spelling, "changes": self._changes}
        return {"lang": self.lang, "weights": self._ranker.weights} | learned

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["lang"])
        model._spelling, model._changes = state["spelling"], state["changes"]
        model._remember(state["seen"])
        model._ranker = Linear(state["weights"], 0.0)
        return model


def _key(word: str, lower: str) -> str:
    """What a word is counted under: its form in `lower` case, with its tag if it has one."""
    tag = getattr(word, "tag", "")
    return f"{lower}\t{tag}" if tag else lower


def _surroundings(words: Sequence[str], at: int, lang: str) -> list[str]:
    """Features of the words around position `at`, in the language `lang`."""
    earlier, before, after = (words[i] if 0 <= i < len(words) else "" for i in (at - 2, at - 1, at + 1))
    left, right = (each and (getattr(each, "tag", "") or likely_class(each)) for each in (before, after))
    capitals = "".join("X" if each[:1].isupper() else "x" if each else "_" for each in (before, words[at], after))
    earlier, before, after, ending = characters.lower_each((earlier, before, after, words[at][-3:]), lang)
    return [
        f"< {before}",
        f"> {after}",
        f"class< {left}",
        f"class> {right}",
        f"<< {earlier}",
        f"classes {left} {right}",
        f"capitals {capitals}",
        f"ending {ending}",
    ]


def _change(word: str, lemma: str) -> tuple[str, str]:
    """The ending that `word` loses and the one that it gains, to become `lemma`.

    >>> _change("ponies", "pony")
    ('ies', 'y')
    """
    shared = len(os.path.commonprefix([word, lemma]))
    return word[shared:], lemma[shared:]


def _changes_by_ending(seen: dict[str, Counter[str]]) -> dict[str, list[tuple[str, str]]]:
    """For each ending, the commonest changes from word to lemma. A change that only one word has is left out."""
    counts: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for word, lemmas in seen.items():
        for ending in {word[-length:] for length in _ENDINGS} if "\t" not in word else ():
            counts[ending].update(_change(word, lemma) for lemma in lemmas)
    return {
        ending: [change for change, count in changes.most_common(_CHANGES) if count > 1]
        for ending, changes in counts.items()
        if changes.total() > _RARE
    }
